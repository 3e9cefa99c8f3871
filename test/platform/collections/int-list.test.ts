import { expect, it } from 'vitest';
import { grown, IntList } from '../../../src/platform/collections/int-list.js';
import { range } from './enumeration.js';

it('grows an array only when it must, and keeps its type and values', () => {
  const array = Float64Array.of(0.5, 1.5);
  expect(grown(array, 2)).toBe(array);
  expect(grown(array, 3)).toEqual(Float64Array.of(0.5, 1.5, 0, 0));
  expect(grown(array, 9)).toHaveLength(9);
});

it.each([0, 1, 256, 257, 3000])('holds %i values', (length) => {
  const values = range(0, length).map((at) => 7 * at - 100);
  const list = new IntList();
  for (const value of values) list.push(value);
  expect([...list.view()]).toEqual(values);
  expect([...list.toShared()]).toEqual(values);
  expect(list.toShared().buffer).toBeInstanceOf(SharedArrayBuffer);
});
