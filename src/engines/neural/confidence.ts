/** Confidence is a logistic regression of a sentence's chrF on the network's scores and the two engines' agreement. */

import { dot, logistic, sum } from '../../platform/collections/sums.js';
import type { Found } from './search/beam-search.js';

/** For a model that had no dev set to fit its own. */
export const DEFAULT_CONFIDENCE = {
  bias: 0,
  meanLogProbability: 0.8,
  leastLogProbability: 0,
  probability: 0.8,
  lead: 0.05,
  guidance: 0.5,
  agreement: 0.8,
  consensus: 0.3,
  kept: 0.3,
  shortness: 0,
  faults: -0.1,
};
export type ConfidenceCoefficients = Record<keyof typeof DEFAULT_CONFIDENCE, number>;
export const CONFIDENCE_FEATURES = Object.keys(DEFAULT_CONFIDENCE) as (keyof ConfidenceCoefficients)[];

/** A stored translation has 1, which no guess may reach. */
const MAX_CONFIDENCE = 0.99;
const [GRAM, MAX_LEAD, MAX_FAULTS] = [4, 4, 8];

/** The Dice coefficient of two texts' runs of characters. */
export function overlap(first: string, second: string): number {
  const [a, b] = [first, second].map((text) => {
    const padded = ` ${text} `;
    return new Set(
      Array.from({ length: Math.max(1, padded.length - GRAM + 1) }, (_, at) => padded.slice(at, at + GRAM)),
    );
  });
  let shared = 0;
  for (const gram of a) shared += +b.has(gram);
  return (2 * shared) / (a.size + b.size);
}

export interface Evidence {
  found: Found;
  /** Its score less that of the best other candidate. */
  lead: number;
  /** The words of each, with spaces between. */
  texts: { own: string; source: string; guide?: string; rival?: string };
  /** What the checks' findings cost. */
  faults: number;
}

/** In the order of `CONFIDENCE_FEATURES`. */
export function featuresOf({ found: { logProbabilities, guidance }, lead, texts, faults }: Evidence): number[] {
  const [total, { length }] = [sum(logProbabilities), logProbabilities];
  const features: ConfidenceCoefficients = {
    bias: 1,
    meanLogProbability: total / length,
    leastLogProbability: Math.min(...logProbabilities),
    probability: Math.exp(total),
    lead: Math.max(-MAX_LEAD, Math.min(MAX_LEAD, lead)),
    guidance: guidance / length,
    agreement: texts.guide === undefined ? 0.5 : overlap(texts.own, texts.guide),
    consensus: texts.rival === undefined ? 1 : overlap(texts.own, texts.rival),
    kept: overlap(texts.own, texts.source),
    shortness: 1 / length,
    faults: Math.min(MAX_FAULTS, faults),
  };
  return CONFIDENCE_FEATURES.map((name) => features[name]);
}

export const confidenceOf = (features: number[], coefficients: ConfidenceCoefficients): number =>
  Math.min(
    MAX_CONFIDENCE,
    logistic(
      dot(
        CONFIDENCE_FEATURES.map((name) => coefficients[name]),
        features,
      ),
    ),
  );
