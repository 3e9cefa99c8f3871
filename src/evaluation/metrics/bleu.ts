/**
 * BLEU (Papineni et al. 2002): 100 * min(1, exp(1 - r / c)) * (p1 p2 p3 p4)^(1/4), where c is the output's length,
 * r the references', and pn the share of the output's n-grams that are matched, all summed over the corpus.
 */
import { NgramMatcher } from './ngram-matcher.js';

export const BLEU_ORDER = 4;

/** The size of one sentence's statistics: [output length, closest reference length, matches 1..4, totals 1..4]. */
export const BLEU_STATISTICS = 10;

const OUTPUT_LENGTH = 0;
const REFERENCE_LENGTH = 1;
const MATCHES = 2;
const TOTALS = MATCHES + BLEU_ORDER;

/** The reference length closest to the output's. Of two that are equally close, the shorter counts. */
function closestLength(lengths: number[], outputLength: number): number {
  let closest = lengths[0] ?? 0;
  for (const length of lengths) {
    const gain = Math.abs(closest - outputLength) - Math.abs(length - outputLength);
    if (gain > 0 || (gain === 0 && length < closest)) closest = length;
  }
  return closest;
}

/** Indexes one sentence's references once, to give the statistics of many candidate outputs. */
export function createBleuScorer<T extends string | number>(
  references: ArrayLike<T>[],
): (output: ArrayLike<T>) => number[] {
  const matcher = new NgramMatcher(references, BLEU_ORDER);
  const lengths = references.map((reference) => reference.length);
  return (output: ArrayLike<T>): number[] => {
    const statistics = new Array<number>(BLEU_STATISTICS).fill(0);
    statistics[OUTPUT_LENGTH] = output.length;
    statistics[REFERENCE_LENGTH] = closestLength(lengths, output.length);
    matcher.countMatches(output, statistics, MATCHES);
    for (let n = 0; n < BLEU_ORDER; n++) statistics[TOTALS + n] = Math.max(0, output.length - n);
    return statistics;
  };
}

export function bleuStatistics<T extends string | number>(output: ArrayLike<T>, references: ArrayLike<T>[]): number[] {
  return createBleuScorer(references)(output);
}

/**
 * BLEU from 0 to 100, from statistics summed over sentences. Smoothing is NIST's, which is sacreBLEU's default:
 * the k-th n-gram length without any match counts 1 / 2^k of a match.
 */
export function bleuFromStatistics(sums: ArrayLike<number>): number {
  return lacksLongestNgrams(sums) ? 0 : bleuUpTo(BLEU_ORDER, sums);
}

/** The BLEU of one sentence, which leaves out n-grams longer than the output: sacreBLEU's effective order. */
export function sentenceBleu(statistics: ArrayLike<number>): number {
  return bleuUpTo(Math.min(BLEU_ORDER, statistics[OUTPUT_LENGTH]), statistics);
}

function bleuUpTo(order: number, sums: ArrayLike<number>): number {
  if (sums[MATCHES] === 0) return 0;
  let precisionProduct = 1;
  let smoothedMatches = 1;
  for (let n = 0; n < order; n++) {
    if (sums[MATCHES + n] === 0) smoothedMatches /= 2;
    precisionProduct *= (sums[MATCHES + n] || smoothedMatches) / sums[TOTALS + n];
  }
  const brevityPenalty = Math.min(1, Math.exp(1 - sums[REFERENCE_LENGTH] / sums[OUTPUT_LENGTH]));
  return 100 * brevityPenalty * precisionProduct ** (1 / order);
}

/** Whether every output is under four tokens, which makes BLEU 0 however good the output is. */
export function lacksLongestNgrams(sums: ArrayLike<number>): boolean {
  return sums[TOTALS + BLEU_ORDER - 1] === 0;
}
