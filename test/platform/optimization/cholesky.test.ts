import { expect, it } from 'vitest';
import { solverOf } from '../../../src/platform/optimization/cholesky.js';

it('solves equations from the lower half of their matrix', () => {
  // 4x + 2y - 2z = 2, 2x + 10y + 2z = 28, -2x + 2y + 6z = 20
  const solve = solverOf(Float64Array.of(4, 0, 0, 2, 10, 0, -2, 2, 6), 3);
  expect([...solve(Float64Array.of(2, 28, 20))]).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 10)));
});
