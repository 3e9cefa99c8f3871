/** Values in files that the processes of a cluster pass to each other. */

import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { DataError, fileError } from '../errors.js';
import { renameWithRetries, writeDurably } from '../files/durable.js';
import { attempt } from '../files/output-file.js';
import { collectGarbage } from '../parallel/garbage.js';
import type { Kept } from '../parallel/pool.js';
import { readSnapshot, snapshotOf, writeSnapshot } from './snapshot.js';

const KEY = 'kept';
/** The bytes read between forced collections. V8 does not count shared arrays when it decides to collect. */
const BYTES_BETWEEN_COLLECTIONS = 32 << 20;

let uncollectedBytes = 0;

/** Writes a file so that it appears whole or not at all. */
function place(file: string, parts: Iterable<Uint8Array>): void {
  const staging = `${file}.writing-${randomUUID()}`;
  attempt(file, () => {
    writeSnapshot(staging, parts);
    writeDurably(staging, '', undefined, 'a');
    renameWithRetries(staging, file);
  });
}

export const writeKept = (file: string, value: unknown): void => place(file, snapshotOf(KEY, value));

/** Writes a value to a file named after its contents, so a restarted run finds the same names. Returns the path. */
export function keepIn(folder: string, value: unknown): string {
  const parts = [...snapshotOf(KEY, value)];
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  const file = join(folder, hash.digest('hex').slice(0, 32));
  if (!fs.existsSync(file)) place(file, parts);
  return file;
}

/** Reads a value back. A damaged file is removed, so that the next run makes it anew. */
export function readKept<Value>(file: string): Value {
  uncollectedBytes += attempt(file, () => fs.statSync(file).size);
  if (uncollectedBytes > BYTES_BETWEEN_COLLECTIONS) {
    collectGarbage(Number.POSITIVE_INFINITY);
    uncollectedBytes = 0;
  }
  try {
    const value = readSnapshot(file, KEY);
    if (value !== undefined) return value as Value;
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw fileError(file, error);
  }
  fs.rmSync(file, { force: true });
  throw new DataError(`${file}: damaged on the disk; run the same command again, which makes it anew`);
}

let lastOpened: { file: string; value: unknown } | undefined;

/** The value itself, or that of its file. The last file read is cached, as consecutive inputs mostly share one. */
export function openKept<Value>(kept: Kept<Value>): Value {
  if ('value' in kept) return kept.value;
  if (lastOpened?.file !== kept.file) lastOpened = { file: kept.file, value: readKept(kept.file) };
  return lastOpened.value as Value;
}
