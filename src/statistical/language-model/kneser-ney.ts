/**
 * Interpolated modified Kneser-Ney (Chen and Goodman 1998):
 *
 *   Pr(w | h) = (a(h w) - D(a(h w))) / a(h) + rest(h) Pr(w | h')
 *
 * At the highest order and after the start of a sentence, `a` is the count; elsewhere it is the number of different
 * words seen before the n-gram. Each order has three discounts D, for an `a` of 1, 2, and 3 or more.
 */

import type { Sentences } from '../../text/packed-text.js';
import { sentenceCount, sentenceLength } from '../../text/packed-text.js';
import { interpolate } from './interpolation.js';
import type { NgramTable } from './language-model.js';
import { countNgrams, type NgramCounts, ROOT } from './ngram-counts.js';

/** The discounts for a text too small or repetitive to estimate them from. */
const FALLBACK_DISCOUNTS = [0, 0.5, 1, 1.5];
const EXPECTED_DISCOUNT = 0.8;

/** Continuation counts: all the occurrences of an n-gram after the same word count as one. */
function adjustedCounts({ count, suffix, orderStarts }: NgramCounts, order: number): Int32Array {
  const adjusted = count.slice();
  for (let node = orderStarts[2]; node < orderStarts[order + 1]; node++) adjusted[suffix[node]] -= count[node] - 1;
  return adjusted;
}

/** The discounts, by adjusted count up to 3. `singles` is the number of n-grams seen once and not listed. */
export function estimateDiscounts(adjusted: Int32Array, singles = 0): number[] {
  const types = [0, singles, 0, 0, 0];
  for (let node = 0; node < adjusted.length; node++) if (adjusted[node] < types.length) types[adjusted[node]]++;
  const ratio = types[1] / (types[1] + 2 * types[2]);
  const discounts = [1, 2, 3].map((count) => count - ((count + 1) * ratio * types[count + 1]) / types[count]);
  return discounts.every((discount, at) => discount > 0 && discount <= at + 1) ? [0, ...discounts] : FALLBACK_DISCOUNTS;
}

/** Keeps the rows for which `isKept` holds. The context of a kept row must be kept too. */
function keepRows(table: NgramTable, isKept: (node: number) => boolean): NgramTable {
  const { context, word, log10Probability, log10Backoff } = table;
  const renumbered = new Int32Array(word.length + 1).fill(ROOT);
  let kept = 0;
  for (let row = 0; row < word.length; row++) {
    if (!isKept(row + 1)) continue;
    context[kept] = renumbered[context[row]];
    word[kept] = word[row];
    log10Probability[kept] = log10Probability[row];
    log10Backoff[kept] = log10Backoff[row];
    renumbered[row + 1] = ++kept;
  }
  return {
    context: context.slice(0, kept),
    word: word.slice(0, kept),
    log10Probability: log10Probability.slice(0, kept),
    log10Backoff: log10Backoff.slice(0, kept),
  };
}

/** Which n-grams are left out of a model. Their probability goes to the back-off, so each distribution sums to 1. */
export interface Pruning {
  /** From this order up (3 or more), the n-grams that occur once. */
  singlesFrom: number;
  /** From order 2 up, those that add less than this to the log-likelihood of the text (Stolcke 1998). */
  minGain?: number;
  /** With `minGain`, the decimals that the logarithms keep. */
  decimals?: number;
}

/** Flags the n-grams that gain enough over their back-off, and the contexts of those. */
function worthKeeping(
  { count, suffix, context, orderStarts }: NgramCounts,
  { log10Probability, log10Backoff }: NgramTable,
  minGain: number,
): Uint8Array {
  const firstPruned = orderStarts[2] ?? count.length;
  const isKept = new Uint8Array(count.length).fill(1, 0, firstPruned);
  for (let node = count.length - 1; node >= firstPruned; node--) {
    const lead = log10Probability[node - 1] - log10Backoff[context[node] - 1] - log10Probability[suffix[node] - 1];
    // The count is discounted, since new text has an n-gram less often than the training text.
    if (isKept[node] || Math.LN10 * lead * (count[node] - EXPECTED_DISCOUNT) >= minGain)
      isKept[node] = isKept[context[node]] = 1;
  }
  return isKept;
}

export function estimateKneserNey(
  sentences: Sentences,
  vocabularySize: number,
  order: number,
  { singlesFrom, minGain, decimals }: Pruning = { singlesFrom: Infinity },
): NgramTable {
  const counts = countNgrams(sentences, vocabularySize, order, singlesFrom);
  const { orderStarts, firstChild, count } = counts;
  const adjusted = adjustedCounts(counts, order);
  const discounts = Array.from({ length: order }, (_, at) => {
    let singles = 0;
    if (at + 1 >= singlesFrom) {
      for (let index = 0; index < sentenceCount(sentences); index++)
        singles += Math.max(0, sentenceLength(sentences, index) + 2 - at);
      for (let node = orderStarts[at + 1]; node < orderStarts[at + 2]; node++) singles -= count[node];
    }
    return estimateDiscounts(adjusted.subarray(orderStarts[at + 1], orderStarts[at + 2]), singles);
  });
  const estimate = (isKept?: Uint8Array): NgramTable =>
    interpolate(counts, (context, n, own) => {
      let [singles, total] = [count[context], 0];
      for (let node = firstChild[context]; node < firstChild[context + 1]; node++) {
        total += adjusted[node];
        singles -= count[node];
      }
      let rest = n < singlesFrom ? 0 : singles;
      total += rest;
      for (let node = firstChild[context]; node < firstChild[context + 1]; node++) {
        const given = isKept?.[node] === 0 ? adjusted[node] : discounts[n - 1][Math.min(3, adjusted[node])];
        own[node] = (adjusted[node] - given) / total;
        rest += given;
      }
      return rest / total;
    });
  if (!minGain) return estimate();
  const isKept = worthKeeping(counts, estimate(), minGain);
  const table = keepRows(estimate(isKept), (node) => isKept[node] === 1);
  if (decimals === undefined) return table;
  const scale = 10 ** decimals;
  for (const column of [table.log10Probability, table.log10Backoff])
    for (let row = 0; row < column.length; row++) column[row] = Math.round(column[row] * scale) / scale;
  return table;
}
