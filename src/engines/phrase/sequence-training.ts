/** Finds the word classes, and estimates the n-gram models over them. */

import { PairIndex } from '../../collections/pair-index.js';
import { idLimit } from '../../collections/shared.js';
import { estimateKneserNey } from '../../language-model/kneser-ney.js';
import type { NgramTable } from '../../language-model/language-model.js';
import { saveLanguageModel } from '../../language-model/table-files.js';
import { wordClassesTask } from '../../language-model/word-classes.js';
import type { Task, WorkerPool } from '../../parallel/pool.js';
import type { ModelWriter } from '../../store/model-writer.js';
import type { Sentences } from '../../text/packed-text.js';
import { mapWords } from '../../text/packed-text.js';
import type { Vocabularies } from '../../text/vocabulary.js';
import { FIRST_WORD, UNKNOWN } from '../../text/vocabulary.js';
import type { LinkedCorpus } from './linked-corpus.js';
import { EXTRA_MODELS, UNITS_FILE, unitLayout } from './sequence-models.js';

const CLASSES = 200;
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
  prunes: boolean,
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
      prunes ? pruneFrom : undefined,
    ],
  );
  const tables = await pool.map(kneserNeyTask, null, jobs);
  for (const [at, { file }] of EXTRA_MODELS.entries()) saveLanguageModel(writer, tables[at], jobs[at][1], file);
}
