/** Synchronized dependency trees (Alshawi and Douglas 2002, section 2): one tree over both sides of a pair. */

/**
 * A node is a pairing of up to two adjacent source words with up to two adjacent target words. A side of length 0 is
 * the empty word, and its start means nothing. Every token is in exactly one node. Positions count from a pair's first
 * token.
 */
export interface Trees {
  /** The nodes of pair `n` run from `offsets[n]` up to `offsets[n + 1]`, in the order they were attached: root last. */
  offsets: Int32Array;
  sourceStart: Int32Array;
  sourceLength: Int32Array;
  targetStart: Int32Array;
  targetLength: Int32Array;
  /** Counted from the pair's first node; `NO_HEAD` for the root. */
  head: Int32Array;
  /** The pairing cost r, which is 0 at best. */
  cost: Float32Array;
  /** The pairing's phi, to three digits. It decides which of two phrases is the head. */
  correlation: Float32Array;
}

export const NO_HEAD = -1;

/** For each target token, the position of the last source word paired with it, or -1. */
export function sourcePositions(trees: Trees, targetOffsets: Int32Array): Int32Array {
  const { offsets, sourceStart, sourceLength, targetStart, targetLength } = trees;
  const positions = new Int32Array(targetOffsets[offsets.length - 1]).fill(-1);
  for (let pair = 0; pair + 1 < offsets.length; pair++) {
    for (let node = offsets[pair]; node < offsets[pair + 1]; node++) {
      if (sourceLength[node] === 0) continue;
      const first = targetOffsets[pair] + targetStart[node];
      positions.fill(sourceStart[node] + sourceLength[node] - 1, first, first + targetLength[node]);
    }
  }
  return positions;
}
