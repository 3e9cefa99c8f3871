/**
 * The tuning objective (Rosti et al. 2011): log BLEU of the n-gram statistics expected under
 * Pr(candidate) ∝ exp(weights · features). It is smooth, so it has none of the luck of a search over BLEU itself.
 */
import { BLEU_ORDER, BLEU_STATISTICS } from '../evaluation/metrics/bleu.js';

/** One sentence's candidates, row by row. */
export interface CandidateList {
  features: Float64Array;
  statistics: Float64Array;
}

/** The brevity penalty's corner is rounded over about this share of the length. */
const CORNER = 0.005;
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
    shares[row] = Math.exp(shares[row] - best);
    total += shares[row];
  }
  for (let row = 0; row < shares.length; row++) shares[row] /= total;
  return shares;
}

/** Candidates less likely than this add nothing that could matter. */
const NEGLIGIBLE = 1e-9;

/** Returns the objective and writes its gradient. */
export function expectedLogBleu(lists: CandidateList[], weights: Float64Array, gradient: Float64Array): number {
  const width = weights.length;
  const allShares = lists.map((list) => probabilities(list, weights));
  const sums = new Float64Array(BLEU_STATISTICS);
  for (const [index, { statistics }] of lists.entries()) {
    const shares = allShares[index];
    for (let row = 0; row < shares.length; row++) {
      if (shares[row] < NEGLIGIBLE) continue;
      for (let at = 0; at < BLEU_STATISTICS; at++) sums[at] += shares[row] * statistics[row * BLEU_STATISTICS + at];
    }
  }
  const { value, slopes } = logBleu(sums);
  gradient.fill(0);
  for (const [index, { features, statistics }] of lists.entries()) {
    const shares = allShares[index];
    const merits = new Float64Array(shares.length);
    let mean = 0;
    for (let row = 0; row < shares.length; row++) {
      if (shares[row] < NEGLIGIBLE) continue;
      for (let at = 0; at < BLEU_STATISTICS; at++) merits[row] += slopes[at] * statistics[row * BLEU_STATISTICS + at];
      mean += shares[row] * merits[row];
    }
    for (let row = 0; row < shares.length; row++) {
      if (shares[row] < NEGLIGIBLE) continue;
      const pull = shares[row] * (merits[row] - mean);
      for (let at = 0; at < width; at++) gradient[at] += pull * features[row * width + at];
    }
  }
  return value;
}
