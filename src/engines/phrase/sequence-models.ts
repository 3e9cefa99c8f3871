/**
 * The n-gram models that score a translation as it grows. Each reads the same units differently: as target words, or
 * as their classes. Before format 4, a third read the pair of a unit's source and target classes (Stewart et al. 2014).
 */

import { idLimit, sharedInt32 } from '../../platform/collections/shared.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { type IntegerColumn, integer, type Table } from '../../platform/store/table.js';
import type { LanguageModelIndex } from '../../statistical/language-model/language-model.js';
import { readLanguageModel } from '../../statistical/language-model/table-files.js';
import type { Units } from './linked-corpus.js';

export const UNITS_FILE = 'units';
export const CLASS_MODEL_FILE = 'class-model';
const BILINGUAL_MODEL_FILE = 'bilingual-model';

/** The models' features. One that a model lacks is always 0. */
export const MODEL_FEATURES = ['languageModel', 'classModel', 'bilingualModel'] as const;

export interface SequenceModels {
  units: Units;
  /** In the order of `MODEL_FEATURES`. */
  models: LanguageModelIndex[];
  /** What each model reads for a unit, at `unit * models.length + model`. */
  symbols: Int32Array;
}

type UnitLayout = Record<'target' | 'source' | 'class', IntegerColumn>;

export const unitLayout = ([source, target]: Vocabularies): UnitLayout => ({
  target: integer(target.size),
  source: integer(source.size),
  class: integer(),
});

export function loadUnits(reader: ModelReader): Table<UnitLayout> & { classPair?: Int32Array } {
  const layout = unitLayout([reader.vocabulary('source'), reader.vocabulary('target')]);
  return reader.has(BILINGUAL_MODEL_FILE)
    ? reader.table(UNITS_FILE, { ...layout, classPair: integer() })
    : reader.table(UNITS_FILE, layout);
}

export function loadSequenceModels(reader: ModelReader): SequenceModels {
  const table = loadUnits(reader);
  const extra = [{ file: CLASS_MODEL_FILE, column: table.class }];
  if (table.classPair) extra.push({ file: BILINGUAL_MODEL_FILE, column: table.classPair });
  const read = [table.target, ...extra.map(({ column }) => column)];
  const symbols = sharedInt32(table.target.length * read.length);
  for (let at = 0; at < symbols.length; at++) symbols[at] = read[at % read.length][Math.floor(at / read.length)];
  const models = extra.map(({ file, column }) => readLanguageModel(reader, file, idLimit(column)));
  return {
    units: { target: table.target, source: table.source },
    models: [readLanguageModel(reader), ...models].map(({ index }) => index),
    symbols,
  };
}
