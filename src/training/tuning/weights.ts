/** Tunes weights in rounds: translate the dev set, add the n-best lists to a pool, and fit the weights to the pool. */

import { BLEU_ORDER, BLEU_STATISTICS, bleuFromStatistics, createBleuScorer } from '../../evaluation/metrics/bleu.js';
import { createChrfScorer } from '../../evaluation/metrics/chrf.js';
import { dot, sum } from '../../platform/collections/sums.js';
import { minimize } from '../../platform/optimization/lbfgs.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Candidate } from '../../statistical/decoder/sentence-decoder.js';
import { type CandidateList, expectedLogBleu, statisticsSize } from './expected-bleu.js';

const ROUNDS = 5;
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
  const fingerprints = ({ features }: CandidateList): number[] =>
    Array.from({ length: features.length / width }, (_, row) =>
      Math.fround(dot(probe, features.subarray(row * width, (row + 1) * width))),
    );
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
 * `anchor`. The result is scaled to give the language model, the first feature, weight 1, as the beams assume.
 */
async function fitWeights(
  pool: CandidateList[],
  start: number[],
  anchor: number[],
  unused: number[],
  chrfShare: number,
): Promise<number[]> {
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
    return loss;
  };
  const fitted = await minimize(objective, start, 40, 0.01);
  const scale = Math.max(fitted[0], 0.1);
  return Array.from(fitted, (weight) => Number((weight / scale).toFixed(4)));
}

/**
 * Returns the weights whose translations scored best, or a mean if chrF has a share. `translate` gives each dev sentence's list, best first. The
 * weights at the indexes `unused` are held at 0, and the others stay at or above `least`.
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
  let weights = anchor;
  const fitted: number[][] = [];
  let best = { weights, bleu: -1 };
  for (let round = 1; round <= ROUNDS; round++) {
    const lists = await translate(weights, `Tuning, round ${round}`);
    const sums = sumsOfBest(lists, statisticsSize(chrfShare));
    const bleu = bleuFromStatistics(sums);
    reporter.info(`Tuning, round ${round}: BLEU ${bleu.toFixed(2)} on lower-case tokens`);
    if (bleu > best.bleu) best = { weights, bleu };
    if (round === ROUNDS && chrfShare === 0) return best.weights;
    pool = round === 1 ? lists : pool.map((list, index) => mergeLists(list, lists[index], start.length));
    weights = bound(await fitWeights(pool, weights, anchor, unused, chrfShare));
    fitted.push(weights);
  }
  // On short strings the best round is mostly luck, and the mean of the later fits is steadier.
  const later = fitted.slice(1);
  return start.map((_, at) => Number((sum(later.map((each) => each[at])) / later.length).toFixed(4)));
}
