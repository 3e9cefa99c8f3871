import { expect, it } from 'vitest';
import { chooseThreshold } from '../../../src/tools/align/decoy-threshold.js';

const range = (from: number, count: number) => Array.from({ length: count }, (_, at) => from + at);
const choose = (pairs: number[], decoys: number[]) =>
  chooseThreshold(new Float32Array(pairs), new Float32Array(decoys));

it('cuts at the best decoy when right pairs lie above, and counts no wrong pair as lost', () => {
  const threshold = choose([...range(0, 100), ...range(200, 300)], range(0, 100));
  expect(threshold).toEqual({ score: 99, caught: 1, lost: expect.closeTo(0) });
});

it('lets a stray decoy go rather than lose the pairs below it', () => {
  expect(choose(range(200, 1000), [...range(0, 99), 240])).toEqual({ score: 98, caught: 0.99, lost: 0 });
});

it('finds no cut when the scores overlap or the decoys are few', () => {
  expect(choose(range(0, 100), range(0, 100))).toBeUndefined();
  expect(choose(range(50, 100), range(0, 100))).toBeUndefined();
  expect(choose(range(200, 100), range(0, 19))).toBeUndefined();
});
