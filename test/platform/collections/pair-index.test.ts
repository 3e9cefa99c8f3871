import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findPair, indexRows, PairIndex } from '../../../src/platform/collections/pair-index.js';

const member = fc.oneof(fc.integer({ min: -3, max: 8 }), fc.integer());
const pairs = fc.array(fc.tuple(member, member), { maxLength: 300, size: 'max' });

it('numbers pairs in order of arrival, however far it outgrows the size expected', () => {
  const property = fc.property(pairs, pairs, fc.nat(70), (added, others, expectedSize) => {
    const keys = [...new Set(added.map(String))];
    const numberOf = (pair: number[]) => keys.indexOf(String(pair));
    const index = new PairIndex(expectedSize);
    expect(added.map((pair) => index.add(...pair))).toEqual(added.map(numberOf));
    expect(index.size).toBe(keys.length);
    const asked = [...added, ...others];
    const shared = index.toShared();
    expect(asked.map((pair) => index.find(...pair))).toEqual(asked.map(numberOf));
    expect(asked.map((pair) => findPair(shared, ...pair))).toEqual(asked.map(numberOf));
    const { first, second } = index.pairs();
    expect([...first].map((value, at) => `${value},${second[at]}`)).toEqual(keys);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('finds rows by their pairs', () => {
  const buckets = indexRows([0, 1, 0], [1, 0, 0]);
  expect(findPair(buckets, 0, 1)).toBe(0);
  expect(findPair(buckets, 1, 0)).toBe(1);
  expect(findPair(buckets, 0, 0)).toBe(2);
  expect(findPair(buckets, 1, 1)).toBe(-1);
});
