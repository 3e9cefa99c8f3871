/**
 * Fits the weights by AdaGrad (Duchi, Hazan and Singer 2011) under a Gaussian prior, a sentence at a time. Each weight
 * has its own step size, which suits counts as uneven as those of words, so a few passes are enough.
 */
import { hashPair } from '../../../platform/collections/pair-index.js';
import type { Reporter } from '../../../platform/reporter.js';
import type { WordPairs } from '../../../statistical/translation-model/word-pairs.js';
import { type Bitext, sentenceAt } from '../../../text/packed-text.js';
import type { Fold } from '../folds.js';
import type { Trigram } from '../trigram.js';
import { ActiveFeatures } from './model.js';

const PASSES = 3;
/** The step size falls from this to zero in a straight line. */
const FIRST_RATE = 4;
/** Added to each sum of squared slopes, so that a faint first slope does not make a full step. */
const DAMPING = 0.3;
/** The most that one step changes a word's exponent. In a small corpus dozens of its features fire at once. */
const MAX_MOVE = 4;
export const PRIOR_VARIANCE = 20;

/** The gradient of -log Pr(targets | sources) + Σ α² / 2σ², as a sum with a term for each pair. */
export class PairGradient {
  /** The slots that the last pair has a slope for. */
  readonly active: ActiveFeatures;
  /** In the order of `active.slots`. */
  readonly slopes: Float64Array;
  private readonly wordSlopes: Float64Array;
  /** By slot: the prior's precision, shared out among the pairs that have the feature. */
  private readonly precision: Float64Array;

  constructor(
    private readonly bitext: Bitext,
    folds: Fold[],
    features: WordPairs,
  ) {
    const { rowStarts, targets, targetSize } = features;
    this.active = new ActiveFeatures(features);
    this.slopes = new Float64Array(targets.length);
    this.wordSlopes = new Float64Array(targetSize);
    this.precision = new Float64Array(targets.length);
    const pairCounts = new Int32Array(rowStarts.length - 1);
    for (const { pairs } of folds) {
      for (const pair of pairs) for (const word of new Set(sentenceAt(bitext.source, pair))) pairCounts[word]++;
    }
    for (const [word, count] of pairCounts.entries()) {
      this.precision.fill(1 / (PRIOR_VARIANCE * count), rowStarts[word], rowStarts[word + 1]);
    }
  }

  compute(pair: number, trigram: Trigram, weights: Float64Array): void {
    const { active, slopes, wordSlopes, precision } = this;
    active.load(sentenceAt(this.bitext.source, pair), weights);
    active.slopes(trigram, sentenceAt(this.bitext.target, pair), wordSlopes);
    const { placeOf, slots, features } = active;
    for (let at = 0; at < slots.length; at++) {
      const slot = slots.values[at];
      slopes[at] = wordSlopes[placeOf[features.targets[slot]]] + precision[slot] * weights[slot];
    }
  }
}

class AdaGrad {
  readonly weights: Float64Array;
  private readonly squares: Float64Array;
  /** In the order of the active slots, and their totals by place. */
  private readonly moves: Float64Array;
  private readonly wordMoves: Float64Array;

  constructor({ targets, targetSize }: WordPairs) {
    this.weights = new Float64Array(targets.length);
    this.squares = new Float64Array(targets.length).fill(DAMPING);
    this.moves = new Float64Array(targets.length);
    this.wordMoves = new Float64Array(targetSize);
  }

  step({ active, slopes }: PairGradient, rate: number): void {
    const { weights, squares, moves, wordMoves } = this;
    const { placeOf, features } = active;
    const { values: slots, length } = active.slots;
    wordMoves.fill(0, 0, active.size);
    for (let at = 0; at < length; at++) {
      squares[slots[at]] += slopes[at] * slopes[at];
      moves[at] = (rate * slopes[at]) / Math.sqrt(squares[slots[at]]);
      wordMoves[placeOf[features.targets[slots[at]]]] += Math.abs(moves[at]);
    }
    for (let at = 0; at < length; at++) {
      const wordMove = wordMoves[placeOf[features.targets[slots[at]]]];
      weights[slots[at]] -= wordMove > MAX_MOVE ? (moves[at] * MAX_MOVE) / wordMove : moves[at];
    }
  }
}

/** The weight of each slot of `features`. */
export function fitWeights(bitext: Bitext, folds: Fold[], features: WordPairs, reporter: Reporter): Float64Array {
  const optimizer = new AdaGrad(features);
  const gradient = new PairGradient(bitext, folds, features);
  const steps = PASSES * folds.reduce((total, { pairs }) => total + pairs.length, 0);
  for (let pass = 0, done = 0; pass < PASSES; pass++) {
    const randomRank = (pair: number): number => hashPair(hashPair(pass, pair), pair);
    for (const { pairs, trigram } of folds) {
      for (const pair of pairs.toSorted((a, b) => randomRank(a) - randomRank(b))) {
        gradient.compute(pair, trigram, optimizer.weights);
        optimizer.step(gradient, FIRST_RATE * (1 - done++ / steps));
      }
      reporter.progress('Feature weights', done, steps);
    }
  }
  return optimizer.weights;
}
