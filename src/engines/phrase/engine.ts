/** Phrase-based translation, on the links of the word aligner. */

import { sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import { collectGarbage } from '../../platform/parallel/garbage.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { MEANING_WEIGHTS } from '../../statistical/decoder/meaning/weights.js';
import { readReorderingLimit } from '../../statistical/decoder/reordering-limit.js';
import { loadMeaning } from '../../statistical/translation-model/meaning/files.js';
import { describeByPairings } from '../../statistical/translation-model/word-description.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Weight, WordEngine } from '../words/word-engine.js';
import { loadContextModel } from './context/files.js';
import { createForcedPhraseDecoder, createPhraseDecoder, createPhraseStepper, phraseLimits } from './decoder.js';
import { loadAlignedText } from './guidance/files.js';
import type { Units } from './linked-corpus.js';
import { PHRASE_FEATURES, type PhraseTables } from './options.js';
import { loadSequenceModels } from './sequence-models.js';
import { loadPhraseTable } from './table.js';
import { phrasePairings } from './words.js';

const added = (initial: number): Weight => ({ plain: initial, initial, absent: initial });

const INITIAL_WEIGHTS: Record<(typeof PHRASE_FEATURES)[number], number | Weight> = {
  languageModel: 1,
  classModel: 0.5,
  bilingualModel: 0.45,
  direct: 0.8,
  inverse: 1.2,
  lexicalDirect: 0.2,
  lexicalInverse: 0.6,
  count: 0.1,
  seenOnce: -1.2,
  seenTwice: -0.3,
  coherence: 0.4,
  phrases: 0.1,
  length: 1.5,
  dropped: 0,
  inserted: 0,
  monotoneBefore: 0.5,
  swapBefore: 0.5,
  jumpBefore: 0.7,
  monotoneAfter: 0.5,
  swapAfter: 0.1,
  jumpAfter: 0.4,
  distance: 0.3,
  nearPhrases: added(0.5),
  nearWords: added(0.5),
  nearBigrams: added(1),
  unlisted: added(-1),
  learnedModel: added(1.4),
  learnedPhrases: added(0.5),
  learnedLength: added(1),
  learnedWords: added(7),
  learnedTerms: added(25),
  contextWords: added(1.4),
  contextMoves: added(0.4),
  inverseWords: added(0.8),
  inverseMoves: added(0.8),
  ...MEANING_WEIGHTS,
};

function weightOf(name: (typeof PHRASE_FEATURES)[number]): Weight {
  const weight = INITIAL_WEIGHTS[name];
  return typeof weight === 'number' ? { plain: weight, initial: weight } : { ...weight, plain: weight.initial };
}

function findCopyUnits(reader: ModelReader, units: Units): Int32Array {
  const [source, target] = [reader.vocabulary('source'), reader.vocabulary('target')];
  const copyUnits = sharedInt32(target.size);
  for (let unit = FIRST_WORD; unit < units.target.length; unit++) {
    if (target.word(units.target[unit]) === source.word(units.source[unit])) copyUnits[units.target[unit]] = unit;
  }
  return copyUnits;
}

export const engine: WordEngine<PhraseTables & { reordering: number }> = {
  weights: Object.fromEntries(PHRASE_FEATURES.map((name) => [name, weightOf(name)])),
  defaultBeam: 20,
  describeWord: (reader, side, word) => describeByPairings(reader, side, word, phrasePairings(reader, side, word)),

  load(reader) {
    const sequences = loadSequenceModels(reader);
    const { units } = sequences;
    collectGarbage(reader.manifest.statistics.sourceTokens ?? 0);
    return {
      ...sequences,
      phrases: loadPhraseTable(reader, sequences),
      copyUnits: findCopyUnits(reader, units),
      targetKinds: tokenKinds(reader.vocabulary('target')),
      meaning: loadMeaning(reader),
      aligned: loadAlignedText(reader),
      context: loadContextModel(reader),
      reordering: readReorderingLimit(reader),
    };
  },

  createDecoder: (tables, weights, beam, learned) =>
    createPhraseDecoder(tables, weights, phraseLimits(beam, tables.reordering), learned),

  createStepper: (tables, weights, beam, learned) =>
    createPhraseStepper(tables, weights, phraseLimits(beam, tables.reordering), learned),
  createForcedDecoder: (tables, weights, beam) =>
    createForcedPhraseDecoder(tables, weights, phraseLimits(beam, tables.reordering)),
};
