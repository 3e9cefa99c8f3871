import { expect, it } from 'vitest';
import { FutureCost, WINDOW } from '../../../src/statistical/decoder/future-cost.js';
import type { Option, Span } from '../../../src/statistical/decoder/search-space.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';

const span = (start: number, mask: number, estimate: number): Span<Option> => ({
  start,
  mask,
  options: [estimate, estimate - 1].map((value) => ({ words: [], estimate: value })),
  waits: false,
});

const bitsOf = (mask: number): number[] => range(0, WINDOW).filter((bit) => (mask >> bit) & 1);

/** Tries every way to cover exactly the positions in `open`. */
function bestTiling(open: number[], spans: Span<Option>[]): number {
  if (open.length === 0) return 0;
  const scores = spans.map(({ start, mask, options }) => {
    if (start !== open[0]) return -Infinity;
    const positions = bitsOf(mask).map((bit) => start + bit);
    const rest = open.filter((at) => !positions.includes(at));
    return rest.length + positions.length === open.length ? options[0].estimate + bestTiling(rest, spans) : -Infinity;
  });
  return Math.max(...scores);
}

/** For every coverage of seven words, the estimate and the best that the spans can do. */
function compare(seed: number, masks: number[]): { estimate: number; best: number }[] {
  const random = new Random(seed);
  const spans = range(0, 7).flatMap((start) =>
    [1, 1, ...masks.filter((mask) => mask << start < 2 ** 7 && random.between(0, 1) < 0.6)].map((mask) =>
      span(start, mask, bitsOf(mask).length * random.between(-5, 1)),
    ),
  );
  const future = new FutureCost(7, spans);
  return range(0, 2 ** 7).map((covered) => {
    const open = range(0, 7).filter((at) => !bitsOf(covered).includes(at));
    const gap = open[0] ?? 7;
    return { estimate: future.of(gap, covered >> gap), best: bestTiling(open, spans) };
  });
}

it.each([1, 2, 3])('equals the best way to cover the open words with unbroken spans (seed %i)', (seed) => {
  for (const { estimate, best } of compare(seed, [0b11, 0b111, 0b1111])) expect(estimate).toBeCloseTo(best, 5);
});

it.each([1, 2, 3])('is never under the best way when spans have holes (seed %i)', (seed) => {
  for (const { estimate, best } of compare(seed, [0b11, 0b101, 0b1011])) expect(estimate).toBeGreaterThan(best - 1e-5);
});

it('shares the estimate of a span with a hole between its words', () => {
  const future = new FutureCost(3, [span(0, 0b101, -4), span(1, 1, -1), span(2, 1, -7)]);
  expect([future.of(0, 0), future.of(0, 0b10), future.of(2, 0)]).toEqual([-5, -4, -2]);
});

it('reaches the edge of the window and the words beyond it', () => {
  const spans = range(0, 100).map((start) => span(start, 1, -start));
  const open = range(40, 100).filter((at) => at !== 41 && at !== 40 + WINDOW - 1);
  expect(new FutureCost(100, spans).of(40, 0b10 | (1 << (WINDOW - 1)))).toBe(-total(open));
});
