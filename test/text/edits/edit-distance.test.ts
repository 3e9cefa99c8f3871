import fc from 'fast-check';
import { expect, it } from 'vitest';
import { insertDeleteDistance } from '../../../src/text/edits/edit-distance.js';

function slowDistance(from: number[], to: number[]) {
  let row = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (const [i, symbol] of from.entries()) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) next.push(symbol === to[j] ? row[j] : 1 + Math.min(row[j + 1], next[j]));
    row = next;
  }
  return row[to.length];
}

it.each([
  ['', '', 0],
  ['', 'abc', 3],
  ['cat', 'cut', 2],
  ['kitten', 'sitting', 5],
  ['😀', '😁', 2],
  ['a😀', 'a', 1],
])('from %j to %j is %i', (from, to, distance) => {
  expect(insertDeleteDistance(from, to)).toBe(distance);
});

it.each([2, 5, 100])('equals the full table over %i symbols, across block boundaries', (symbolCount) => {
  const sequence = fc.array(fc.nat(symbolCount - 1), { maxLength: 140, size: 'max' });
  const property = fc.property(sequence, sequence, (a, b) => insertDeleteDistance(a, b) === slowDistance(a, b));
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('handles lines of 50,000 characters', () => {
  expect(insertDeleteDistance('ab'.repeat(25_000), 'ba'.repeat(25_000))).toBe(2);
});
