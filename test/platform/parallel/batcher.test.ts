import { expect, it } from 'vitest';
import { batched } from '../../../src/platform/parallel/batcher.js';

it('joins what arrives meanwhile, drops what is abandoned, and fails only the job to blame', async () => {
  const seen = [];
  const run = batched(
    async (items: number[]) => {
      seen.push(items);
      if (items.includes(0)) throw new Error('zero');
      return items.map((item) => -item);
    },
    () => 1,
    3,
  );
  const results = await Promise.allSettled([
    run([1]),
    run([2, 3]),
    run([9], AbortSignal.abort()),
    run([4]),
    run([0]),
    run([5]),
  ]);
  expect(results.map((result) => result.value)).toEqual([[-1], [-2, -3], undefined, [-4], undefined, [-5]]);
  expect(seen).toEqual([[1], [2, 3, 4], [0, 5], [0], [5]]);
});
