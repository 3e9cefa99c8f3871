/**
 * The n-gram models that score a translation as it grows. Each reads the same units differently: as target words, as
 * their classes, or as the pair of a unit's source and target classes (Stewart et al. 2014).
 */

import { idLimit, sharedInt32 } from '../../platform/collections/shared.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { type IntegerColumn, integer, type Table } from '../../platform/store/table.js';
import type { LanguageModelIndex } from '../../statistical/language-model/language-model.js';
import { readLanguageModel } from '../../statistical/language-model/table-files.js';
import type { Units } from './linked-corpus.js';

export const UNITS_FILE = 'units';

export const EXTRA_MODELS = [
  {
    name: 'classModel',
    file: 'class-model',
    column: 'class',
    order: 5,
  },
  {
    name: 'bilingualModel',
    file: 'bilingual-model',
    column: 'classPair',
    order: 4,
  },
] as const;

export interface SequenceModels {
  units: Units;
  /** The language model first, then `EXTRA_MODELS`. */
  models: LanguageModelIndex[];
  /** What each model reads for a unit, at `unit * models.length + model`. */
  symbols: Int32Array;
}

type UnitLayout = Record<'target' | 'source' | 'class' | 'classPair', IntegerColumn>;

export const unitLayout = ([source, target]: Vocabularies): UnitLayout => ({
  target: integer(target.size),
  source: integer(source.size),
  class: integer(),
  classPair: integer(),
});

export function loadUnits(reader: ModelReader): Table<UnitLayout> {
  return reader.table(UNITS_FILE, unitLayout([reader.vocabulary('source'), reader.vocabulary('target')]));
}

export function loadSequenceModels(reader: ModelReader): SequenceModels {
  const table = loadUnits(reader);
  const read = [table.target, ...EXTRA_MODELS.map(({ column }) => table[column])];
  const symbols = sharedInt32(table.target.length * read.length);
  for (let at = 0; at < symbols.length; at++) symbols[at] = read[at % read.length][Math.floor(at / read.length)];
  const extra = EXTRA_MODELS.map(({ file, column }) => readLanguageModel(reader, file, idLimit(table[column])));
  return {
    units: { target: table.target, source: table.source },
    models: [readLanguageModel(reader), ...extra].map(({ index }) => index),
    symbols,
  };
}
