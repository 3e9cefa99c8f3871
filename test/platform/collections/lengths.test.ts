import { expect, it } from 'vitest';
import { grown } from '../../../src/platform/collections/int-list.js';
import { accumulate, sharedInt32 } from '../../../src/platform/collections/shared.js';

it('refuses offsets and lengths that 32 bits cannot hold', () => {
  expect(accumulate(Int32Array.of(0, 2 ** 30, 2 ** 30 - 1))[2]).toBe(2 ** 31 - 1);
  expect(() => accumulate(Int32Array.of(0, 2 ** 30, 2 ** 30))).toThrow('too much text');
  expect(() => grown(new Int32Array(1), 2 ** 31)).toThrow('too much text');
  expect(() => sharedInt32(2 ** 31)).toThrow('too much text');
});
