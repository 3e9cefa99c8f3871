import fc from 'fast-check';
import { expect, it } from 'vitest';
import { accumulate, binarySearch, groupByKey } from '../../../src/platform/collections/shared.js';
import { range } from './enumeration.js';

it('turns sizes into offsets', () => {
  expect([...accumulate(Int32Array.of(0, 2, 0, 3))]).toEqual([0, 2, 2, 5]);
});

it('groups indexes by key and keeps their order', () => {
  const property = fc.property(fc.array(fc.nat(5), { maxLength: 40, size: 'max' }), (keys) => {
    const { starts, items } = groupByKey(Int32Array.from(keys), 7);
    expect(range(0, 7).map((key) => [...items.subarray(starts[key], starts[key + 1])])).toEqual(
      range(0, 7).map((key) => [...keys.keys()].filter((at) => keys[at] === key)),
    );
  });
  fc.assert(property, { seed: 1 });
});

it('finds a value only within the range given', () => {
  const sorted = Int32Array.of(-2, 0, 1, 4, 5, 8);
  const values = range(-3, 10);
  for (const from of range(0, 7)) {
    for (const to of range(from, 7)) {
      expect(values.map((value) => binarySearch(sorted, from, to, value))).toEqual(
        values.map((value) => sorted.subarray(0, to).indexOf(value, from)),
      );
    }
  }
});
