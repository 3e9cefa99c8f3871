import { defaultThreads } from '../platform/files/machine.js';
import { WorkerPool } from '../platform/parallel/pool.js';

/** Under this many source tokens, workers cost more than they save. */
const MIN_PARALLEL_TOKENS = 20_000;

export const usefulThreads = (sourceTokens: number): number => (sourceTokens < MIN_PARALLEL_TOKENS ? 1 : Infinity);

/** A pool for learning from a corpus, which starts no workers if the corpus is small. */
export function trainingPool(sourceTokens: number, threads: number = defaultThreads()): WorkerPool {
  return new WorkerPool(Math.min(threads, usefulThreads(sourceTokens)));
}
