import { expect } from 'vitest';

/** Equal lengths, and equal values to within `tolerance`. NaN equals nothing. */
export function expectAllClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  const differences = [];
  for (let at = 0; at < actual.length; at++) {
    if (Math.abs(actual[at] - expected[at]) <= tolerance) continue;
    differences.push({ at, actual: actual[at], expected: expected[at] });
  }
  expect(differences.slice(0, 5)).toEqual([]);
}

/** No value is under the one before by more than `rounding`, and the last is above the first. */
export function expectRising(values: number[], rounding: number): void {
  for (let at = 1; at < values.length; at++)
    expect(values[at], `step ${at}`).toBeGreaterThan(values[at - 1] - rounding);
  expect(values.at(-1)).toBeGreaterThan(values[0] + rounding);
}
