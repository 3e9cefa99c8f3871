/** Adds to any engine's score a part that reads the translation word by word, as a language model does. */

import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import type { DescribedSpace, Option, Path, Span } from './search-space.js';
import type { Candidate } from './sentence-decoder.js';
import { WrappedSpace } from './wrapped-space.js';

export interface WordScorer {
  startState: number;
  /** The state after the word last scored. 0 is the state with no history. */
  next: number;
  score(state: number, word: number): number;
}

/** Sets the scorer's `next`. */
export function scoreWords(scorer: WordScorer, state: number, words: number[]): number {
  let total = 0;
  scorer.next = state;
  for (let at = 0; at < words.length; at++) total += scorer.score(scorer.next, words[at]);
  return total;
}

/** The state is the engine's, then the scorer's. */
export class ScoredSpace<O extends Option> extends WrappedSpace<O> {
  private readonly slot: number;

  constructor(
    inner: DescribedSpace<O>,
    private readonly scorer: WordScorer,
    private readonly feature: number,
    private readonly weight: number,
  ) {
    super(inner, 1);
    this.slot = inner.stateSize;
  }

  override begin(states: Int32Array): void {
    this.inner.begin(states);
    states[this.slot] = this.scorer.startState;
  }

  /** `option.words` must be filled in. */
  extend(states: Int32Array, from: number, to: number, span: Span<O>, option: O, needed: number): number {
    const own = this.weight * scoreWords(this.scorer, states[from + this.slot], option.words);
    states[to + this.slot] = this.scorer.next;
    return own + this.inner.extend(states, from, to, span, option, needed - own);
  }

  override finish(states: Int32Array, at: number): number {
    return this.inner.finish(states, at) + this.weight * this.scorer.score(states[at + this.slot], SENTENCE_END);
  }

  describe(path: Path<O>): Candidate {
    const candidate = this.inner.describe(path);
    candidate.features[this.feature] += scoreWords(this.scorer, this.scorer.startState, [
      ...candidate.words,
      SENTENCE_END,
    ]);
    return candidate;
  }
}
