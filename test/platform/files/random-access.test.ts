import { truncateSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RandomAccessFile } from '../../../src/platform/files/random-access.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

it('reads parts into buffers of their own, and names a file that is cut short', () => {
  const path = scratch.path('weights');
  writeFileSync(path, Uint8Array.of(1, 2, 3, 4, 5));
  const file = new RandomAccessFile(path);
  expect(file.size).toBe(5);
  expect(new Uint8Array(file.read(1, 3).buffer)).toEqual(Uint8Array.of(2, 3, 4));
  expect(() => file.read(3, 2 ** 50)).toThrow(`${path}: is cut short`);
  expect(() => file.read(-1, 1)).toThrow(`${path}: is damaged`);
  truncateSync(path, 2);
  expect(() => file.read(1, 3)).toThrow(`${path}: is cut short`);
  file.close();
  expect(() => new RandomAccessFile(scratch.path('absent'))).toThrow('absent: no such file');
});
