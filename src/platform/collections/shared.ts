/** Typed arrays that worker threads read in place. Posting one to a worker copies nothing. */

import { DataError } from '../errors.js';

/** The longest array. Offsets are 32-bit integers, and a larger one would silently wrap around. */
export const MAX_LENGTH: number = 2 ** 31 - 1;

export function checkedLength(length: number): number {
  if (length <= MAX_LENGTH) return length;
  throw new DataError(
    'too much text: a side of a corpus, or a table made from it, is limited to 2,147,483,647 entries; use fewer pairs',
  );
}

export const sharedInt32 = (length: number): Int32Array =>
  new Int32Array(new SharedArrayBuffer(4 * checkedLength(length)));
export const sharedFloat32 = (length: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * length));
export const sharedFloat64 = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

/** Turns sizes, stored one place to the right, into start offsets. */
export function accumulate(sizes: Int32Array): Int32Array {
  for (let index = 1; index < sizes.length; index++) sizes[index] = checkedLength(sizes[index] + sizes[index - 1]);
  return sizes;
}

/** Items grouped by key: those with key `k` are `items[starts[k]]` up to `items[starts[k + 1]]`, in their old order. */
export interface Groups {
  starts: Int32Array;
  items: Int32Array;
}

/** Groups the indexes of `keys` by counting sort. */
export function groupByKey(keys: Int32Array, keyCount: number): Groups {
  const starts = sharedInt32(keyCount + 1);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 1]++;
  const next = accumulate(starts).slice();
  const items = sharedInt32(keys.length);
  for (let index = 0; index < keys.length; index++) items[next[keys[index]]++] = index;
  return { starts, items };
}

/** The index of `value` in the sorted range `[from, to)`, or -1. */
export function binarySearch(sorted: Int32Array, from: number, to: number, value: number): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low < to && sorted[low] === value ? low : -1;
}

/** One more than the highest id: the length of an array that they can index. */
export const idLimit = (ids: Int32Array): number => ids.reduce((most, id) => Math.max(most, id), 0) + 1;

/** The first index in `[from, to)` that fails `holds`, or `to`. Those that pass must all come first. */
export function firstFailing(from: number, to: number, holds: (index: number) => boolean): number {
  let [low, high] = [from, to];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
