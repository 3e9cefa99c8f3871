import { WINDOW } from './future-cost.js';
import { type DescribedSpace, type Option, type Path, type Span, STATE_COVERED, STATE_GAP } from './search-space.js';
import type { Candidate } from './sentence-decoder.js';

/** Whether the hypothesis whose state is at `at` has translated a source position. */
export function isCovered(states: Int32Array, at: number, position: number): boolean {
  const ahead = position - states[at + STATE_GAP];
  return ahead < 0 || (ahead < WINDOW && ((states[at + STATE_COVERED] >>> ahead) & 1) === 1);
}

/** A search space that delegates to an engine's. A subclass adds one feature to the score. */
export abstract class WrappedSpace<O extends Option> implements DescribedSpace<O> {
  readonly length: number;
  readonly spans: Span<O>[];
  readonly ordered: number[];
  readonly stateSize: number;

  constructor(
    protected readonly inner: DescribedSpace<O>,
    extraStateSize: number,
  ) {
    this.length = inner.length;
    this.spans = inner.spans;
    this.ordered = inner.ordered;
    this.stateSize = inner.stateSize + extraStateSize;
  }

  begin(states: Int32Array): void {
    this.inner.begin(states);
  }

  guessOrder(states: Int32Array, from: number, span: Span<O>): number {
    return this.inner.guessOrder(states, from, span);
  }

  guessReturn(span: Span<O>, gap: number): number {
    return this.inner.guessReturn(span, gap);
  }

  finish(states: Int32Array, at: number): number {
    return this.inner.finish(states, at);
  }

  abstract extend(states: Int32Array, from: number, to: number, span: Span<O>, option: O, needed: number): number;

  abstract describe(path: Path<O>): Candidate;
}
