import type { Vocabularies } from '../../../src/platform/collections/vocabulary.js';
import { FIRST_WORD, Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { trainBaseline } from '../../../src/tools/predict/baseline-and-features.js';
import { groupPairs } from '../../../src/tools/predict/folds.js';
import { Random } from '../../platform/collections/random.js';

export const SIZE = 15;

/** Random pairs in which most words translate as themselves, and the linear model trained on them. */
export async function randomTraining() {
  const random = new Random(2000);
  const sources = random.text(120, 6, SIZE);
  const targets = sources.map((words) =>
    words.map((word) => (random.between(0, 1) < 0.7 ? word : random.integer(FIRST_WORD, SIZE))),
  );
  const vocabulary = new Vocabulary(Array.from({ length: SIZE - FIRST_WORD }, (_, at) => `w${at}`));
  const job = {
    bitext: { source: packSentences(sources), target: packSentences(targets) },
    vocabularies: [vocabulary, vocabulary] as Vocabularies,
    pool: new WorkerPool(1),
    reporter: silentReporter,
  };
  return { sources, targets, job, baseline: await trainBaseline(job, groupPairs(job.bitext.source)) };
}
