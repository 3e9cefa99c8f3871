import { lowestBit, maskWidth, type Option, type Span, spanEnd, spanPositions } from './search-space.js';

/** The width of the coverage bit set. It starts at the first open position, so a sentence of any length fits. */
export const WINDOW = 30;
/** A table of runs has a row for each start, with a column for each width from 0 to `WINDOW`. */
const ROW = WINDOW + 1;

/** Estimates the score still to come, so that hypotheses which have covered different words can be compared. */
export class FutureCost {
  /** The best estimate for `width` words from `start`, at `start * ROW + width`. */
  private readonly runs: Float64Array;
  /** The best estimate for all the words from a position to the end. */
  private readonly suffixes: Float64Array;

  constructor(length: number, spans: Span<Option>[]) {
    // Like `runs`, but for a single step.
    const direct = new Float64Array(length * ROW).fill(-Infinity);
    const offer = (start: number, width: number, estimate: number): void => {
      direct[start * ROW + width] = Math.max(direct[start * ROW + width], estimate);
    };
    let widest = 1;
    for (const span of spans) {
      const { estimate } = span.options[0];
      widest = Math.max(widest, maskWidth(span.mask));
      // A span with gaps is not a run, so its estimate is divided among its words.
      const isUnbroken = (span.mask & (span.mask + 1)) === 0;
      if (isUnbroken) offer(span.start, spanEnd(span) - span.start, estimate);
      else for (const position of spanPositions(span)) offer(position, 1, estimate / spanPositions(span).length);
    }
    this.runs = new Float64Array((length + 1) * ROW).fill(-Infinity);
    this.suffixes = new Float64Array(length + 1).fill(-Infinity, 0, length);
    const { runs, suffixes } = this;
    runs[length * ROW] = 0;
    for (let start = length - 1; start >= 0; start--) {
      runs[start * ROW] = 0;
      const room = Math.min(WINDOW, length - start);
      for (let first = 1; first <= Math.min(widest, room); first++) {
        const estimate = direct[start * ROW + first];
        suffixes[start] = Math.max(suffixes[start], estimate + suffixes[start + first]);
        for (let width = first; width <= room; width++) {
          const total = estimate + runs[(start + first) * ROW + width - first];
          if (total > runs[start * ROW + width]) runs[start * ROW + width] = total;
        }
      }
    }
  }

  /** Sums the open runs between the covered ones. Bit `k` of `covered` stands for position `gap + k`. */
  of(gap: number, covered: number): number {
    let total = 0;
    let start = gap;
    for (let rest = covered; rest !== 0; ) {
      const open = lowestBit(rest);
      total += this.runs[start * ROW + open];
      const skipped = open + lowestBit(~(rest >>> open));
      start += skipped;
      rest >>>= skipped;
    }
    return total + this.suffixes[start];
  }
}
