import { sortPairs, type WordPairs } from '../../../statistical/translation-model/word-pairs.js';

export interface ScoredPair {
  source: number;
  target: number;
  score: number;
}

/** Keeps the best pairs of those offered. Of equal scores, the first offered wins. */
export class BestPairs {
  private pairs: ScoredPair[] = [];
  private threshold = Number.NEGATIVE_INFINITY;

  constructor(private readonly count: number) {}

  offer(source: number, target: number, score: number): void {
    if (!(score > this.threshold)) return;
    if (this.pairs.push({ source, target, score }) < 2 * this.count) return;
    this.threshold = this.ranked()[this.count - 1].score;
  }

  /** Best first. */
  ranked(): ScoredPair[] {
    this.pairs = this.pairs.sort((a, b) => b.score - a.score).slice(0, this.count);
    return this.pairs;
  }
}

/** The `count` best of a table, given a score for each slot. */
export function rankSlots({ rowStarts, targets }: WordPairs, scores: Float64Array, count: number): ScoredPair[] {
  const best = new BestPairs(count);
  for (let source = 0; source + 1 < rowStarts.length; source++) {
    for (let slot = rowStarts[source]; slot < rowStarts[source + 1]; slot++) {
      best.offer(source, targets[slot], scores[slot]);
    }
  }
  return best.ranked();
}

/** Builds a table of the pairs, which must be distinct. */
export function tabulate(pairs: ScoredPair[], sourceSize: number, targetSize: number): WordPairs {
  const sources = Int32Array.from(pairs, ({ source }) => source);
  const targets = Int32Array.from(pairs, ({ target }) => target);
  return sortPairs(sources, targets, sourceSize, targetSize).pairs;
}
