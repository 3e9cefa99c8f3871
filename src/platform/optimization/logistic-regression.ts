/** Logistic regression on targets from 0 to 1, regularized towards given coefficients. */

import { dot, logistic } from '../collections/sums.js';
import { minimize } from './lbfgs.js';

export interface Sample {
  features: number[];
  /** From 0 to 1. */
  quality: number;
}

/** The pull towards the starting coefficients, in samples' worth of evidence. */
const PRIOR_STRENGTH = 40;
/** The curvature of one sample's loss, at its steepest. */
const CURVATURE = 0.25;

/**
 * Minimizes the cross-entropy. The first feature is the constant 1. The others are standardized for the search, so that
 * the prior holds each alike, and one that never varies keeps its coefficient.
 */
export async function fitCoefficients(samples: Sample[], start: number[]): Promise<number[]> {
  const average = (of: (features: number[]) => number): number =>
    samples.reduce((sum, { features }) => sum + of(features), 0) / samples.length;
  const means = start.map((_, at) => (at === 0 ? 0 : average((features) => features[at])));
  const spreads = means.map((mean, at) => Math.max(0.05, Math.sqrt(average((features) => (features[at] - mean) ** 2))));
  const rows = samples.map(({ features }) => features.map((value, at) => (value - means[at]) / spreads[at]));
  const offsets = samples.map(({ features }) => dot(start, features));
  const objective = (changes: Float64Array, gradient: Float64Array): number => {
    const pull = CURVATURE * PRIOR_STRENGTH;
    let loss = (pull * dot(changes, changes)) / 2;
    for (const [at, change] of changes.entries()) gradient[at] = pull * change;
    for (const [index, row] of rows.entries()) {
      const odds = offsets[index] + dot(changes, row);
      const { quality } = samples[index];
      loss += Math.max(odds, 0) + Math.log1p(Math.exp(-Math.abs(odds))) - quality * odds;
      const error = logistic(odds) - quality;
      for (let at = 0; at < row.length; at++) gradient[at] += error * row[at];
    }
    return loss;
  };
  const changes = (await minimize(objective, new Float64Array(start.length), 100, 1e-5)).map(
    (change, at) => change / spreads[at],
  );
  changes[0] -= dot(changes, means);
  return start.map((coefficient, at) => Number((coefficient + changes[at]).toFixed(4)));
}
