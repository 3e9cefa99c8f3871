/**
 * A binary file format for values made of JSON and typed arrays. The file is the digest of a JSON outline, its length,
 * the outline, and then for each typed array the length of each of its pages, and the pages. A page is a zlib stream,
 * which has its own checksum.
 */

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { isPageable, PAGE_LENGTH, Pager } from '../collections/paged.js';
import { DataError } from '../errors.js';

const DIGEST_BYTES = 32;
const ARRAY_TYPES = { Int32Array, Float32Array, Float64Array };
/** The page size of an array that is always read whole. */
const LONG_PAGE_BYTES = 1 << 18;
const PAGES_PER_READ = 64;

interface ArrayOutline {
  typedArray: keyof typeof ARRAY_TYPES;
  byteLength: number;
  isPageable: boolean;
  /** Counts the distinct arrays from 0. Only the first outline of each has bytes in the file. */
  number: number;
}

const pageBytesOf = (isPaged: boolean): number =>
  isPaged ? Int32Array.BYTES_PER_ELEMENT * PAGE_LENGTH : LONG_PAGE_BYTES;
const digestOf = (outline: Uint8Array): Buffer => createHash('sha256').update(outline).digest();

function pagesOf(array: ArrayBufferView, level: number): Uint8Array[] {
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  const size = pageBytesOf(isPageable(array));
  const lengths = new Int32Array(Math.ceil(bytes.length / size));
  const parts: Uint8Array[] = [new Uint8Array(lengths.buffer)];
  for (let first = 0; first < lengths.length; first += PAGES_PER_READ) {
    const pages = Array.from(lengths.subarray(first, first + PAGES_PER_READ), (_, at) =>
      deflateSync(bytes.subarray(size * (first + at), size * (first + at + 1)), { level }),
    );
    lengths.set(
      pages.map(({ length }) => length),
      first,
    );
    parts.push(Buffer.concat(pages));
  }
  return parts;
}

/** The contents of the file for `value`, made as they are asked for. `level` is zlib's, where 0 does not compress. */
export function* snapshotOf(key: string, value: unknown, level = 0): Generator<Uint8Array> {
  const numbers = new Map<ArrayBufferView, number>();
  const outline = JSON.stringify({ key, value }, (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { notFinite: String(part) };
    if (part instanceof Map || part instanceof Set) throw new TypeError('a snapshot holds no Map or Set');
    if (!ArrayBuffer.isView(part)) return part;
    const number = numbers.get(part) ?? numbers.size;
    numbers.set(part, number);
    return { typedArray: part.constructor.name, byteLength: part.byteLength, isPageable: isPageable(part), number };
  });
  const bytes = Buffer.from(outline);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  yield* [digestOf(bytes), length, bytes];
  for (const array of numbers.keys()) yield* pagesOf(array, level);
}

export function writeSnapshot(path: string, parts: Iterable<Uint8Array>): void {
  const descriptor = fs.openSync(path, 'w');
  try {
    for (const part of parts) fs.writeFileSync(descriptor, part);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A file that can be closed between reads. */
class ReopenedFile {
  private open: number | undefined;
  private identity: string | undefined;

  constructor(private readonly path: string) {}

  /** Throws if another file has taken its place. */
  get descriptor(): number {
    if (this.open !== undefined) return this.open;
    this.open = fs.openSync(this.path, 'r');
    const { ino, size } = fs.fstatSync(this.open);
    this.identity ??= `${ino} ${size}`;
    if (this.identity === `${ino} ${size}`) return this.open;
    this.close();
    throw new DataError(`${this.path}: the model was replaced after it was closed; open it again`);
  }

  readonly close = (): void => {
    if (this.open !== undefined) fs.closeSync(this.open);
    this.open = undefined;
  };
}

/** Closes a file once no pager is left that reads from it. */
const closer = new FinalizationRegistry<ReopenedFile>((file) => file.close());

class SnapshotReader {
  hasPagers = false;
  private position = 0;
  private readonly arrays: ArrayBufferView[] = [];

  constructor(
    readonly file: ReopenedFile,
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
    if ('typedArray' in part) {
      const outline = part as ArrayOutline;
      this.arrays[outline.number] ??= this.array(outline);
      return this.arrays[outline.number];
    }
    if ('notFinite' in part) return Number(part.notFinite);
    if (Array.isArray(part)) return part.map((item) => (typeof item === 'object' ? this.revive(item) : item));
    const fields = part as Record<string, unknown>;
    for (const name of Object.keys(fields)) fields[name] = this.revive(fields[name]);
    return fields;
  }

  private bytes(length: number): Buffer {
    const bytes = Buffer.alloc(Math.min(length, fs.fstatSync(this.file.descriptor).size));
    const read = fs.readSync(this.file.descriptor, bytes, 0, bytes.length, this.position);
    this.position += read;
    return bytes.subarray(0, read);
  }

  private array({ typedArray, byteLength, isPageable }: ArrayOutline): ArrayBufferView {
    const Type: new (buffer: SharedArrayBuffer) => ArrayBufferView = ARRAY_TYPES[typedArray];
    const array = new Type(new SharedArrayBuffer(byteLength));
    const bytes = new Uint8Array(array.buffer);
    const size = pageBytesOf(isPageable);
    const pages = Math.ceil(byteLength / size);
    const lengths = new Int32Array(this.bytes(4 * pages).buffer, 0, pages);
    const starts = new Float64Array(pages + 1).fill(this.position);
    for (let page = 0; page < pages; page++) starts[page + 1] = starts[page] + lengths[page];
    this.position = starts[pages];
    if (this.position > fs.fstatSync(this.file.descriptor).size) throw new Error('cut short');
    const read = (from: number, to: number): void => {
      for (let first = from; first < to; first += PAGES_PER_READ) {
        const end = Math.min(to, first + PAGES_PER_READ);
        const stored = Buffer.allocUnsafe(starts[end] - starts[first]);
        fs.readSync(this.file.descriptor, stored, 0, stored.length, starts[first]);
        for (let page = first; page < end; page++) {
          const stream = stored.subarray(starts[page] - starts[first], starts[page + 1] - starts[first]);
          // With room to spare, zlib is done in one call.
          const inflated = inflateSync(stream, { chunkSize: size + 1, maxOutputLength: size });
          if (inflated.length !== Math.min(size, byteLength - page * size)) throw new Error('altered');
          bytes.set(inflated, page * size);
        }
      }
    };
    const { onLateDamage } = this;
    if (isPageable && onLateDamage) {
      new Pager(
        array as Int32Array,
        (from, to) => {
          try {
            read(from, to);
          } catch (error) {
            if (error instanceof DataError) throw error;
            onLateDamage();
          }
        },
        this.file.close,
      );
      this.hasPagers = true;
    } else read(0, pages);
    return array;
  }
}

/**
 * Reads a snapshot; undefined if it was written under another key. Its arrays are in shared memory. With
 * `onLateDamage`, those that are `pageable` are read as they are needed.
 */
export function readSnapshot(path: string, key: string, onLateDamage?: () => never): unknown {
  const reader = new SnapshotReader(new ReopenedFile(path), onLateDamage);
  try {
    const outline = reader.outline();
    return outline?.key === key ? reader.revive(outline.value) : undefined;
  } finally {
    if (reader.hasPagers) closer.register(reader, reader.file);
    else reader.file.close();
  }
}

export function ifPossible<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
