import { SENTENCE_START } from '../../platform/collections/vocabulary.js';
import type { NgramTable } from './language-model.js';
import { type NgramCounts, ROOT, unigramOf } from './ngram-counts.js';

/** The customary stand-in for the logarithm of zero. */
export const NEVER = -99;

/**
 * Puts an interpolated model in back-off form:  Pr(w | h) = own(h w) + rest(h) Pr(w | h'),  ending in the uniform
 * distribution. For each context `weigh` fills in `own` for the extensions and returns `rest`.
 */
export function interpolate(
  counts: NgramCounts,
  weigh: (context: number, order: number, own: Float64Array) => number,
): NgramTable {
  const { firstChild, suffix, orderStarts } = counts;
  const nodes = counts.word.length;
  const probability = new Float64Array(nodes);
  const log10Probability = new Float32Array(nodes);
  const log10Backoff = new Float32Array(nodes);
  probability[ROOT] = 1 / (firstChild[ROOT + 1] - firstChild[ROOT] - 1);
  for (let order = 1; order < orderStarts.length - 1; order++) {
    for (let context = orderStarts[order - 1]; context < orderStarts[order]; context++) {
      if (firstChild[context] === firstChild[context + 1]) continue;
      const rest = weigh(context, order, probability);
      log10Backoff[context] = Math.log10(rest);
      for (let node = firstChild[context]; node < firstChild[context + 1]; node++) {
        probability[node] += rest * probability[suffix[node]];
        log10Probability[node] = Math.log10(probability[node]);
      }
    }
  }
  log10Probability[unigramOf(SENTENCE_START)] = NEVER;
  return {
    context: counts.context.subarray(1),
    word: counts.word.subarray(1),
    log10Probability: log10Probability.subarray(1),
    log10Backoff: log10Backoff.subarray(1),
  };
}
