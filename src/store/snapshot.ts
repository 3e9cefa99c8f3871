/**
 * A value of JSON and typed arrays as it lies in memory, with checksums. The file is the digest of a JSON outline, its
 * length, the outline, and then for each typed array a sum for each of its pages, and its bytes.
 */

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { isPageable, PAGE_LENGTH, Pager } from '../collections/paged.js';

const DIGEST_BYTES = 32;
const ARRAY_TYPES = { Int32Array, Float32Array, Float64Array };
/** Under the limit of a single write. */
const WRITTEN_BYTES = 1 << 30;
/** Few enough to stay in the processor's cache between the read and the sum. */
const PAGES_PER_READ = 64;

interface ArrayOutline {
  typedArray: keyof typeof ARRAY_TYPES;
  byteLength: number;
  isPageable: boolean;
}

const wordsOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength / 4);
const pageCount = (words: Int32Array): number => Math.ceil(words.length / PAGE_LENGTH);

/** A rotating sum, which catches accidents at several times the speed of SHA-256. */
function pageSum(words: Int32Array, page: number): number {
  const end = Math.min(words.length, (page + 1) * PAGE_LENGTH);
  let sum = page + 1;
  for (let at = page * PAGE_LENGTH; at < end; at++) sum = (((sum << 5) | (sum >>> 27)) + words[at]) | 0;
  return sum;
}

const digestOf = (outline: Uint8Array): Buffer => createHash('sha256').update(outline).digest();

/** The contents of the file for `value`. */
export function snapshotOf(key: string, value: unknown): Uint8Array[] {
  const parts: Uint8Array[] = [];
  const outline = JSON.stringify({ key, value }, (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { notFinite: String(part) };
    if (part instanceof Map || part instanceof Set) throw new TypeError('a snapshot holds no Map or Set');
    if (!ArrayBuffer.isView(part)) return part;
    const { buffer, byteOffset, byteLength } = part;
    const words = wordsOf(part);
    parts.push(new Uint8Array(Int32Array.from({ length: pageCount(words) }, (_, page) => pageSum(words, page)).buffer));
    for (let at = 0; at < byteLength; at += WRITTEN_BYTES) {
      parts.push(new Uint8Array(buffer, byteOffset + at, Math.min(WRITTEN_BYTES, byteLength - at)));
    }
    return { typedArray: part.constructor.name, byteLength, isPageable: isPageable(part) };
  });
  const bytes = Buffer.from(outline);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  return [digestOf(bytes), length, bytes, ...parts];
}

export function writeSnapshot(path: string, parts: Uint8Array[]): void {
  const descriptor = fs.openSync(path, 'w');
  try {
    for (const part of parts) fs.writeFileSync(descriptor, part);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Closes a file once no pager is left that reads from it. */
const closer = new FinalizationRegistry<number>((descriptor) => fs.closeSync(descriptor));

class SnapshotReader {
  hasPagers = false;
  private position = 0;

  constructor(
    readonly descriptor: number,
    private readonly onLateDamage?: () => never,
  ) {}

  outline(): { key: string; value: unknown } | undefined {
    const digest = this.bytes(DIGEST_BYTES);
    const bytes = this.bytes(this.bytes(4).readUInt32LE());
    return digestOf(bytes).equals(digest) ? JSON.parse(bytes.toString()) : undefined;
  }

  /** Puts the arrays in the place of their outlines. */
  revive(part: unknown): unknown {
    if (typeof part !== 'object' || part === null) return part;
    if ('typedArray' in part) return this.array(part as ArrayOutline);
    if ('notFinite' in part) return Number(part.notFinite);
    if (Array.isArray(part)) return part.map((item) => this.revive(item));
    const fields = part as Record<string, unknown>;
    for (const name of Object.keys(fields)) fields[name] = this.revive(fields[name]);
    return fields;
  }

  private bytes(length: number): Buffer {
    const bytes = Buffer.alloc(Math.min(length, fs.fstatSync(this.descriptor).size));
    const read = fs.readSync(this.descriptor, bytes, 0, bytes.length, this.position);
    this.position += read;
    return bytes.subarray(0, read);
  }

  private array({ typedArray, byteLength, isPageable }: ArrayOutline): ArrayBufferView {
    const Type: new (buffer: SharedArrayBuffer) => ArrayBufferView = ARRAY_TYPES[typedArray];
    const array = new Type(new SharedArrayBuffer(byteLength));
    const words = wordsOf(array);
    const sums = wordsOf(this.bytes(4 * pageCount(words)));
    const start = this.position;
    this.position += byteLength;
    const readsWell = (from: number, to: number): boolean => {
      for (let page = from; page < to; page++) {
        if ((page - from) % PAGES_PER_READ === 0) {
          const part = words.subarray(page * PAGE_LENGTH, Math.min(to, page + PAGES_PER_READ) * PAGE_LENGTH);
          if (fs.readSync(this.descriptor, part, 0, part.byteLength, start + part.byteOffset) < part.byteLength)
            return false;
        }
        if (pageSum(words, page) !== sums[page]) return false;
      }
      return true;
    };
    const { onLateDamage } = this;
    if (isPageable && onLateDamage) {
      new Pager(array as Int32Array, (from, to) => readsWell(from, to) || onLateDamage());
      this.hasPagers = true;
    } else if (!readsWell(0, pageCount(words))) throw new Error('altered');
    return array;
  }
}

/**
 * Undefined if it was written under another key. Its arrays are shared. With `onLateDamage`, those that are `pageable`
 * are read as they are needed.
 */
export function readSnapshot(path: string, key: string, onLateDamage?: () => never): unknown {
  const reader = new SnapshotReader(fs.openSync(path, 'r'), onLateDamage);
  try {
    const outline = reader.outline();
    return outline?.key === key ? reader.revive(outline.value) : undefined;
  } finally {
    if (reader.hasPagers) closer.register(reader, reader.descriptor);
    else fs.closeSync(reader.descriptor);
  }
}

export function ifPossible<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
