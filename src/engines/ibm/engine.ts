/** The system of Brown et al. 1990. */

import { MEANING_WEIGHTS } from '../../statistical/decoder/meaning/weights.js';
import { readReorderingLimit } from '../../statistical/decoder/reordering-limit.js';
import { LanguageModel, type LanguageModelIndex } from '../../statistical/language-model/language-model.js';
import { readLanguageModel } from '../../statistical/language-model/table-files.js';
import { loadFertilityModel } from '../../statistical/translation-model/fertility/files.js';
import { loadDistributions } from '../../statistical/translation-model/fertility/word-distributions.js';
import { loadMeaning } from '../../statistical/translation-model/meaning/files.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Weight, WordEngine } from '../words/word-engine.js';
import { createForcedIbmDecoder, createIbmDecoder, createIbmStepper, ibmLimits } from './decoder.js';
import { loadInsertions } from './insertions.js';
import { NULL_SHARE_SHAPE } from './null-shares.js';
import type { IBM_FEATURES, IbmTables } from './options.js';
import { describeIbmWord } from './words.js';

const WEIGHTS: Record<(typeof IBM_FEATURES)[number], Weight> = {
  languageModel: { plain: 1, initial: 1 },
  translation: { plain: 1, initial: 1 },
  fertility: { plain: 1, initial: 0.7 },
  distortion: { plain: 1, initial: 0.7 },
  null: { plain: 1, initial: 1 },
  inverseTranslation: { plain: 0, initial: 0.4 },
  length: { plain: 0, initial: 0 },
  insertions: { plain: 0, initial: 0 },
  inverseNull: { plain: 0, initial: 0.6 },
  nullWords: { plain: 0, initial: 0 },
  dropContext: { plain: 0, initial: 2, least: 2, absent: 0 },
  ...MEANING_WEIGHTS,
};

export const engine: WordEngine<IbmTables & { languageModel: LanguageModelIndex; reordering: number }> = {
  weights: WEIGHTS,
  defaultBeam: 30,
  describeWord: describeIbmWord,

  load: (reader) => ({
    model: loadFertilityModel(reader),
    insertions: loadInsertions(reader, reader.vocabulary('target')),
    nullShares: loadDistributions(reader, NULL_SHARE_SHAPE, reader.vocabulary('source')),
    meaning: loadMeaning(reader),
    reordering: readReorderingLimit(reader),
    targetKinds: tokenKinds(reader.vocabulary('target')),
    languageModel: readLanguageModel(reader).index,
  }),

  createDecoder: (tables, weights, beam) =>
    createIbmDecoder(tables, new LanguageModel(tables.languageModel), weights, ibmLimits(beam, tables.reordering)),

  createStepper: (tables, weights, beam) =>
    createIbmStepper(tables, new LanguageModel(tables.languageModel), weights, ibmLimits(beam, tables.reordering)),
  createForcedDecoder: (tables, weights, beam) =>
    createForcedIbmDecoder(
      tables,
      new LanguageModel(tables.languageModel),
      weights,
      ibmLimits(beam, tables.reordering),
    ),
};
