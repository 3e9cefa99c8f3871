/**
 * chrF (Popović 2015): an F-score of character n-grams, with precision and recall each averaged over the lengths that
 * both sides have. chrF++ (Popović 2017) adds words and pairs of words as two more lengths.
 */
import { NgramMatcher } from './ngram-matcher.js';
import { splitAtSpaces } from './spaces.js';
import { splitCharacters } from './tokenizers.js';

export const CHARACTER_ORDER = 6;
/** Recall counts twice as much as precision. */
const BETA_SQUARED = 4;
/** Per n-gram length: [output n-grams, reference n-grams, matches]. */
const FIELDS = 3;

const PUNCTUATION = /[!-/:-@[-`{-~]/;

export const chrfStatisticsSize = (wordOrder: number): number => FIELDS * (CHARACTER_ORDER + wordOrder);

/** The words for chrF++. At most one ASCII mark is split from a word: its last character, or else its first. */
function splitWords(sentence: string): string[] {
  return splitAtSpaces(sentence).flatMap((word) => {
    if (word.length === 1) return word;
    if (PUNCTUATION.test(word.slice(-1))) return [word.slice(0, -1), word.slice(-1)];
    return PUNCTUATION.test(word[0]) ? [word[0], word.slice(1)] : word;
  });
}

function ngramStatistics(
  output: string[],
  reference: string[],
  order: number,
  matcher = new NgramMatcher([reference], order),
): number[] {
  const matches = new Array<number>(order).fill(0);
  matcher.countMatches(output, matches, 0);
  // The output's n-grams don't count against it where the reference is too short to have any.
  const statistics: number[] = [];
  for (let n = 0; n < order; n++) {
    if (reference.length > n) statistics.push(Math.max(0, output.length - n), reference.length - n, matches[n]);
    else statistics.push(0, 0, 0);
  }
  return statistics;
}

/** Indexes a reference once, to give the statistics of many outputs. */
export function createChrfScorer(reference: string): (output: string) => number[] {
  const characters = splitCharacters(reference);
  const matcher = new NgramMatcher([characters], CHARACTER_ORDER);
  return (output) => ngramStatistics(splitCharacters(output), characters, CHARACTER_ORDER, matcher);
}

/** The statistics against the first of the references that score best. */
export function chrfStatistics(output: string, references: string[], wordOrder: number): number[] {
  const characters = splitCharacters(output);
  const candidates = references.map((reference) => [
    ...ngramStatistics(characters, splitCharacters(reference), CHARACTER_ORDER),
    ...(wordOrder > 0 ? ngramStatistics(splitWords(output), splitWords(reference), wordOrder) : []),
  ]);
  return candidates.reduce((best, next) => (chrfFromStatistics(next) > chrfFromStatistics(best) ? next : best));
}

/** chrF from 0 to 100, from statistics summed over sentences. */
export function chrfFromStatistics(sums: ArrayLike<number>): number {
  let precision = 0;
  let recall = 0;
  let orders = 0;
  for (let i = 0; i < sums.length; i += FIELDS) {
    if (sums[i] === 0 || sums[i + 1] === 0) continue;
    precision += sums[i + 2] / sums[i];
    recall += sums[i + 2] / sums[i + 1];
    orders++;
  }
  if (precision === 0) return 0;
  precision /= orders;
  recall /= orders;
  return 100 * (((1 + BETA_SQUARED) * precision * recall) / (BETA_SQUARED * precision + recall));
}
