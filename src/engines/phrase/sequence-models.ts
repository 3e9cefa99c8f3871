/**
 * The n-gram models that judge a translation as it grows. Each reads the same units through its own eyes: as target
 * words, as their classes, or as the pair of a unit's source and target classes (Stewart et al. 2014).
 */
import { PairIndex } from '../../collections/pair-index.js';
import { idLimit, sharedInt32 } from '../../collections/shared.js';
import { estimateKneserNey } from '../../language-model/kneser-ney.js';
import type { LanguageModelIndex, NgramTable } from '../../language-model/language-model.js';
import { readLanguageModel, saveLanguageModel } from '../../language-model/table-files.js';
import { wordClassesTask } from '../../language-model/word-classes.js';
import type { Task, WorkerPool } from '../../parallel/pool.js';
import type { ModelReader } from '../../store/model-reader.js';
import type { ModelWriter } from '../../store/model-writer.js';
import { type IntegerColumn, integer, type Table } from '../../store/table.js';
import { mapWords, type Sentences } from '../../text/packed-text.js';
import { FIRST_WORD, UNKNOWN } from '../../text/vocabulary.js';
import type { Vocabularies } from '../../translation-model/lexicon-files.js';
import type { LinkedCorpus, Units } from './linked-corpus.js';

const CLASSES = 200;
const UNITS_FILE = 'units';

/** N-grams seen once are left out from order `pruneFrom` up. */
export const EXTRA_MODELS = [
  { name: 'classModel', file: 'class-model', column: 'class', order: 5, pruneFrom: 4 },
  { name: 'bilingualModel', file: 'bilingual-model', column: 'classPair', order: 4, pruneFrom: 3 },
] as const;

export interface SequenceModels {
  units: Units;
  /** The language model first, then `EXTRA_MODELS`. */
  models: LanguageModelIndex[];
  /** What each model reads for a unit, at `unit * models.length + model`. */
  symbols: Int32Array;
}

type UnitLayout = Record<'target' | 'source' | 'class' | 'classPair', IntegerColumn>;

const unitLayout = ([source, target]: Vocabularies): UnitLayout => ({
  target: integer(target.size),
  source: integer(source.size),
  class: integer(),
  classPair: integer(),
});

export const kneserNeyTask: Task<null, Parameters<typeof estimateKneserNey>, NgramTable> = {
  module: import.meta.url,
  name: 'kneserNeyTask',
  start: () => (input) => estimateKneserNey(...input),
};

export async function writeSequenceModels(
  writer: ModelWriter,
  corpus: LinkedCorpus,
  targetText: Sentences,
  vocabularies: Vocabularies,
  pool: WorkerPool,
): Promise<void> {
  const { units } = corpus;
  const [sourceClasses, targetClasses] = await pool.map(wordClassesTask, null, [
    [{ words: corpus.source.words, offsets: corpus.source.offsets }, vocabularies[0].size, CLASSES],
    [targetText, vocabularies[1].size, CLASSES],
  ]);
  const classPairs = new PairIndex();
  for (let id = 0; id < FIRST_WORD; id++) classPairs.add(id, UNKNOWN);
  const columns = {
    ...units,
    class: units.target.map((word) => targetClasses[word]),
    classPair: units.target.map((word, unit) => classPairs.add(targetClasses[word], sourceClasses[units.source[unit]])),
  };
  writer.table(UNITS_FILE, unitLayout(vocabularies), columns);
  const unitText = { words: corpus.unitOf, offsets: corpus.target.offsets };
  const jobs = EXTRA_MODELS.map(
    ({ column, order, pruneFrom }): Parameters<typeof estimateKneserNey> => [
      mapWords(unitText, columns[column]),
      idLimit(columns[column]),
      order,
      pruneFrom,
    ],
  );
  const tables = await pool.map(kneserNeyTask, null, jobs);
  for (const [at, { file }] of EXTRA_MODELS.entries()) saveLanguageModel(writer, tables[at], jobs[at][1], file);
}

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
