/**
 * Jelinek-Mercer smoothing (Jelinek and Mercer 1980):
 *
 * Pr(w | h) = λ(h) count(h w) / count(h) + (1 - λ(h)) Pr(w | h')
 *
 * Histories share a weight λ by bucket, and the weights are fitted by EM on held-out sentences. A bucket is a range of
 * history counts, subdivided by how many different words followed: ten occurrences of one word deserve more trust than
 * one each of ten.
 */

import { SENTENCE_END, SENTENCE_START } from '../../platform/collections/vocabulary.js';
import { filterSentences, type Sentences, sentenceAt, sentenceCount } from '../../text/packed-text.js';
import { interpolate } from './interpolation.js';
import type { NgramTable } from './language-model.js';
import { countNgrams, findNgram, type NgramCounts, ROOT, unigramOf } from './ngram-counts.js';

const COUNT_BUCKETS = 16;
const SPREAD_BUCKETS = 12;
const HELD_OUT_EVERY = 10;
const MAX_HELD_OUT = 20_000;
const ITERATIONS = 20;
/** The weight, in held-out words, of the Witten-Bell prior on λ. Small texts rely on it. */
const PRIOR_STRENGTH = 5;

function historyCount({ firstChild, count }: NgramCounts, context: number): number {
  let total = 0;
  for (let node = firstChild[context]; node < firstChild[context + 1]; node++) total += count[node];
  return total;
}

const followers = ({ firstChild }: NgramCounts, context: number): number =>
  firstChild[context + 1] - firstChild[context];

function bucketOf(order: number, total: number, distinct: number): number {
  const byCount = Math.min(COUNT_BUCKETS - 1, Math.ceil(Math.log2(total)));
  const bySpread = Math.min(SPREAD_BUCKETS - 1, Math.max(0, Math.ceil(2 * Math.log2(total / distinct))));
  return ((order - 1) * COUNT_BUCKETS + byCount) * SPREAD_BUCKETS + bySpread;
}

/** For each held-out word, `order` values from the unigram up. The bucket of an unseen history is -1. */
export interface HeldOutEvents {
  order: number;
  uniform: number;
  bucket: Int32Array;
  frequency: Float64Array;
}

function heldOutEvents(counts: NgramCounts, heldOut: Sentences, vocabularySize: number, order: number): HeldOutEvents {
  const size = order * (heldOut.words.length + sentenceCount(heldOut));
  const bucket = new Int32Array(size).fill(-1);
  const frequency = new Float64Array(size);
  const totals = new Int32Array(counts.orderStarts[order]).map((_, context) => historyCount(counts, context));
  const histories = new Int32Array(order + 1);
  for (let index = 0, event = 0; index < sentenceCount(heldOut); index++) {
    histories.fill(-1).set([ROOT, unigramOf(SENTENCE_START)]);
    for (const word of [...sentenceAt(heldOut, index), SENTENCE_END]) {
      for (let n = order; n >= 1; n--) {
        const history = histories[n - 1];
        histories[n] = history < 0 ? -1 : findNgram(counts, history, word);
        if (history < 0 || totals[history] === 0) continue;
        bucket[event + n - 1] = bucketOf(n, totals[history], followers(counts, history));
        if (histories[n] >= 0) frequency[event + n - 1] = counts.count[histories[n]] / totals[history];
      }
      event += order;
    }
  }
  return { order, uniform: 1 / (vocabularySize - 1), bucket, frequency };
}

export interface WeightCounts {
  /** By bucket: how often a word is expected to have come from that order, and to have had the chance. */
  chosen: Float64Array;
  reached: Float64Array;
  logLikelihood: number;
}

/** One EM step on `weights`, in place. The likelihood returned is that of the weights before. */
export function reestimateWeights(events: HeldOutEvents, weights: Float64Array): WeightCounts {
  const { order, bucket, frequency } = events;
  const chosen = new Float64Array(weights.length);
  const reached = new Float64Array(weights.length);
  const mixed = new Float64Array(order + 1).fill(events.uniform);
  let logLikelihood = 0;
  for (let event = 0; event < bucket.length; event += order) {
    for (let n = 0; n < order; n++) {
      const weight = bucket[event + n] < 0 ? 0 : weights[bucket[event + n]];
      mixed[n + 1] = weight * frequency[event + n] + (1 - weight) * mixed[n];
    }
    logLikelihood += Math.log(mixed[order]);
    for (let n = order - 1, share = 1 / mixed[order]; n >= 0; n--) {
      const at = bucket[event + n];
      if (at < 0) continue;
      reached[at] += share * mixed[n + 1];
      chosen[at] += share * weights[at] * frequency[event + n];
      share *= 1 - weights[at];
    }
  }
  for (let at = 0; at < weights.length; at++) if (reached[at] > 0) weights[at] = chosen[at] / reached[at];
  return { chosen, reached, logLikelihood };
}

function fitWeights(sentences: Sentences, vocabularySize: number, order: number): WeightCounts {
  const every = Math.max(HELD_OUT_EVERY, Math.ceil(sentenceCount(sentences) / MAX_HELD_OUT));
  const isHeldOut = (index: number): boolean => index % every === every - 1;
  const kept = filterSentences(sentences, (index) => !isHeldOut(index));
  const heldOut = filterSentences(sentences, isHeldOut);
  const events = heldOutEvents(countNgrams(kept, vocabularySize, order), heldOut, vocabularySize, order);
  const weights = new Float64Array(order * COUNT_BUCKETS * SPREAD_BUCKETS).fill(0.5);
  for (let iteration = 1; iteration < ITERATIONS; iteration++) reestimateWeights(events, weights);
  return reestimateWeights(events, weights);
}

/** The weights come from a held-out tenth; the frequencies then come from all the text. */
export function estimateJelinekMercer(sentences: Sentences, vocabularySize: number, order: number): NgramTable {
  const { chosen, reached } = fitWeights(sentences, vocabularySize, order);
  const counts = countNgrams(sentences, vocabularySize, order);
  return interpolate(counts, (context, n, own) => {
    const total = historyCount(counts, context);
    const distinct = followers(counts, context);
    const at = bucketOf(n, total, distinct);
    const weight = (chosen[at] + (PRIOR_STRENGTH * total) / (total + distinct)) / (reached[at] + PRIOR_STRENGTH);
    for (let node = counts.firstChild[context]; node < counts.firstChild[context + 1]; node++) {
      own[node] = (weight * counts.count[node]) / total;
    }
    return 1 - weight;
  });
}
