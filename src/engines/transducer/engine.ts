/** The dependency transduction of Alshawi and Douglas 2002. */

import { z } from 'zod';
import { type LatticeDecoder, onePath } from '../../statistical/decoder/lattice-decoder.js';
import { MEANING_WEIGHTS } from '../../statistical/decoder/meaning/weights.js';
import { LanguageModel, type LanguageModelIndex } from '../../statistical/language-model/language-model.js';
import { readLanguageModel } from '../../statistical/language-model/table-files.js';
import { loadMeaning } from '../../statistical/translation-model/meaning/files.js';
import { describeByPairings } from '../../statistical/translation-model/word-description.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Weight, WordEngine } from '../words/word-engine.js';
import { chartLimits } from './chart/cell.js';
import { createForcedChart } from './chart/forced.js';
import { listPairings, loadPairings, loadTransducerCounts } from './counts.js';
import { createLatticeDecoder } from './decoder.js';
import { type TRANSDUCER_FEATURES, TransducerScorer } from './score.js';
import { layOutTransducers, type TransducerTables } from './tables.js';

const WEIGHTS: Record<(typeof TRANSDUCER_FEATURES)[number], Weight> = {
  languageModel: { plain: 0, initial: 1 },
  moves: { plain: 1, initial: 0.8 },
  dependents: { plain: 1, initial: 0.5 },
  pieces: { plain: -10, initial: -0.6 },
  prior: { plain: 0, initial: -0.3 },
  direct: { plain: 0, initial: 0.7 },
  inverse: { plain: 0, initial: 0.8 },
  length: { plain: 0, initial: 1.5 },
  inserted: { plain: 0, initial: 0 },
  dropped: { plain: 0, initial: 0 },
  compounds: { plain: 0, initial: 0 },
  seenOnce: { plain: 0, initial: -0.5 },
  swaps: { plain: 0, initial: 0 },
  droppedContent: MEANING_WEIGHTS.droppedContent,
  insertedContent: MEANING_WEIGHTS.insertedContent,
  polarity: MEANING_WEIGHTS.polarity,
};

type Tables = TransducerTables & { languageModel: LanguageModelIndex; order: number };

const scorerOf = (tables: Tables, weights: number[]): TransducerScorer =>
  new TransducerScorer(tables, new LanguageModel(tables.languageModel), weights);

const latticeDecoderOf = (tables: Tables, weights: number[], beam: number): LatticeDecoder =>
  createLatticeDecoder(scorerOf(tables, weights), chartLimits(beam), tables.order);

export const engine: WordEngine<Tables> = {
  weights: WEIGHTS,
  defaultBeam: 12,

  load: (reader) => ({
    ...layOutTransducers(loadTransducerCounts(reader), tokenKinds(reader.vocabulary('target'))),
    meaning: loadMeaning(reader),
    languageModel: readLanguageModel(reader).index,
    order: reader.field('settings', z.object({ order: z.int().min(1) })).order,
  }),

  createDecoder(tables, weights, beam) {
    const decode = latticeDecoderOf(tables, weights, beam);
    return (sentence, count) => decode(onePath(sentence), count);
  },

  createLatticeDecoder: latticeDecoderOf,

  createForcedDecoder: (tables, weights, beam) =>
    createForcedChart(scorerOf(tables, weights), chartLimits(beam), tables.order),

  describeWord: (reader, side, word) => describeByPairings(reader, side, word, listPairings(loadPairings(reader))),
};
