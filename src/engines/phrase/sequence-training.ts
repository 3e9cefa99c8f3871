/** Finds the word classes, and estimates the n-gram models over them. */

import { PairIndex } from '../../platform/collections/pair-index.js';
import { idLimit } from '../../platform/collections/shared.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { FIRST_WORD, UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Task, WorkerPool } from '../../platform/parallel/pool.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { estimateKneserNey } from '../../statistical/language-model/kneser-ney.js';
import type { NgramTable } from '../../statistical/language-model/language-model.js';
import { saveLanguageModel } from '../../statistical/language-model/table-files.js';
import { wordClassesTask } from '../../statistical/language-model/word-classes.js';
import type { Bitext, Sentences } from '../../text/packed-text.js';
import { mapWords } from '../../text/packed-text.js';
import type { LinkedCorpus } from './linked-corpus.js';
import { isLarge, pruningFor } from './pruning.js';
import { EXTRA_MODELS, UNITS_FILE, unitLayout } from './sequence-models.js';

const CLASSES = 200;
export const kneserNeyTask: Task<null, Parameters<typeof estimateKneserNey>, NgramTable> = {
  module: import.meta.url,
  name: 'kneserNeyTask',
  start: () => (input) => estimateKneserNey(...input),
};

export async function writeSequenceModels(
  writer: ModelWriter,
  corpus: Pick<LinkedCorpus, 'units' | 'unitOf'> & Bitext,
  targetText: Sentences,
  vocabularies: Vocabularies,
  pool: WorkerPool,
): Promise<void> {
  const { units } = corpus;
  /** The jobs of a large corpus run one at a time, to save memory. */
  const inTurns = <Job>(jobs: Job[]): Job[][] => (isLarge(corpus) ? jobs.map((job) => [job]) : [jobs]);
  const found: Int32Array[] = [];
  const texts: [Sentences, number, number][] = [corpus.source, targetText].map((text, side) => [
    text,
    vocabularies[side].size,
    CLASSES,
  ]);
  for (const group of inTurns(texts)) {
    found.push(...(await pool.map(wordClassesTask, null, group)));
    await pool.release(corpus.source.words.length);
  }
  const [sourceClasses, targetClasses] = found;
  const classPairs = new PairIndex();
  for (let id = 0; id < FIRST_WORD; id++) classPairs.add(id, UNKNOWN);
  const columns = {
    ...units,
    class: units.target.map((word) => targetClasses[word]),
    classPair: units.target.map((word, unit) => classPairs.add(targetClasses[word], sourceClasses[units.source[unit]])),
  };
  writer.table(UNITS_FILE, unitLayout(vocabularies), columns);
  const unitText = { words: corpus.unitOf, offsets: corpus.target.offsets };
  const { classes } = pruningFor(corpus);
  for (const group of inTurns([...EXTRA_MODELS.entries()])) {
    const jobs = group.map(
      ([at, { column, order }]): Parameters<typeof estimateKneserNey> => [
        mapWords(unitText, columns[column]),
        idLimit(columns[column]),
        order,
        classes[at],
      ],
    );
    const tables = await pool.map(kneserNeyTask, null, jobs);
    for (const [at, [, { file }]] of group.entries()) saveLanguageModel(writer, tables[at], jobs[at][1], file);
    await pool.release(unitText.words.length);
  }
}
