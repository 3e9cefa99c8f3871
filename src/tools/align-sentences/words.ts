/** Scores a group by Model 1 against the words' plain frequencies, averaged over the two directions. */
import { sentenceAt, sentenceLength } from '../../text/packed-text.js';
import { type Band, rowStarts, transposed } from './band.js';
import type { Predictions } from './lexicon.js';
import { type GroupScorer, MAX_GROUP } from './search.js';

/** The share of a translation's words that owe nothing to any word of the original. */
const FREE_WORDS = 0.3;
/** One logarithm serves for the product of this many ratios, which can't overflow. */
const WORDS_PER_PRODUCT = 24;

/** The summed predictions of each of the last few given sentences. */
class RecentSentences {
  /** By age, the latest first; then by predicted term. */
  private readonly sums: Float32Array[];
  /** For the last 1, 2, ... sentences together: a word's ratio is `floor + weight * sum`. */
  private readonly floors = new Float64Array(MAX_GROUP);
  private readonly weights = new Float64Array(MAX_GROUP);
  private readonly products = new Float64Array(MAX_GROUP);
  private readonly held: { sentence: number; rest: number }[] = [];

  constructor(private readonly predictions: Predictions) {
    this.sums = Array.from({ length: MAX_GROUP }, () => new Float32Array(predictions.predictedSize));
  }

  push(sentence: number): void {
    const { given, starts, terms, ratios, rest } = this.predictions;
    const sums = this.sums.pop() as Float32Array;
    this.sums.unshift(sums);
    for (const oldest of this.held.splice(MAX_GROUP - 1)) {
      for (const word of sentenceAt(given, oldest.sentence)) {
        for (let at = starts[word]; at < starts[word + 1]; at++) sums[terms[at]] = 0;
      }
    }
    const latest = { sentence, rest: 0 };
    for (const word of sentenceAt(given, sentence)) {
      latest.rest += rest[word];
      for (let at = starts[word]; at < starts[word + 1]; at++) sums[terms[at]] += ratios[at];
    }
    this.held.unshift(latest);
    for (let age = 0, length = 0, rests = 0; age < this.held.length; age++) {
      length += sentenceLength(given, this.held[age].sentence);
      rests += this.held[age].rest;
      this.weights[age] = (1 - FREE_WORDS) / Math.max(1, length);
      this.floors[age] = FREE_WORDS + this.weights[age] * rests;
    }
  }

  /** Adds the log ratio of a predicted sentence, given the last 1, 2, ... sentences, to the scores from `first` on. */
  score(sentence: number, scores: Float32Array, first: number): void {
    const { sums, floors, weights, products } = this;
    const { words, offsets } = this.predictions.predicted;
    const ages = this.held.length;
    for (let from = offsets[sentence]; from < offsets[sentence + 1]; from += WORDS_PER_PRODUCT) {
      for (let age = 0; age < ages; age++) products[age] = 1;
      for (let at = from, to = Math.min(from + WORDS_PER_PRODUCT, offsets[sentence + 1]); at < to; at++) {
        for (let age = 0, sum = 0; age < ages; age++) {
          sum += sums[age][words[at]];
          products[age] *= floors[age] + weights[age] * sum;
        }
      }
      for (let age = 0; age < ages; age++) scores[first + age] += Math.log(products[age]);
    }
  }
}

/** Scores groups in one direction. Predicted sentences are independent, so each is scored once for all its groups. */
function directionScorer(predictions: Predictions, band: Band): GroupScorer {
  const { start, low, high } = band;
  const starts = rowStarts(band, MAX_GROUP);
  const scores = new Float32Array(MAX_GROUP * starts[low.length]);
  const placeOf = (row: number, sentence: number): number =>
    MAX_GROUP * (starts[row] + MAX_GROUP + sentence - low[row]);
  const recent = new RecentSentences(predictions);
  for (let row = 1; row < low.length; row++) {
    recent.push(start[0] + row - 1);
    const first = Math.max(low[Math.max(0, row - MAX_GROUP)], low[row] - MAX_GROUP);
    for (let sentence = first; sentence < high[row]; sentence++) recent.score(sentence, scores, placeOf(row, sentence));
  }
  return (givenEnd: number, predictedEnd: number, givenCount: number, predictedCount: number): number => {
    const end = placeOf(givenEnd - start[0], predictedEnd) + givenCount - 1;
    let total = 0;
    for (let back = 1; back <= predictedCount; back++) total += scores[end - MAX_GROUP * back];
    return total;
  };
}

export function wordScorer([fromSource, fromTarget]: Predictions[], band: Band): GroupScorer {
  const forward = directionScorer(fromSource, band);
  const backward = directionScorer(fromTarget, transposed(band));
  return (source: number, target: number, sources: number, targets: number): number =>
    (forward(source, target, sources, targets) + backward(target, source, targets, sources)) / 2;
}
