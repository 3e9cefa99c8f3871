/** A word's translations and fertilities in a model of the ibm engine. */

import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { ModelReader, Side } from '../../platform/store/model-reader.js';
import { FERTILITY_SHAPE, fertilityCell, TOP_FERTILITY } from '../../statistical/translation-model/fertility/model.js';
import { loadDistributions } from '../../statistical/translation-model/fertility/word-distributions.js';
import { type Lexicon, SOURCE, TARGET } from '../../statistical/translation-model/lexicon.js';
import { loadLexicon } from '../../statistical/translation-model/lexicon-files.js';
import { rounded, type WordDescription } from '../../statistical/translation-model/word-description.js';
import { findSlot } from '../../statistical/translation-model/word-pairs.js';

function translationsOf(
  lexicon: Lexicon,
  [source, target]: Vocabularies,
  side: Side,
  id: number,
): WordDescription['translations'] {
  const others = side === 'source' ? target : source;
  const translations: WordDescription['translations'] = [];
  for (let other = 0; other < others.size; other++) {
    const slot = side === 'source' ? findSlot(lexicon.pairs, id, other) : findSlot(lexicon.pairs, other, id);
    if (slot < 0) continue;
    const probability = rounded(lexicon.probability[2 * slot + (side === 'source' ? TARGET : SOURCE)]);
    translations.push({ word: other === UNKNOWN ? null : others.word(other), probability });
  }
  return translations.sort((a, b) => b.probability - a.probability);
}

export function describeIbmWord(reader: ModelReader, side: Side, id: number): WordDescription {
  const vocabularies: Vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const translations = translationsOf(loadLexicon(reader, vocabularies), vocabularies, side, id);
  if (side === 'source') return { translations };
  const table = loadDistributions(reader, FERTILITY_SHAPE, vocabularies[1]);
  const fertilities = Array.from({ length: TOP_FERTILITY + 1 }, (_, n) => rounded(table[fertilityCell(id, n)]));
  return { translations, fertilities };
}
