/** Adds to any engine's search a penalty for swapping two numbers, which would give each the other's role. */
import { type DescribedSpace, type Option, type Path, type Span, spanEnd } from '../search-space.js';
import type { Candidate } from '../sentence-decoder.js';
import { isCovered, WrappedSpace } from '../wrapped-space.js';

/** A step pays `cost` if it takes a number while the one before it in the source is still untranslated. */
class NumberOrderSpace<O extends Option> extends WrappedSpace<O> {
  constructor(
    inner: DescribedSpace<O>,
    private readonly numbers: number[],
    private readonly cost: number,
    private readonly feature: number,
    private readonly weight: number,
  ) {
    super(inner, 0);
  }

  override guessOrder(states: Int32Array, from: number, span: Span<O>): number {
    return this.inner.guessOrder(states, from, span) - this.charge(states, from, span);
  }

  extend(states: Int32Array, from: number, to: number, span: Span<O>, option: O, needed: number): number {
    const charge = this.charge(states, from, span);
    return this.inner.extend(states, from, to, span, option, needed + charge) - charge;
  }

  describe(path: Path<O>): Candidate {
    const candidate = this.inner.describe(path);
    for (const [at, { span }] of path.steps.entries()) {
      const before = this.numberBefore(span);
      if (path.steps.slice(at + 1).some((later) => takes(later.span, before)))
        candidate.features[this.feature] -= this.cost;
    }
    return candidate;
  }

  private charge(states: Int32Array, from: number, span: Span<O>): number {
    return isCovered(states, from, this.numberBefore(span)) ? 0 : this.weight * this.cost;
  }

  /** The position of the number before the span's first one, or -1. */
  private numberBefore(span: Span<O>): number {
    const { numbers } = this;
    for (let at = 0; at < numbers.length; at++) if (takes(span, numbers[at])) return at === 0 ? -1 : numbers[at - 1];
    return -1;
  }
}

const takes = (span: Span<Option>, position: number): boolean =>
  position >= span.start && position < spanEnd(span) && ((span.mask >> (position - span.start)) & 1) === 1;

/** Takes `cost` from the candidates' `feature` for each swap. */
export function keepingNumberOrder<O extends Option>(
  space: DescribedSpace<O>,
  isNumber: boolean[],
  cost: number,
  feature: number,
  weight: number,
): DescribedSpace<O> {
  const numbers = [...isNumber.keys()].filter((at) => isNumber[at]);
  return numbers.length < 2 || weight === 0 ? space : new NumberOrderSpace(space, numbers, cost, feature, weight);
}
