// Workers load built modules, so these tests use the built pool.
import { expect, it, onTestFinished } from 'vitest';
import { DataError, UsageError } from '#dist/platform/errors.js';
import { WorkerPool } from '#dist/platform/parallel/pool.js';
import { addingTask, dyingTask, failingTask } from './tasks.js';

function poolOf(threads: number, options = {}) {
  const pool = new WorkerPool(threads, options);
  onTestFinished(() => pool.close());
  return pool;
}

it.each([1, 2])('awaits an async handler, and keeps the order, on %i threads', async (threads) => {
  expect(await poolOf(threads).map(addingTask, 10, [1, 2, 3, 4, 5])).toEqual([11, 12, 13, 14, 15]);
});

it('finishes an async update on every worker before its next input, and not during the last', async () => {
  const pool = poolOf(2);
  const run = pool.start(addingTask, 0);
  const before = [run(1), run(2)];
  pool.broadcast(100);
  expect(await Promise.all([...before, run(3), run(4), run(5)])).toEqual([1, 2, 103, 104, 105]);
});

it('gives no stale output after an update has failed', async () => {
  const pool = poolOf(2);
  const run = pool.start(addingTask, 0);
  pool.broadcast(-1);
  await expect(run(1)).rejects.toThrow('a negative update');
});

it.each([1, 2])('keeps the class of an error on %i threads', async (threads) => {
  const run = poolOf(threads).start(failingTask, undefined);
  for (const [name, type] of Object.entries({ DataError, UsageError, RangeError })) {
    const error = await run(name).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(type);
    expect(error.message).toBe('it failed');
  }
});

it('fails only the job of a worker that dies, time after time', async () => {
  const crashes = [];
  const run = poolOf(2, { heapMegabytes: 32, onCrash: (error) => crashes.push(error) }).start(dyingTask, undefined);
  const results = await Promise.allSettled(
    ['a', 'fill', 'b', 'exit', 'exit', 'c', 'fill', 'd'].map((input) => run(input)),
  );
  expect(results.map(({ value }) => value ?? '-').join('')).toBe('a-b--c-d');
  expect(crashes).toHaveLength(4);
});

it('drops an abandoned job, even one that has begun', async () => {
  const run = poolOf(1, { isApart: true }).start(dyingTask, undefined);
  const signal = AbortSignal.timeout(50);
  const results = await Promise.allSettled([run('spin', signal), run('spin', signal), run('next')]);
  expect(results.map(({ value }) => value)).toEqual([undefined, undefined, 'next']);
});
