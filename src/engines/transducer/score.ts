/** The score of a derivation: a weighted sum of parts, added up step by step. */

import type { LanguageModel } from '../../statistical/language-model/language-model.js';
import { contentCost, polarityDiffers } from '../../statistical/translation-model/meaning/meaning.js';
import { COPY } from './counts.js';
import { dependentScore, moveScore, rootScore } from './head-transducers.js';
import { isSwap, STOP } from './moves.js';
import type { TransducerTables } from './tables.js';

export const TRANSDUCER_FEATURES = [
  'languageModel',
  'moves',
  'dependents',
  'pieces',
  'prior',
  'direct',
  'inverse',
  'length',
  'inserted',
  'dropped',
  'compounds',
  'seenOnce',
  'swaps',
  'droppedContent',
  'insertedContent',
  'polarity',
] as const;

export const [
  LANGUAGE_MODEL,
  MOVE,
  DEPENDENT,
  PIECES,
  PRIOR,
  DIRECT,
  INVERSE,
  LENGTH,
  INSERTED,
  DROPPED,
  COMPOUNDS,
  SEEN_ONCE,
  SWAPS,
  DROPPED_CONTENT,
  INSERTED_CONTENT,
  POLARITY,
] = TRANSDUCER_FEATURES.keys();

export class TransducerScorer {
  /** If set, every step also adds its unweighted parts here. */
  parts: number[] | undefined;
  /** The language model's state after the last `start` or `continuation`. */
  state = 0;

  constructor(
    readonly tables: TransducerTables,
    readonly languageModel: LanguageModel,
    private readonly weights: number[],
  ) {}

  /** The polarity penalty. Unlike the other features, it is known only for a whole translation. */
  polarity(source: number[], target: number[]): number {
    const { meaning } = this.tables;
    return meaning && polarityDiffers(meaning, source, target) ? this.weigh(POLARITY, -1) : 0;
  }

  /** What a pairing scores wherever it is used. */
  pairing(pairing: number): number {
    const { pairings, transducers, direct, inverse, meaning } = this.tables;
    const [sourceLength, targetLength] = [pairings.sourceLength[pairing], pairings.targetLength[pairing]];
    // A copy stands for any of many words. Without paying for that, a lattice's unknown words would beat its known ones.
    const spelling = pairing === COPY ? -Math.log(pairings.count.length) : 0;
    return (
      this.weigh(DEPENDENT, spelling) +
      this.weigh(PRIOR, transducers.prior[pairing]) +
      this.weigh(DIRECT, sourceLength === 0 ? 0 : direct[pairing]) +
      this.weigh(INVERSE, inverse[pairing] + spelling) +
      this.weigh(LENGTH, targetLength) +
      this.weigh(INSERTED, +(sourceLength === 0)) +
      this.weigh(DROPPED, +(targetLength === 0)) +
      this.weigh(DROPPED_CONTENT, targetLength === 0 ? -contentCost(meaning, 'source', pairings.source1[pairing]) : 0) +
      this.weigh(
        INSERTED_CONTENT,
        sourceLength === 0 ? -contentCost(meaning, 'target', pairings.target1[pairing]) : 0,
      ) +
      this.weigh(COMPOUNDS, +(sourceLength === 2)) +
      this.weigh(SEEN_ONCE, +(pairings.count[pairing] === 1 && pairing !== COPY))
    );
  }

  transition(head: number, state: number, move: number, dependent: number): number {
    const { transducers } = this.tables;
    return (
      this.weigh(MOVE, moveScore(transducers, head, state, move)) +
      this.weigh(DEPENDENT, dependentScore(transducers, head, move, dependent)) +
      this.weigh(SWAPS, +isSwap(move))
    );
  }

  stop(head: number, state: number): number {
    return this.weigh(MOVE, moveScore(this.tables.transducers, head, state, STOP));
  }

  root(head: number): number {
    return this.weigh(DEPENDENT, rootScore(this.tables.transducers, head)) + this.weigh(PIECES, 1);
  }

  /** A guess at what choosing this head will cost, before its own head is known. */
  headEstimate(head: number): number {
    return this.weights[DEPENDENT] * this.tables.transducers.prior[head];
  }

  /** The language model's score of `words` after `state`. Symbols below 0 are unknown words. */
  start(state: number, words: number[]): number {
    const { languageModel } = this;
    let sum = 0;
    this.state = state;
    for (let at = 0; at < words.length; at++) {
      sum += languageModel.score(this.state, Math.max(words[at], 0));
      this.state = languageModel.next;
    }
    return this.weigh(LANGUAGE_MODEL, sum);
  }

  /** How the score of `words`, which on their own end in `ownState`, changes when they follow `state`. */
  continuation(state: number, words: number[], ownState: number): number {
    const { languageModel } = this;
    let [inContext, alone, change] = [state, languageModel.emptyState, 0];
    // Once the two histories meet, the rest scores the same.
    for (let at = 0; at < words.length && inContext !== alone; at++) {
      const word = Math.max(words[at], 0);
      change += languageModel.score(inContext, word);
      inContext = languageModel.next;
      change -= languageModel.score(alone, word);
      alone = languageModel.next;
    }
    this.state = inContext === alone ? ownState : inContext;
    return this.weights[LANGUAGE_MODEL] * change;
  }

  private weigh(feature: number, value: number): number {
    if (this.parts !== undefined) this.parts[feature] += value;
    return this.weights[feature] * value;
  }
}
