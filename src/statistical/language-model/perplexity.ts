import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { LanguageModel } from './language-model.js';

export interface PerplexityReport {
  sentences: number;
  /** Words and sentence ends. */
  tokens: number;
  unknownWords: number;
  perplexity: number;
  /** The perplexity without the unknown words, whose probability is a matter of convention. */
  perplexityOfKnownWords: number;
}

/** `sentences` must not be empty. */
export function measurePerplexity(model: LanguageModel, sentences: number[][]): PerplexityReport {
  let tokens = 0;
  let unknownWords = 0;
  let all = 0;
  let known = 0;
  for (const sentence of sentences) {
    let state = model.startState;
    for (const word of [...sentence, SENTENCE_END]) {
      const logProbability = model.score(state, word);
      state = model.next;
      tokens++;
      all += logProbability;
      if (word === UNKNOWN) unknownWords++;
      else known += logProbability;
    }
  }
  return {
    sentences: sentences.length,
    tokens,
    unknownWords,
    perplexity: Math.exp(-all / tokens),
    perplexityOfKnownWords: Math.exp(-known / (tokens - unknownWords)),
  };
}
