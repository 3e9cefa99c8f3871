/**
 * A snapshot of a large model as it lies in memory, which loads several times faster than its JSON. It is tied to the
 * JSON's checksums, carries its own, and is rebuilt or done without whenever it is missing, stale or damaged.
 *
 * The file is the digest of a JSON outline, its length, the outline, then the bytes of each typed array.
 */

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { endianness } from 'node:os';
import type { ModelReader } from './model-reader.js';
import { modelFile, placeFile } from './placing.js';

export const CACHE_FILE = 'cache.bin';
/** Raise it whenever what a loader returns changes in shape or meaning. */
export const CACHE_VERSION = 2;
const DIGEST_BYTES = 32;
const ARRAY_TYPES = { Int32Array, Float32Array, Float64Array };
/** Under the limit of a single write. */
const WRITTEN_BYTES = 1 << 30;
/** Small enough to stay in the processor's cache between the read and the sum. */
const SUMMED_BYTES = 1 << 18;

type ArrayName = keyof typeof ARRAY_TYPES;

function keyOf({ manifest: { files, settings, engine, languages } }: ModelReader): string {
  return JSON.stringify([CACHE_VERSION, endianness(), engine, languages, settings, files]);
}

function* chunksOf({ buffer, byteOffset, byteLength }: ArrayBufferView, size: number): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += size) {
    yield new Uint8Array(buffer, byteOffset + at, Math.min(size, byteLength - at));
  }
}

/**
 * A rotating sum, which catches accidents at several times the speed of SHA-256. `fill` is called on each chunk just
 * before it is summed.
 */
function quickSum(array: ArrayBufferView, fill?: (chunk: Uint8Array) => void): number {
  let sum = 0;
  for (const chunk of chunksOf(array, SUMMED_BYTES)) {
    fill?.(chunk);
    sum = addToSum(sum, new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length / 4));
  }
  return sum;
}

function addToSum(start: number, words: Int32Array): number {
  let sum = start | 0;
  for (let at = 0; at < words.length; at++) sum = (((sum << 5) | (sum >>> 27)) + words[at]) | 0;
  return sum;
}

const digestOf = (outline: Uint8Array): Buffer => createHash('sha256').update(outline).digest();

/** The contents of the cache file for `value`. */
function snapshot(key: string, value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const outline = JSON.stringify({ key, value }, (_, part: unknown) => {
    if (!ArrayBuffer.isView(part)) return part;
    arrays.push(...chunksOf(part, WRITTEN_BYTES));
    return { typedArray: part.constructor.name, byteLength: part.byteLength, sum: quickSum(part) };
  });
  const bytes = Buffer.from(outline);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  return [digestOf(bytes), length, bytes, ...arrays];
}

function writeCache(reader: ModelReader, value: unknown): void {
  const parts = snapshot(keyOf(reader), value);
  placeFile(reader.folder, CACHE_FILE, (path) => {
    for (const part of parts) fs.appendFileSync(path, part);
  });
}

function readCache(reader: ModelReader): unknown {
  const descriptor = fs.openSync(modelFile(reader.folder, CACHE_FILE), 'r');
  try {
    const read = (length: number): Buffer => {
      const bytes = Buffer.alloc(Math.min(length, fs.fstatSync(descriptor).size));
      return bytes.subarray(0, fs.readSync(descriptor, bytes));
    };
    const digest = read(DIGEST_BYTES);
    const bytes = read(read(4).readUInt32LE());
    if (!digestOf(bytes).equals(digest)) return undefined;
    const outline = JSON.parse(bytes.toString());
    if (outline.key !== keyOf(reader)) return undefined;
    const revive = (part: Record<string, unknown>): unknown => {
      if (typeof part !== 'object' || part === null) return part;
      if ('typedArray' in part) {
        const { typedArray, byteLength, sum } = part as { typedArray: ArrayName; byteLength: number; sum: number };
        const Type: new (buffer: SharedArrayBuffer) => ArrayBufferView = ARRAY_TYPES[typedArray];
        const array = new Type(new SharedArrayBuffer(byteLength));
        if (quickSum(array, (chunk) => fs.readSync(descriptor, chunk)) !== sum) throw new Error('altered');
        return array;
      }
      if (Array.isArray(part)) return part.map(revive);
      for (const name of Object.keys(part)) part[name] = revive(part[name] as Record<string, unknown>);
      return part;
    };
    return revive(outline.value);
  } finally {
    fs.closeSync(descriptor);
  }
}

function ifPossible<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** What `load` returns, which must be made of JSON values and typed arrays. Verifying the JSON is left to the caller. */
export function cached<T>(reader: ModelReader, load: () => T): T {
  if (!reader.isLarge) return load();
  const found = ifPossible(() => readCache(reader));
  if (found !== undefined) return found as T;
  const value = load();
  ifPossible(() => writeCache(reader, value));
  return value;
}
