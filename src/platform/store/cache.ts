/**
 * A snapshot of a large model, which loads several times faster than its JSON. It is tied to the JSON's checksums, and is
 * rebuilt or done without whenever it is missing, stale or damaged.
 */

import * as fs from 'node:fs';
import { endianness } from 'node:os';
import { DataError } from '../errors.js';
import type { ModelReader } from './model-reader.js';
import { modelFile, placeFile } from './placing.js';
import { ifPossible, readSnapshot, snapshotOf, writeSnapshot } from './snapshot.js';

export const CACHE_FILE = 'cache.bin';
/** Raise it whenever what a loader returns changes in shape or meaning. */
export const CACHE_VERSION = 4;

/** zlib's higher levels take far longer, and save little more. */
const COMPRESSION = 4;

function keyOf({ manifest: { files, settings, engine, languages } }: ModelReader): string {
  return JSON.stringify([CACHE_VERSION, endianness(), engine, languages, settings, files]);
}

/** What `load` returns, which must be made of JSON values and typed arrays. Verifying the JSON is left to the caller. */
export function cached<T>(reader: ModelReader, load: () => T): T {
  if (!reader.isLarge) return load();
  const path = modelFile(reader.folder, CACHE_FILE);
  const onLateDamage = (): never => {
    ifPossible(() => fs.rmSync(path));
    throw new DataError(`${path}: damaged on the disk; run the command again, which makes it anew`);
  };
  const found = ifPossible(() => readSnapshot(path, keyOf(reader), isStamped(reader) ? onLateDamage : undefined));
  if (found !== undefined) return found as T;
  const value = load();
  ifPossible(() =>
    placeFile(reader.folder, CACHE_FILE, (path) => writeSnapshot(path, snapshotOf(keyOf(reader), value, COMPRESSION))),
  );
  return value;
}

/** The stamp is a time, so that the cache's bytes depend on the model alone: when any file of it last changed. */
function stampOf({ folder, manifest }: ModelReader): number {
  return Math.floor(Math.max(...manifest.files.map(({ name }) => fs.statSync(modelFile(folder, name)).ctimeMs)));
}

/** Whether the files and the cache were found whole before, and none has been written to since. */
export function isStamped(reader: ModelReader): boolean {
  const path = modelFile(reader.folder, CACHE_FILE);
  return ifPossible(() => Math.round(fs.statSync(path).mtimeMs) === stampOf(reader)) ?? false;
}

/** Notes on the cache, if there is one, that it and the files are whole. */
export function stamp(reader: ModelReader): void {
  ifPossible(() => fs.utimesSync(modelFile(reader.folder, CACHE_FILE), new Date(), new Date(stampOf(reader))));
}
