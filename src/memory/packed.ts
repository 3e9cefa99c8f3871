/** The entries of a memory as bytes, which all threads share, with an index by source text. */

import { IntList } from '../platform/collections/int-list.js';
import { pageable, pagerOf, runAt } from '../platform/collections/paged.js';
import { hashPair } from '../platform/collections/pair-index.js';
import { checkedLength, groupByKey, sharedInt32 } from '../platform/collections/shared.js';
import type { MemoryEntry } from './entries.js';
import { halfHashes } from './neighbours.js';
import { withoutSlots } from './respelling.js';

/** An entry's texts, in order. The last is the JSON of its context, plural forms and date, or empty. */
const [SOURCE, TARGET, DETAILS, TEXTS] = [0, 1, 2, 3];

export interface MemoryTables {
  /** UTF-8. Text `k` of entry `n` starts at byte `offsets[TEXTS * n + k]`. */
  text: Int32Array;
  offsets: Int32Array;
  counts: Int32Array;
  /** By the `looseHash` of each source, and by its `halfHashes`. */
  whole: HashIndex;
  halves: HashIndex;
}

/** The entries, grouped by the remainder of their hashes. */
interface HashIndex {
  starts: Int32Array;
  /** A hash, and then its entry. */
  items: Int32Array;
}

function indexOf(hashes: IntList, entries: IntList): HashIndex {
  const { starts, items } = groupByKey(
    hashes.view().map((hash) => hash % hashes.length),
    hashes.length,
  );
  const pairs = sharedInt32(2 * items.length);
  for (let at = 0; at < items.length; at++)
    [pairs[2 * at], pairs[2 * at + 1]] = [hashes.values[items[at]], entries.values[items[at]]];
  return { starts: pageable(starts), items: pageable(pairs) };
}

/** The entries that have a hash, in order. */
export function entriesWith({ starts, items }: HashIndex, hash: number): number[] {
  if (items.length === 0) return [];
  const [from, to] = runAt(starts, hash % (items.length / 2));
  pagerOf(items)?.need(2 * from, 2 * to);
  const entries: number[] = [];
  for (let at = from; at < to; at++) if (items[2 * at] === hash) entries.push(items[2 * at + 1]);
  return entries;
}

/** A hash of the words alone, so that it is equal for texts that differ in case, spacing, access key or placeholders. */
export function looseHash(text: string): number {
  const folded = withoutSlots(text)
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

const BLOCK_BYTES = 1 << 24;

export function packMemory(entries: Iterable<MemoryEntry>): MemoryTables {
  const [offsets, counts, hashes, owners, halves, halfOwners] = Array.from({ length: 6 }, () => new IntList());
  const blocks: Buffer[] = [];
  let [block, used, total] = [Buffer.alloc(0), 0, 0];
  offsets.push(0);
  for (const { source, target, count, context, plural, date } of entries) {
    for (const each of [
      source,
      target,
      (context ?? plural ?? date) === undefined ? '' : JSON.stringify({ context, plural, date }),
    ]) {
      // A UTF-16 unit takes three bytes at most.
      if (used + 3 * each.length > block.length) {
        blocks.push(block.subarray(0, used));
        [block, used] = [Buffer.allocUnsafe(Math.max(BLOCK_BYTES, 3 * each.length)), 0];
      }
      const length = block.write(each, used);
      used += length;
      total = checkedLength(total + length);
      offsets.push(total);
    }
    hashes.push(looseHash(source));
    owners.push(counts.length);
    for (const hash of halfHashes(source)) {
      halves.push(hash);
      halfOwners.push(counts.length);
    }
    counts.push(count);
  }
  const text = sharedInt32(Math.ceil(total / 4));
  let at = 0;
  for (const each of [...blocks, block.subarray(0, used)]) at += each.copy(Buffer.from(text.buffer), at);
  return {
    text: pageable(text),
    offsets: pageable(offsets.toShared()),
    counts: counts.toShared(),
    whole: indexOf(hashes, owners),
    halves: indexOf(halves, halfOwners),
  };
}

export function entryAt({ text, offsets, counts }: MemoryTables, index: number): MemoryEntry {
  const bytes = Buffer.from(text.buffer);
  const read = (field: number): string => {
    const [from, to] = runAt(offsets, TEXTS * index + field);
    pagerOf(text)?.need(from >> 2, Math.ceil(to / 4));
    return bytes.toString('utf8', from, to);
  };
  return { source: read(SOURCE), target: read(TARGET), count: counts[index], ...JSON.parse(read(DETAILS) || '{}') };
}
