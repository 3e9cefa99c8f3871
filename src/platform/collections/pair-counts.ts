import { IntList } from './int-list.js';
import { PairIndex } from './pair-index.js';

/** Counts pairs of integers, and numbers them in order of arrival. */
export class PairCounts {
  private readonly index = new PairIndex();
  private readonly counts = new IntList();

  add(first: number, second: number, count = 1): number {
    const row = this.index.add(first, second);
    if (row === this.counts.length) this.counts.push(0);
    this.counts.values[row] += count;
    return row;
  }

  countOf(first: number, second: number): number {
    return this.counts.values[this.index.find(first, second)] ?? 0;
  }

  rows(): Record<'first' | 'second' | 'count', Int32Array> {
    return { ...this.index.pairs(), count: this.counts.view() };
  }
}
