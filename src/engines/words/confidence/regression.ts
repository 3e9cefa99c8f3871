/** Confidence is a logistic regression of a sentence's chrF, as a share of 1, on its features. */

import { dot, logistic } from '../../../platform/collections/sums.js';
import type { CheckedCandidate } from '../checking/checked-decoder.js';
import { featureNames, featuresOf } from './features.js';

/** By the name of the feature. One that is left out is 0. */
export type Coefficients = Record<string, number>;

/** For a model that had no dev set to fit its own. */
export const DEFAULT_COEFFICIENTS: Coefficients = {
  bias: -0.5,
  certainty: 1.5,
  shortness: 0.5,
  unknown: -0.5,
  flagged: -0.2,
};

/** A stored translation has 1, which no guess may reach. */
const MAX_CONFIDENCE = 0.99;

export function createEstimator(
  coefficients: Coefficients,
  partNames: string[],
): (candidate: CheckedCandidate) => number {
  const weights = featureNames(partNames).map((name) => coefficients[name] ?? 0);
  return (candidate) => Math.min(MAX_CONFIDENCE, logistic(dot(weights, featuresOf(candidate))));
}
