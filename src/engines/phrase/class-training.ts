/** Finds the target words' classes, and estimates the n-gram model over them. */

import { idLimit } from '../../platform/collections/shared.js';
import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import { inBackground } from '../../platform/parallel/background.js';
import type { Task } from '../../platform/parallel/pool.js';
import { estimateKneserNey, type Pruning } from '../../statistical/language-model/kneser-ney.js';
import type { NgramTable } from '../../statistical/language-model/language-model.js';
import { saveLanguageModel } from '../../statistical/language-model/table-files.js';
import { learnWordClasses } from '../../statistical/language-model/word-classes.js';
import { mapWords, type Sentences } from '../../text/packed-text.js';
import type { TrainingJob } from '../words/word-engine.js';
import type { Units } from './linked-corpus.js';
import { CLASS_MODEL_FILE, UNITS_FILE, unitLayout } from './sequence-models.js';

const CLASSES = 200;
const ORDER = 5;

interface ClassJob {
  /** The classes are learned from all the target text, and the model from the translations. */
  targetText: Sentences;
  translations: Sentences;
  vocabularySize: number;
  pruning?: Pruning;
}

export const classModelTask: Task<null, ClassJob, { classOf: Int32Array; table: NgramTable; size: number }> = {
  module: import.meta.url,
  name: 'classModelTask',
  start: () => (job) => {
    const classOf = learnWordClasses(job.targetText, job.vocabularySize, CLASSES);
    const text = mapWords(job.translations, classOf);
    const size = Math.max(FIRST_WORD, idLimit(text.words));
    return { classOf, table: estimateKneserNey(text, size, ORDER, job.pruning), size };
  },
};

/** Works in the background. The function that it returns saves the model, and the units with their classes. */
export function startClassModel(
  { bitext, targetText, vocabularies, writer, pool }: TrainingJob,
  pruning?: Pruning,
): (units: Units) => Promise<void> {
  const job = { targetText, translations: bitext.target, vocabularySize: vocabularies[1].size, pruning };
  const estimated = inBackground(classModelTask, job, pool.threads, targetText.words.length);
  return async (units) => {
    const { classOf, table, size } = await estimated();
    writer.table(UNITS_FILE, unitLayout(vocabularies), { ...units, class: units.target.map((word) => classOf[word]) });
    saveLanguageModel(writer, table, size, CLASS_MODEL_FILE);
  };
}
