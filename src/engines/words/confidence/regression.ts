/** Confidence is a logistic regression of a sentence's chrF, as a share of 1, on its features. */

import type { CheckedCandidate } from '../../../checks/checker.js';
import { dot, logistic } from '../../../platform/collections/sums.js';
import { featureNames, featuresOf } from './features.js';

/** By the name of the feature. One that is left out is 0. */
export type Coefficients = Record<string, number>;

/** A stored translation has 1, which no guess may reach. */
const MAX_CONFIDENCE = 0.99;

export function createEstimator(
  coefficients: Coefficients,
  partNames: string[],
): (candidate: CheckedCandidate) => number {
  const weights = featureNames(partNames).map((name) => coefficients[name] ?? 0);
  return (candidate) => Math.min(MAX_CONFIDENCE, logistic(dot(weights, featuresOf(candidate))));
}
