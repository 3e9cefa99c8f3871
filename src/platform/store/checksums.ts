/** Verifies files' checksums. It has no heavy imports, as a worker loads it while the main thread loads the model. */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import type { Task } from '../parallel/pool.js';

function fileChecksum(path: string, buffer: Buffer): string {
  const hash = createHash('sha256');
  const descriptor = openSync(path, 'r');
  try {
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      hash.update(buffer.subarray(0, size));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

/** Whether all the files are as their checksums say. */
export const checksumTask: Task<undefined, { path: string; sha256: string }[], boolean> = {
  module: import.meta.url,
  name: 'checksumTask',
  start: () => (files) => {
    // Small enough to stay in the processor's cache between the read and the hash.
    const buffer = Buffer.allocUnsafe(1 << 18);
    return files.every(({ path, sha256 }) => fileChecksum(path, buffer) === sha256);
  },
};
