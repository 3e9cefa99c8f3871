/** File writes that survive a crash or a power cut, on any system. */
import * as fs from 'node:fs';
import { errorCode } from '../errors.js';

export function writeDurably(path: string, bytes: Uint8Array | string, mode?: number, flag: 'w' | 'a' = 'w'): void {
  const descriptor = fs.openSync(path, flag, mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The error codes of Windows and some network file systems, which can't sync a folder. */
const CANNOT_SYNC = ['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'EBADF'];

/** Flushes a folder to the disk. A new or renamed file is not safe until then. */
export function syncFolder(folder: string): void {
  try {
    const descriptor = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    if (!CANNOT_SYNC.includes(errorCode(error) ?? '')) throw error;
  }
}

/** The error codes that Windows gives while a virus scanner or an indexer has the file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MS = [10, 20, 50, 100, 200, 400, 800];

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function renameWithRetries(from: string, to: string): void {
  for (const wait of WAITS_MS) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) ?? '')) throw error;
      pause(wait);
    }
  }
  fs.renameSync(from, to);
}
