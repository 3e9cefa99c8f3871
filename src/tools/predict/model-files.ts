/** The files of a prediction model. */

import { z } from 'zod';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type DecimalColumn, decimal, type WordColumn, word } from '../../platform/store/table.js';
import { readNgramTable } from '../../statistical/language-model/table-files.js';
import type { Lexicon } from '../../statistical/translation-model/lexicon.js';
import { loadLexicon } from '../../statistical/translation-model/lexicon-files.js';
import { findSlot, sortPairs, type WordPairs } from '../../statistical/translation-model/word-pairs.js';
import { spacingSchema } from '../../text/spacing-schema.js';
import type { PredictionModel } from './model.js';
import { createScorer } from './scorer.js';
import type { ScoredPair } from './selection/ranking.js';
import { Trigram } from './trigram.js';

export const PREDICTION_KIND = 'prediction';
const FEATURES_FILE = 'features';
const ORTHOGRAPHY_FILE = 'orthography';

const orthographySchema = z.object({ spacing: spacingSchema, targetCapitalized: z.array(z.string()) });

type FeatureLayout = Record<'source' | 'target', WordColumn> & { weight: DecimalColumn };

const featureLayout = ([source, target]: Vocabularies): FeatureLayout => ({
  source: word(source),
  target: word(target),
  weight: decimal(4),
});

/** The rows keep the order of `ranked`. `weights` are by slot of `features`. */
export function saveFeatures(
  writer: ModelWriter,
  ranked: ScoredPair[],
  features: WordPairs,
  weights: Float64Array,
  vocabularies: Vocabularies,
): void {
  writer.table(FEATURES_FILE, featureLayout(vocabularies), {
    source: ranked.map(({ source }) => source),
    target: ranked.map(({ target }) => target),
    weight: ranked.map(({ source, target }) => weights[findSlot(features, source, target)]),
  });
}

export function saveOrthography(writer: ModelWriter, orthography: z.infer<typeof orthographySchema>): void {
  writer.document(ORTHOGRAPHY_FILE, orthography);
}

export function loadPredictionModel(reader: ModelReader): PredictionModel {
  reader.requireKind([PREDICTION_KIND], "can't predict; make one with smt predict train, or smt train");
  const vocabularies: Vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const [{ size: sourceSize }, { size: targetSize }] = vocabularies;
  const { spacing, targetCapitalized } = reader.document(ORTHOGRAPHY_FILE, orthographySchema);
  const table = reader.table(FEATURES_FILE, featureLayout(vocabularies));
  const { pairs: features, rowOfSlot } = sortPairs(table.source, table.target, sourceSize, targetSize);
  let lexicon: Lexicon | undefined;
  return {
    languages: reader.field('languages', z.object({ source: z.string(), target: z.string() })),
    vocabularies,
    capitalized: targetCapitalized,
    spacing,
    forSentence: createScorer({
      trigram: new Trigram(readNgramTable(reader, targetSize)),
      lexicon: (): Lexicon => (lexicon ??= loadLexicon(reader, vocabularies)),
      trigramWeight: reader.field('weights', z.object({ trigram: z.number().gt(0).max(1) })).trigram,
      features,
      weights: Float64Array.from(rowOfSlot, (row) => table.weight[row]),
    }),
  };
}
