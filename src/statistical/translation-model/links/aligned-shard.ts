/** The links of the pairs from `from` up to `to`. Those of pair `from + n` run from `offsets[n]` up to `offsets[n + 1]`. */
export interface AlignedShard {
  from: number;
  to: number;
  offsets: Int32Array;
  /** Positions from 0, sorted by source and then by target within a pair. */
  source: Int32Array;
  target: Int32Array;
  probability: Float32Array;
  /**
   * By pair: the log-odds, per token, that the sides are translations rather than unrelated text. Unrelated pairs
   * come out near 0 or below; a pair that was not aligned has 0.
   */
  score: Float32Array;
}

export function forEachLink(shard: AlignedShard, visit: (pair: number, source: number, target: number) => void): void {
  const { from, to, offsets, source, target } = shard;
  for (let pair = from; pair < to; pair++) {
    for (let at = offsets[pair - from]; at < offsets[pair - from + 1]; at++) visit(pair, source[at], target[at]);
  }
}
