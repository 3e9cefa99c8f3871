import { expect, it } from 'vitest';
import { significance } from '../../../src/engines/phrase/significance.js';
import { range, total } from '../../collections/enumeration.js';

const choose = (n, k) => range(0, k).reduce((product, at) => (product * (n - at)) / (at + 1), 1);

it.each([
  [1, 1, 1],
  [1, 3, 4],
  [2, 5, 3],
  [6, 9, 8],
])("is Fisher's exact test for %i of %i and %i in 60", (together, s, t) => {
  const p = total(range(together, Math.min(s, t) + 1).map((k) => choose(s, k) * choose(60 - s, t - k))) / choose(60, t);
  expect(significance(together, s, t, 60)).toBeCloseTo(-Math.log(p), 2);
});

it('is 0 for phrases that meet no more than by chance', () => {
  expect(significance(1, 30, 90, 60)).toBe(0);
});
