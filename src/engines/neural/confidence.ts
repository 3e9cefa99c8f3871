/** Confidence is a logistic regression of a sentence's chrF on the network's scores and the two engines' agreement. */

import { dot, logistic, sum } from '../../platform/collections/sums.js';
import type { Found } from './search/beam-search.js';

/** For a model that had no dev set to fit its own. */
export const DEFAULT_CONFIDENCE = {
  bias: -0.7,
  meanLogProbability: 1.2,
  probability: 0.5,
  guidance: 0.1,
  agreement: 1.5,
  consensus: 0.6,
  kept: -0.5,
  length: 0,
  faults: -0.15,
};
export type ConfidenceCoefficients = Record<keyof typeof DEFAULT_CONFIDENCE, number>;
export const CONFIDENCE_FEATURES = Object.keys(DEFAULT_CONFIDENCE) as (keyof ConfidenceCoefficients)[];

/** A stored translation has 1, which no guess may reach. */
const MAX_CONFIDENCE = 0.99;
const [GRAM, MAX_FAULTS] = [4, 8];
/** A rival counts in proportion to exp(SHARPNESS × score). */
const SHARPNESS = 0.3;

function gramsOf(text: string): Set<string> {
  const grams = new Set<string>();
  for (let at = 0, padded = ` ${text} `; at === 0 || at + GRAM <= padded.length; at++)
    grams.add(padded.slice(at, at + GRAM));
  return grams;
}

export interface Rival {
  text: string;
  score: number;
}

/** The mean Dice coefficient of a text's runs of characters with those of its `rivals`, which come best first. */
function overlap(text: string, rivals: Rival[]): number {
  const own = gramsOf(text);
  const odds = rivals.map(({ score }) => Math.exp(SHARPNESS * (score - rivals[0].score)));
  const shares = rivals.map((rival) => {
    const other = gramsOf(rival.text);
    let shared = 0;
    for (const gram of other) shared += +own.has(gram);
    return (2 * shared) / (own.size + other.size);
  });
  return rivals.length === 0 ? 0.5 : dot(odds, shares) / sum(odds);
}

export interface Evidence {
  found: Found;
  /** The words of each, with spaces between. */
  text: string;
  source: string;
  suggestions: Rival[];
  /** The pieces of the candidate, and of all that the search found. */
  pieces: string;
  beam: Rival[];
  /** What the checks' findings cost. */
  faults: number;
}

/** In the order of `CONFIDENCE_FEATURES`. */
export function featuresOf({ found, text, source, suggestions, pieces, beam, faults }: Evidence): number[] {
  const [total, { length }] = [sum(found.logProbabilities), found.logProbabilities];
  const features: ConfidenceCoefficients = {
    bias: 1,
    meanLogProbability: total / length,
    probability: Math.exp(total),
    guidance: found.guidance / length,
    agreement: overlap(text, suggestions),
    consensus: overlap(pieces, beam),
    kept: overlap(text, [{ text: source, score: 0 }]),
    length: Math.log(length),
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
