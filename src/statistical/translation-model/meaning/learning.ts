/** Learns what a translation must keep, from the links of any engine. */

import type { Languages } from '../../../corpus/training-corpus.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { type Bitext, sentenceCount } from '../../../text/packed-text.js';
import { saveDropContexts, saveMeaning, saveNumberSwapCost } from './files.js';
import { learnNegations } from './negation-learning.js';
import { learnNumberSwapCost } from './number-learning.js';
import { learnDropContexts, learnUnlinkedCosts } from './unlinked-learning.js';

/** `links` has, for each target token, the position of a source word linked to it, or -1; `origins` the reverse. */
export function writeMeaning(
  writer: ModelWriter,
  bitext: Bitext,
  vocabularies: Vocabularies,
  languages: Languages,
  links: Int32Array,
  origins: Int32Array = new Int32Array(0),
): void {
  const { source, target } = bitext;
  const isLinked = [new Uint8Array(source.words.length), new Uint8Array(target.words.length)];
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++) {
      if (links[at] >= 0) isLinked[0][source.offsets[pair] + links[at]] = isLinked[1][at] = 1;
    }
  }
  for (let at = 0; at < origins.length; at++) if (origins[at] >= 0) isLinked[0][at] = 1;
  const cues = learnNegations(bitext, vocabularies, languages);
  for (const [at, side] of (['source', 'target'] as const).entries()) {
    const costs = learnUnlinkedCosts(bitext[side], isLinked[at], vocabularies[at].size);
    saveMeaning(writer, side, vocabularies[at], cues[at], costs);
    if (side === 'source') saveDropContexts(writer, vocabularies[at], learnDropContexts(source, isLinked[at], costs));
  }
  saveNumberSwapCost(writer, learnNumberSwapCost(bitext, vocabularies, links));
}
