import { pagerOf } from './paged.js';
import { sharedInt32 } from './shared.js';

/** Mixes two integers into 32 well-spread bits. */
export function hashPair(first: number, second: number): number {
  const mixed = Math.imul(first, 0x9e3779b1) ^ Math.imul(second + 1, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
}

// A bucket is the pair's two members and its number. The number is stored plus one, so that zero marks an empty bucket.
const [FIRST, SECOND, NUMBER, BUCKET] = [0, 1, 2, 3];

function homeOf(buckets: Int32Array, first: number, second: number): number {
  const capacity = (buckets.length / BUCKET) | 0;
  return BUCKET * (hashPair(first, second) >>> (Math.clz32(capacity) + 1));
}

function bucketOf(buckets: Int32Array, first: number, second: number): number {
  let at = homeOf(buckets, first, second);
  while (buckets[at + NUMBER] !== 0 && (buckets[at + FIRST] !== first || buckets[at + SECOND] !== second)) {
    at += BUCKET;
    if (at === buckets.length) at = 0;
  }
  return at;
}

/** The number of a pair in the `buckets` of a `PairIndex`, or -1. Workers hold the buckets without the class. */
export function findPair(buckets: Int32Array, first: number, second: number): number {
  const pager = pagerOf(buckets);
  // Read the pages up to the first empty bucket, where any probe ends.
  for (let at = homeOf(buckets, first, second); pager !== undefined; at = (at + BUCKET) % buckets.length) {
    pager.need(at, at + BUCKET);
    if (buckets[at + NUMBER] === 0) break;
  }
  return buckets[bucketOf(buckets, first, second) + NUMBER] - 1;
}

/** Numbers pairs of integers 0, 1, 2... in order of arrival, by open addressing. */
export class PairIndex {
  buckets: Int32Array;
  size = 0;

  constructor(expectedSize = 64) {
    this.buckets = new Int32Array(BUCKET * 2 ** Math.ceil(Math.log2(expectedSize * 1.6 + 4)));
  }

  find(first: number, second: number): number {
    return this.buckets[bucketOf(this.buckets, first, second) + NUMBER] - 1;
  }

  add(first: number, second: number): number {
    const { buckets } = this;
    const at = bucketOf(buckets, first, second);
    if (buckets[at + NUMBER] !== 0) return buckets[at + NUMBER] - 1;
    buckets[at + FIRST] = first;
    buckets[at + SECOND] = second;
    buckets[at + NUMBER] = ++this.size;
    if (this.size * BUCKET * 1.5 > buckets.length) this.grow();
    return this.size - 1;
  }

  /** Empties the index, and keeps its memory. */
  clear(): void {
    this.buckets.fill(0);
    this.size = 0;
  }

  /** Both members of every pair, by number. */
  pairs(): { first: Int32Array; second: Int32Array } {
    const { buckets } = this;
    const first = new Int32Array(this.size);
    const second = new Int32Array(this.size);
    for (let at = 0; at < buckets.length; at += BUCKET) {
      if (buckets[at + NUMBER] === 0) continue;
      first[buckets[at + NUMBER] - 1] = buckets[at + FIRST];
      second[buckets[at + NUMBER] - 1] = buckets[at + SECOND];
    }
    return { first, second };
  }

  toShared(): Int32Array {
    const shared = sharedInt32(this.buckets.length);
    shared.set(this.buckets);
    return shared;
  }

  private grow(): void {
    const old = this.buckets;
    const buckets = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += BUCKET) {
      if (old[from + NUMBER] === 0) continue;
      const to = bucketOf(buckets, old[from + FIRST], old[from + SECOND]);
      buckets[to + FIRST] = old[from + FIRST];
      buckets[to + SECOND] = old[from + SECOND];
      buckets[to + NUMBER] = old[from + NUMBER];
    }
    this.buckets = buckets;
  }
}

/** Indexes distinct pairs so that each one's number is its row. */
export function indexRows(first: ArrayLike<number>, second: ArrayLike<number>): Int32Array {
  const index = new PairIndex(first.length);
  for (let row = 0; row < first.length; row++) index.add(first[row], second[row]);
  return index.toShared();
}

export function hashText(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = hashPair(hash, text.charCodeAt(at));
  return hash | 0;
}
