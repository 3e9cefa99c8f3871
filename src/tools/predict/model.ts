/** The interface of a model of the next word of a translation (Foster 2000). Words are ids of its vocabularies. */

import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { Spacing } from '../../text/detokenizer.js';

export type ModelKind = 'trigram' | 'linear' | 'memd';

export interface SentencePredictor {
  /** Pr(word | the target words so far, source). `word` may be `UNKNOWN` or `SENTENCE_END`. */
  probability(kind: ModelKind, history: ArrayLike<number>, word: number): number;
  /** MEMD's probability of each of `words` after `history`, normalized once. */
  probabilities(history: ArrayLike<number>, words: ArrayLike<number>): Float64Array;
}

export interface PredictionModel {
  languages: { source: string; target: string };
  vocabularies: Vocabularies;
  /** The cased form of each target word that usually has a capital. */
  capitalized: string[];
  spacing: Spacing;
  forSentence(source: ArrayLike<number>): SentencePredictor;
}
