/** Joins the jobs that arrive while one is running, for work that is faster in batches. */

import type { Runner } from './pool.js';

interface Waiting<Item, Result> {
  items: Item[];
  signal?: AbortSignal;
  resolve(results: Result[]): void;
  reject(error: unknown): void;
}

/** `run` gives a result for each item. A batch has items of `maxSize` in all, or those of one job. */
export function batched<Item, Result>(
  run: Runner<Item[], Result[]>,
  sizeOf: (item: Item) => number,
  maxSize: number,
): Runner<Item[], Result[]> {
  const waiting: Waiting<Item, Result>[] = [];
  let isRunning = false;

  async function runTogether(jobs: Waiting<Item, Result>[]): Promise<void> {
    try {
      const results = await run(
        jobs.flatMap(({ items }) => items),
        jobs.length === 1 ? jobs[0].signal : undefined,
      );
      for (const { items, resolve } of jobs) resolve(results.splice(0, items.length));
    } catch (error) {
      // Only the job that is to blame may fail.
      if (jobs.length === 1) jobs[0].reject(error);
      else for (const job of jobs) await runTogether([job]);
    }
  }

  async function work(): Promise<void> {
    for (isRunning = true; waiting.length > 0; ) {
      const jobs: Waiting<Item, Result>[] = [];
      for (let size = 0; waiting.length > 0; ) {
        const [job] = waiting;
        size += job.signal?.aborted ? 0 : job.items.reduce((sum, item) => sum + sizeOf(item), 0);
        if (size > maxSize && jobs.length > 0) break;
        waiting.shift();
        if (job.signal?.aborted) job.reject(job.signal.reason);
        else jobs.push(job);
      }
      if (jobs.length > 0) await runTogether(jobs);
    }
    isRunning = false;
  }

  return (items, signal) =>
    new Promise((resolve, reject) => {
      waiting.push({ items, signal, resolve, reject });
      if (!isRunning) void work();
    });
}
