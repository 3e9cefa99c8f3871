/**
 * Edit distance with insertions and deletions only: |a| + |b| - 2 * (length of the longest common subsequence).
 *
 * The subsequence is measured 32 cells of the usual table at a time (Crochemore et al. 2001; Hyyrö 2004), in time
 * |a| |b| / 32 and memory |a| + |b|.
 */

const BLOCK_BITS = 32;

/** Numbers the symbols of two sequences from 0, so that they can index an array, and says how many there are. */
export function toIdPair<T>(first: Iterable<T>, second: Iterable<T>): [Int32Array, Int32Array, number] {
  const symbolIds = new Map<T, number>();
  const toIds = (symbols: Iterable<T>): Int32Array => {
    const ids: number[] = [];
    for (const symbol of symbols) {
      if (!symbolIds.has(symbol)) symbolIds.set(symbol, symbolIds.size);
      ids.push(symbolIds.get(symbol) as number);
    }
    return new Int32Array(ids);
  };
  return [toIds(first), toIds(second), symbolIds.size];
}

function longestCommonSubsequence(first: Int32Array, second: Int32Array, symbolCount: number): number {
  // Per symbol, a bit for each position of the current block of `first` that holds it.
  const positions = new Int32Array(symbolCount);
  // Per position of `second`, the carry that the block before left over.
  const carries = new Uint8Array(second.length);
  let length = 0;
  for (let start = 0; start < first.length; start += BLOCK_BITS) {
    const end = Math.min(start + BLOCK_BITS, first.length);
    for (let i = start; i < end; i++) positions[first[i]] |= 1 << (i - start);
    // A bit is set where the table's row is flat, and clear where it steps up by one.
    let flat = ~0;
    for (let j = 0; j < second.length; j++) {
      const matched = flat & positions[second[j]];
      const sum = (flat + matched + carries[j]) | 0;
      carries[j] = (matched | (flat & ~sum)) >>> (BLOCK_BITS - 1);
      flat = sum | (flat & ~matched);
    }
    for (let i = start; i < end; i++) {
      length += (~flat >>> (i - start)) & 1;
      positions[first[i]] = 0;
    }
  }
  return length;
}

/** The fewest insertions and deletions that turn one sequence into the other. A string counts by code points. */
export function insertDeleteDistance<T>(from: Iterable<T>, to: Iterable<T>): number {
  const [first, second, symbolCount] = toIdPair(from, to);
  return first.length + second.length - 2 * longestCommonSubsequence(first, second, symbolCount);
}
