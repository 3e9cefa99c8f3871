/** Learns what a translation must keep, from the links of any engine. */
import type { Languages } from '../../corpus/training-corpus.js';
import type { ModelWriter } from '../../store/model-writer.js';
import { type Bitext, countWords, type Sentences, sentenceCount } from '../../text/packed-text.js';
import type { Vocabularies } from '../../text/vocabulary.js';
import { saveMeaning } from './files.js';
import { learnNegations } from './negation-learning.js';

/** A word seen this often is judged half by its own links, and half by those of all words. */
const PRIOR_STRENGTH = 2;

function unlinkedCosts(text: Sentences, isLinked: Uint8Array, vocabularySize: number): Float32Array {
  const unlinked = new Int32Array(vocabularySize);
  let total = 0;
  for (let at = 0; at < isLinked.length; at++) {
    unlinked[text.words[at]] += 1 - isLinked[at];
    total += 1 - isLinked[at];
  }
  const prior = (total + 1) / (isLinked.length + 2);
  return Float32Array.from(countWords(text, vocabularySize), (count, word) =>
    Math.log((count + PRIOR_STRENGTH) / (unlinked[word] + PRIOR_STRENGTH * prior)),
  );
}

/** `links` has, for each target token, the position of a source word linked to it, or -1. */
export function writeMeaning(
  writer: ModelWriter,
  bitext: Bitext,
  vocabularies: Vocabularies,
  languages: Languages,
  links: Int32Array,
): void {
  const { source, target } = bitext;
  const isLinked = [new Uint8Array(source.words.length), new Uint8Array(target.words.length)];
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++) {
      if (links[at] >= 0) isLinked[0][source.offsets[pair] + links[at]] = isLinked[1][at] = 1;
    }
  }
  const cues = learnNegations(bitext, vocabularies, languages);
  for (const [at, side] of (['source', 'target'] as const).entries()) {
    const costs = unlinkedCosts(bitext[side], isLinked[at], vocabularies[at].size);
    saveMeaning(writer, side, vocabularies[at], cues[at], costs);
  }
}
