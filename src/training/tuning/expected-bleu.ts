/**
 * The tuning objective (Rosti et al. 2011): log BLEU of the n-gram statistics expected under
 * Pr(candidate) ∝ exp(weights · features). It is smooth, so it has none of the luck of a search over BLEU itself.
 * BLEU sees little of a string of two or three words, so log chrF can take a share of the objective.
 */

import { BLEU_ORDER, BLEU_STATISTICS } from '../../evaluation/metrics/bleu.js';
import { chrfFromStatistics, chrfStatisticsSize } from '../../evaluation/metrics/chrf.js';

/** One sentence's candidates, row by row. */
export interface CandidateList {
  features: Float64Array;
  /** Those of BLEU, and then those of chrF if it has a share. */
  statistics: Float64Array;
}

/** The brevity penalty's corner is rounded over about this share of the length. */
const CORNER = 0.005;
/** Candidates this far behind the best of their list add nothing that could matter. */
const LOG_NEGLIGIBLE = -14;
/** Keeps the logarithms finite when a small dev set has no match of some length. */
const EXTRA_MATCHES = 0.5;

/** Smoothed log BLEU, and its derivative by each statistic. */
function logBleu(sums: Float64Array): { value: number; slopes: Float64Array } {
  const slopes = new Float64Array(BLEU_STATISTICS);
  const [length, referenceLength] = sums;
  const shortfall = referenceLength / length - 1;
  let value = -(Math.max(shortfall, 0) + CORNER * Math.log1p(Math.exp(-Math.abs(shortfall) / CORNER)));
  const steepness = 1 / (1 + Math.exp(-shortfall / CORNER));
  slopes[0] = (steepness * referenceLength) / length ** 2;
  slopes[1] = -steepness / length;
  for (let at = 2; at < BLEU_STATISTICS; at++) {
    const sign = at < 2 + BLEU_ORDER ? 1 : -1;
    value += (sign * Math.log(sums[at] + EXTRA_MATCHES)) / BLEU_ORDER;
    slopes[at] = sign / (sums[at] + EXTRA_MATCHES) / BLEU_ORDER;
  }
  return { value, slopes };
}

/** Log chrF, and its derivative by each statistic, by finite differences. */
function logChrf(sums: Float64Array): { value: number; slopes: Float64Array } {
  const smoothed = sums.map((sum) => sum + EXTRA_MATCHES);
  const value = Math.log(chrfFromStatistics(smoothed));
  const slopes = smoothed.map(
    (sum, at) => (Math.log(chrfFromStatistics(smoothed.with(at, sum + STEP))) - value) / STEP,
  );
  return { value, slopes };
}

/** Log chrF moves about half as far as log BLEU for the same change in quality. */
const CHRF_SCALE = 2;
const STEP = 1e-5;

export const statisticsSize = (chrfShare: number): number =>
  BLEU_STATISTICS + (chrfShare > 0 ? chrfStatisticsSize(0) : 0);

function logQuality(sums: Float64Array, chrfShare: number): { value: number; slopes: Float64Array } {
  const bleu = logBleu(sums);
  if (chrfShare === 0) return bleu;
  const chrf = logChrf(sums.subarray(BLEU_STATISTICS));
  const [ofBleu, ofChrf] = [1 - chrfShare, CHRF_SCALE * chrfShare];
  return {
    value: ofBleu * bleu.value + ofChrf * chrf.value,
    slopes: Float64Array.of(
      ...bleu.slopes.map((slope) => ofBleu * slope),
      ...chrf.slopes.map((slope) => ofChrf * slope),
    ),
  };
}

function probabilities({ features }: CandidateList, weights: Float64Array): Float64Array {
  const width = weights.length;
  const shares = new Float64Array(features.length / width);
  let best = -Infinity;
  for (let row = 0; row < shares.length; row++) {
    let score = 0;
    for (let at = 0; at < width; at++) score += weights[at] * features[row * width + at];
    shares[row] = score;
    best = Math.max(best, score);
  }
  let total = 0;
  for (let row = 0; row < shares.length; row++) {
    shares[row] = shares[row] - best < LOG_NEGLIGIBLE ? 0 : Math.exp(shares[row] - best);
    total += shares[row];
  }
  for (let row = 0; row < shares.length; row++) shares[row] /= total;
  return shares;
}

/** Adds to `sums` each of the `rows` times its factor. */
function addRows(sums: Float64Array, rows: Float64Array, factors: Float64Array): void {
  const width = sums.length;
  for (let row = 0; row < factors.length; row++) {
    const factor = factors[row];
    if (factor !== 0) for (let at = 0, from = row * width; at < width; at++) sums[at] += factor * rows[from + at];
  }
}

/** Multiplies each share by how much better its candidate is than the list's mean. */
function weighByMerit(shares: Float64Array, statistics: Float64Array, slopes: Float64Array): void {
  const size = slopes.length;
  const merits = new Float64Array(shares.length);
  let mean = 0;
  for (let row = 0; row < shares.length; row++) {
    if (shares[row] === 0) continue;
    let merit = 0;
    for (let at = 0, from = row * size; at < size; at++) merit += slopes[at] * statistics[from + at];
    merits[row] = merit;
    mean += shares[row] * merit;
  }
  for (let row = 0; row < shares.length; row++) shares[row] *= merits[row] - mean;
}

/** Returns the objective and writes its gradient. */
export function expectedLogBleu(
  lists: CandidateList[],
  weights: Float64Array,
  gradient: Float64Array,
  chrfShare = 0,
): number {
  const shares = lists.map((list) => probabilities(list, weights));
  const sums = new Float64Array(statisticsSize(chrfShare));
  for (const [index, { statistics }] of lists.entries()) addRows(sums, statistics, shares[index]);
  const { value, slopes } = logQuality(sums, chrfShare);
  gradient.fill(0);
  for (const [index, { features, statistics }] of lists.entries()) {
    weighByMerit(shares[index], statistics, slopes);
    addRows(gradient, features, shares[index]);
  }
  return value;
}

/** Candidates with less of their list's probability are left out of the covariance, which need only be rough. */
const MIN_COVARIED_SHARE = 0.01;

/** The lower half of the features' covariance within each list, summed. The objective's curvature has much the same shape. */
export function featureCovariance(lists: CandidateList[], weights: Float64Array): Float64Array {
  const width = weights.length;
  const covariance = new Float64Array(width * width);
  const [mean, offsets] = [new Float64Array(width), new Float64Array(width)];
  for (const list of lists) {
    const shares = probabilities(list, weights);
    addRows(mean.fill(0), list.features, shares);
    for (let row = 0; row < shares.length; row++) {
      if (shares[row] < MIN_COVARIED_SHARE) continue;
      for (let at = 0; at < width; at++) {
        offsets[at] = list.features[row * width + at] - mean[at];
        const factor = shares[row] * offsets[at];
        if (factor !== 0)
          for (let other = 0; other <= at; other++) covariance[at * width + other] += factor * offsets[other];
      }
    }
  }
  return covariance;
}
