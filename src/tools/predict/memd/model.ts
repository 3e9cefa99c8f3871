/**
 * Foster's (2000) maximum-entropy/minimum-divergence model, with a weight α for each chosen pair of words:
 *
 *   Pr(w | h, s) = q(w | h) exp(Σ_{v in s} α(v, w)) / Z(h, s)
 *
 * The factor is 1 for a word without a feature in this sentence, so Z needs the trigram q for the other words alone.
 */
import { IntList } from '../../../platform/collections/int-list.js';
import { SENTENCE_END } from '../../../platform/collections/vocabulary.js';
import type { WordPairs } from '../../../statistical/translation-model/word-pairs.js';
import type { Trigram, WordSet } from '../trigram.js';

/** A cap on Σ α, which keeps the factor finite for a source as long as a page. */
const MAX_EXPONENT = 200;

/** The features of one source sentence, and the set of their target words. */
export class ActiveFeatures implements WordSet {
  size = 0;
  readonly words: Int32Array;
  readonly placeOf: Int32Array;
  /** The slots of the features. */
  readonly slots = new IntList();
  /** By place: exp(Σ α), and q after the history last asked about. */
  readonly factor: Float64Array;
  readonly reference: Float64Array;

  constructor(readonly features: WordPairs) {
    this.words = new Int32Array(features.targetSize);
    this.placeOf = new Int32Array(features.targetSize).fill(-1);
    this.factor = new Float64Array(features.targetSize);
    this.reference = new Float64Array(features.targetSize);
  }

  load(source: ArrayLike<number>, weights: Float64Array): void {
    const { words, placeOf, slots, factor } = this;
    const { rowStarts, targets } = this.features;
    for (let place = 0; place < this.size; place++) placeOf[words[place]] = -1;
    let size = 0;
    slots.length = 0;
    for (const word of new Set(Array.from(source))) {
      for (let slot = rowStarts[word]; slot < rowStarts[word + 1]; slot++) {
        const target = targets[slot];
        if (placeOf[target] < 0) {
          words[size] = target;
          factor[size] = 0;
          placeOf[target] = size++;
        }
        factor[placeOf[target]] += weights[slot];
        slots.push(slot);
      }
    }
    for (let place = 0; place < size; place++) factor[place] = Math.exp(Math.min(MAX_EXPONENT, factor[place]));
    this.size = size;
  }

  factorOf(word: number): number {
    return this.placeOf[word] < 0 ? 1 : this.factor[this.placeOf[word]];
  }

  /** Z after the first `length` words of `target`. */
  normalizer(trigram: Trigram, target: ArrayLike<number>, length: number): number {
    const { size, factor, reference } = this;
    trigram.fill(target, length, this, reference);
    let covered = 0;
    let weighted = 0;
    for (let place = 0; place < size; place++) {
      covered += reference[place];
      weighted += reference[place] * factor[place];
    }
    return weighted + Math.max(0, 1 - covered);
  }

  /**
   * The slope of -log Pr(target | source) for the weight of any feature of each word, by place: the number of times
   * that the word is expected, less the number that it occurs.
   */
  slopes(trigram: Trigram, target: Int32Array, slopes: Float64Array): void {
    const { size, factor, reference, placeOf } = this;
    slopes.fill(0, 0, size);
    for (let length = 0; length <= target.length; length++) {
      const scale = 1 / this.normalizer(trigram, target, length);
      for (let place = 0; place < size; place++) slopes[place] += scale * reference[place];
    }
    for (let place = 0; place < size; place++) slopes[place] *= factor[place];
    for (let length = 0; length <= target.length; length++) {
      const place = placeOf[length < target.length ? target[length] : SENTENCE_END];
      if (place >= 0) slopes[place]--;
    }
  }
}
