/** Tunes weights in rounds: translate the dev set, add the n-best lists to a pool, and fit the weights to the pool. */

import { BLEU_ORDER, BLEU_STATISTICS, bleuFromStatistics, createBleuScorer } from '../../evaluation/metrics/bleu.js';
import { createChrfScorer } from '../../evaluation/metrics/chrf.js';
import { solverOf } from '../../platform/optimization/cholesky.js';
import { minimize } from '../../platform/optimization/lbfgs.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Candidate } from '../../statistical/decoder/sentence-decoder.js';
import { type CandidateList, expectedLogBleu, featureCovariance, statisticsSize } from './expected-bleu.js';

/** The lists of two rounds are too few to show that nothing is left to gain. */
const [MIN_ROUNDS, MAX_ROUNDS] = [3, 5];
/** The gain in log BLEU that is worth another round: about 0.1 BLEU. */
const MIN_GAIN = 0.003;
/** A rough ratio, which affects only how soon a fit ends. */
const CURVATURE_PER_COVARIANCE = 0.03;
export const CANDIDATES_PER_ROUND = 100;
/** The pull towards the starting weights, in sentences' worth of evidence. It steadies small dev sets. */
const PRIOR_STRENGTH = 2;
const SCALE_PRIOR_STRENGTH = 10;

/** Under this share of short references, BLEU sees enough. */
const MIN_SHORT_SHARE = 0.15;
const MAX_CHRF_SHARE = 0.75;

/** How much chrF counts in tuning: the more references are too short for BLEU's longest n-grams, the more. */
export function chrfShareFor(references: ArrayLike<unknown>[]): number {
  const short = references.filter(({ length }) => length < BLEU_ORDER).length / references.length;
  return short < MIN_SHORT_SHARE ? 0 : Math.min(MAX_CHRF_SHARE, 3 * short);
}

/**
 * `copies` gives a token for each source position, so that a copied word can match the reference. With `spell`, which
 * gives a token's text, the statistics of chrF are added.
 */
export function scoreCandidates(
  candidates: Candidate[],
  copies: number[],
  reference: number[],
  spell?: (token: number) => string,
): CandidateList {
  const statisticsOf = createBleuScorer([reference]);
  const chrfOf = spell && createChrfScorer(reference.map(spell).join(''));
  const [width, size] = [candidates[0].features.length, statisticsSize(spell ? 1 : 0)];
  const features = new Float64Array(candidates.length * width);
  const statistics = new Float64Array(candidates.length * size);
  for (const [row, candidate] of candidates.entries()) {
    const words = candidate.words.map((word, at) => copies[candidate.copiedFrom[at]] ?? word);
    features.set(candidate.features, row * width);
    statistics.set(statisticsOf(words), row * size);
    if (chrfOf) statistics.set(chrfOf(words.map(spell).join('')), row * size + BLEU_STATISTICS);
  }
  return { features, statistics };
}

/** A candidate found twice would count double, so those with the features of an earlier one are left out. */
function mergeLists(old: CandidateList, found: CandidateList, width: number): CandidateList {
  const probe = Array.from({ length: width }, (_, at) => Math.sqrt(at + 2));
  const fingerprints = ({ features }: CandidateList): number[] => {
    const all: number[] = [];
    for (let from = 0; from < features.length; from += width) {
      let total = 0;
      for (let at = 0; at < width; at++) total += probe[at] * features[from + at];
      all.push(Math.fround(total));
    }
    return all;
  };
  const seen = new Set(fingerprints(old));
  const fresh = fingerprints(found).flatMap((fingerprint, row) => (seen.has(fingerprint) ? [] : [row]));
  const append = (before: Float64Array, rows: Float64Array, size: number): Float64Array => {
    const all = new Float64Array(before.length + fresh.length * size);
    all.set(before);
    for (const [at, row] of fresh.entries())
      all.set(rows.subarray(row * size, (row + 1) * size), before.length + at * size);
    return all;
  };
  return {
    features: append(old.features, found.features, width),
    statistics: append(old.statistics, found.statistics, (found.statistics.length * width) / found.features.length),
  };
}

function sumsOfBest(lists: CandidateList[], size: number): Float64Array {
  const sums = new Float64Array(size);
  for (const { statistics } of lists) for (let at = 0; at < size; at++) sums[at] += statistics[at];
  return sums;
}

/**
 * The size of the weights sets how sharp the distribution is, and is nearly free; their direction is pulled towards
 * `anchor`. `gain` is what the fit adds to the log of the expected quality.
 */
async function fitWeights(
  pool: CandidateList[],
  start: number[],
  anchor: number[],
  unused: number[],
  chrfShare: number,
): Promise<{ fitted: number[]; gain: number }> {
  const losses: number[] = [];
  const objective = (weights: Float64Array, gradient: Float64Array): number => {
    let loss = -pool.length * expectedLogBleu(pool, weights, gradient, chrfShare);
    for (let at = 0; at < weights.length; at++) gradient[at] *= -pool.length;
    for (let at = 0; at < weights.length; at++) {
      const share = at === 0 ? 0 : anchor[at];
      const offset = at === 0 ? weights[0] - 1 : weights[at] - weights[0] * share;
      const strength = at === 0 ? SCALE_PRIOR_STRENGTH : PRIOR_STRENGTH;
      loss += (strength * offset ** 2) / 2;
      gradient[at] += strength * offset;
      gradient[0] -= strength * offset * share;
    }
    for (const at of unused) gradient[at] = 0;
    losses.push(loss);
    return loss;
  };
  const width = start.length;
  const isUnused = (cell: number): boolean =>
    unused.includes(cell % width) || unused.includes(Math.floor(cell / width));
  const curvature = featureCovariance(pool, Float64Array.from(start)).map((value, cell) =>
    isUnused(cell) ? 0 : CURVATURE_PER_COVARIANCE * value,
  );
  for (let at = 0; at < width; at++) {
    curvature[at * width + at] += at === 0 ? SCALE_PRIOR_STRENGTH : PRIOR_STRENGTH;
    if (at === 0) continue;
    curvature[0] += PRIOR_STRENGTH * anchor[at] ** 2;
    curvature[at * width] -= PRIOR_STRENGTH * anchor[at];
  }
  const fitted = await minimize(objective, start, 40, 0.01, solverOf(curvature, width));
  return { fitted: Array.from(fitted), gain: (losses[0] - Math.min(...losses)) / pool.length };
}

/**
 * Returns the weights once a round gains next to nothing, or else those whose translations scored best. `translate`
 * gives each dev sentence's list, best first. The weights at the indexes `unused` are held at 0, and the others stay at
 * or above `least`. The language model, the first feature, has weight 1, as the beams assume.
 */
export async function tuneWeights(
  start: number[],
  translate: (weights: number[], label: string) => Promise<CandidateList[]>,
  reporter: Reporter,
  unused: number[] = [],
  least: number[] = [],
  chrfShare = 0,
): Promise<number[]> {
  let pool: CandidateList[] = [];
  const bound = (all: number[]): number[] =>
    all.map((weight, at) => (unused.includes(at) ? 0 : Math.max(weight, least[at] ?? -Infinity)));
  const anchor = bound(start);
  let [weights, unscaled] = [anchor, anchor];
  let best = { weights, bleu: -1 };
  for (let round = 1; ; round++) {
    const lists = await translate(weights, `Tuning, round ${round}`);
    const bleu = bleuFromStatistics(sumsOfBest(lists, statisticsSize(chrfShare)));
    reporter.info(`Tuning, round ${round}: BLEU ${bleu.toFixed(2)} on lower-case tokens`);
    if (bleu > best.bleu) best = { weights, bleu };
    // On short strings the round with the best BLEU is mostly luck.
    if (round === MAX_ROUNDS) return chrfShare === 0 ? best.weights : weights;
    pool = round === 1 ? lists : pool.map((list, index) => mergeLists(list, lists[index], start.length));
    const { fitted, gain } = await fitWeights(pool, unscaled, anchor, unused, chrfShare);
    const scale = Math.max(fitted[0], 0.1);
    unscaled = fitted;
    weights = bound(fitted.map((weight) => Number((weight / scale).toFixed(4))));
    if (round >= MIN_ROUNDS && gain < MIN_GAIN) return weights;
  }
}
