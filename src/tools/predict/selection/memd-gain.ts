/**
 * Foster 2000, section 3.2: what one feature alone adds to the log-likelihood of the trigram q,
 *
 *   max over α of   α × (times it fires) - Σ log(1 + q(w | h) (exp(α) - 1)),
 *
 * summed over the positions of the pairs that have its source word. One pass gathers a histogram of q for each feature,
 * and α is then found on that. A sentence enters as a number of equal values with the same sum and sum of squares.
 */
import type { Reporter } from '../../../platform/reporter.js';
import type { WordPairs } from '../../../statistical/translation-model/word-pairs.js';
import { type Bitext, sentenceAt } from '../../../text/packed-text.js';
import type { Fold } from '../folds.js';
import { ActiveFeatures } from '../memd/model.js';

/** Each bin's values are a quarter of the last one's. */
const BINS = 12;
const MAX_WEIGHT = 20;
const BISECTIONS = 16;

const binOf = (probability: number): number => Math.min(BINS - 1, Math.clz32(probability * 2 ** 31) >> 1);

/** `histogram` has two numbers for each bin: its positions, and the sum of their probabilities. */
function bestGain(fired: number, histogram: Float64Array): number {
  let [low, high] = [-MAX_WEIGHT, MAX_WEIGHT];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    const factor = Math.exp(middle);
    let expected = 0;
    for (let at = 0; at < histogram.length; at += 2) {
      if (histogram[at] === 0) continue;
      expected += (histogram[at + 1] * factor) / (1 + Math.min(1, histogram[at + 1] / histogram[at]) * (factor - 1));
    }
    if (expected < fired) low = middle;
    else high = middle;
  }
  let gain = low * fired;
  for (let at = 0; at < histogram.length; at += 2) {
    if (histogram[at] === 0) continue;
    gain -= histogram[at] * Math.log1p(Math.min(1, histogram[at + 1] / histogram[at]) * Math.expm1(low));
  }
  return gain;
}

/** The gain of each slot of `candidates`, in nats over the folds' pairs. */
export function memdGains(bitext: Bitext, folds: Fold[], candidates: WordPairs, reporter: Reporter): Float64Array {
  const { targets, targetSize } = candidates;
  const active = new ActiveFeatures(candidates);
  const { reference, placeOf, slots } = active;
  const [fired, noWeights] = [new Float64Array(targets.length), new Float64Array(targets.length)];
  const histograms = new Float64Array(2 * BINS * targets.length);
  const [sums, squares, occurrences] = [0, 1, 2].map(() => new Float64Array(targetSize));
  const addPair = (pair: number, { trigram }: Fold): void => {
    const target = sentenceAt(bitext.target, pair);
    active.load(sentenceAt(bitext.source, pair), noWeights);
    const { size } = active;
    for (const values of [sums, squares, occurrences]) values.fill(0, 0, size);
    for (const word of target) if (placeOf[word] >= 0) occurrences[placeOf[word]]++;
    for (let length = 0; length <= target.length; length++) {
      trigram.fill(target, length, active, reference);
      for (let place = 0; place < size; place++) {
        sums[place] += reference[place];
        squares[place] += reference[place] * reference[place];
      }
    }
    for (let index = 0; index < slots.length; index++) {
      const slot = slots.values[index];
      const place = placeOf[targets[slot]];
      const typical = squares[place] / sums[place];
      const at = 2 * (BINS * slot + binOf(typical));
      histograms[at] += sums[place] / typical;
      histograms[at + 1] += sums[place];
      fired[slot] += occurrences[place];
    }
  };
  for (const [index, fold] of folds.entries()) {
    for (const pair of fold.pairs) addPair(pair, fold);
    reporter.progress('MEMD gains', index + 1, folds.length);
  }
  return fired.map((times, slot) => bestGain(times, histograms.subarray(2 * BINS * slot, 2 * BINS * (slot + 1))));
}
