/** The entries of a memory as bytes, which all threads share, with an index by source text. */

import { hashPair } from '../collections/pair-index.js';
import type { Groups } from '../collections/shared.js';
import { accumulate, groupByKey, sharedInt32 } from '../collections/shared.js';
import type { MemoryEntry } from './entries.js';

/** An entry's texts, in order. The last is the JSON of its context and plural forms, or empty. */
const [SOURCE, TARGET, DETAILS, TEXTS] = [0, 1, 2, 3];

export interface MemoryTables {
  /** UTF-8. Text `k` of entry `n` starts at byte `offsets[TEXTS * n + k]`. */
  text: Int32Array;
  offsets: Int32Array;
  counts: Int32Array;
  /** The `looseHash` of each source, and the entries grouped by its remainder. */
  hashes: Int32Array;
  buckets: Groups;
}

/** Of the letters and digits alone, so that it is equal for texts that differ in case, spacing or access key. */
export function looseHash(text: string): number {
  const folded = text
    .replace(/[(（][_&~].[)）]/g, '')
    .normalize()
    .toLowerCase();
  let hash = 0;
  for (let at = 0; at < folded.length; at++) {
    const code = folded.charCodeAt(at);
    const isAsciiWord = (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39);
    if (isAsciiWord || (code >= 0xc0 && (code < 0x2000 || code > 0x3000))) hash = hashPair(hash, code);
  }
  return hash >>> 1;
}

export function packMemory(entries: MemoryEntry[]): MemoryTables {
  const texts = entries.flatMap(({ source, target, context, plural }) => [
    source,
    target,
    context === undefined && plural === undefined ? '' : JSON.stringify({ context, plural }),
  ]);
  const offsets = sharedInt32(texts.length + 1);
  for (const [at, text] of texts.entries()) offsets[at + 1] = Buffer.byteLength(text);
  accumulate(offsets);
  const text = sharedInt32(Math.ceil(offsets[texts.length] / 4));
  const bytes = Buffer.from(text.buffer);
  for (const [at, each] of texts.entries()) bytes.write(each, offsets[at]);
  const [counts, hashes] = [sharedInt32(entries.length), sharedInt32(entries.length)];
  for (const [at, { source, count }] of entries.entries()) [counts[at], hashes[at]] = [count, looseHash(source)];
  return {
    text,
    offsets,
    counts,
    hashes,
    buckets: groupByKey(
      hashes.map((hash) => hash % entries.length),
      entries.length,
    ),
  };
}

export function entryAt({ text, offsets, counts }: MemoryTables, index: number): MemoryEntry {
  const bytes = Buffer.from(text.buffer);
  const read = (field: number): string =>
    bytes.toString('utf8', offsets[TEXTS * index + field], offsets[TEXTS * index + field + 1]);
  return { source: read(SOURCE), target: read(TARGET), count: counts[index], ...JSON.parse(read(DETAILS) || '{}') };
}

/** The entries whose source may be `text`. */
export function entriesLike({ hashes, buckets: { starts, items } }: MemoryTables, text: string): number[] {
  const hash = looseHash(text);
  const bucket = hash % hashes.length;
  return Array.from(items.subarray(starts[bucket], starts[bucket + 1])).filter((index) => hashes[index] === hash);
}
