import { expect, it } from 'vitest';
import { fitCoefficients, type Sample } from '../../../src/platform/optimization/logistic-regression.js';
import { expectAllClose } from '../collections/closeness.js';
import { range, total } from '../collections/enumeration.js';
import { Random } from '../collections/random.js';

const TRUTH = [-1, 2, -0.05, 0];

/** The features differ in mean and scale, and the quality is noisy around its expected value. */
function samplesOf(count: number): Sample[] {
  const random = new Random(1);
  return range(0, count).map(() => {
    const features = [1, random.between(0, 1), random.between(-30, 10), random.between(4, 6)];
    const expected = 1 / (1 + Math.exp(-total(features.map((value, at) => value * TRUTH[at]))));
    return { features, quality: expected + random.between(-0.2, 0.2) * expected * (1 - expected) };
  });
}

it('recovers the coefficients that made the data, from a wrong start', async () => {
  const fitted = await fitCoefficients(samplesOf(20_000), [0, 0, 0, 0]);
  for (const [at, margin] of [0.03, 0.02, 0.001, 0.005].entries())
    expect(Math.abs(fitted[at] - TRUTH[at])).toBeLessThan(margin);
});

it('moves little from its start on the word of a few sentences', async () => {
  const [, slope] = await fitCoefficients(samplesOf(5), [-1, 0, -0.05, 0]);
  expect(slope).toBeGreaterThan(0);
  expect(slope).toBeLessThan(TRUTH[1] / 4);
});

it('keeps the coefficient of a feature that never varies, and fits the mean with the rest', async () => {
  const samples = range(0, 20_000).map((at) => ({ features: [1, 2], quality: +(at % 4 > 0) }));
  const [bias, constant] = await fitCoefficients(samples, [0, 0.7]);
  expect(constant).toBe(0.7);
  expectAllClose([bias + 2 * constant], [Math.log(3)], 0.005);
});
