/** What the near matches of one sentence say about its translation. Each counts by its similarity. */

import { PairIndex } from '../../../platform/collections/pair-index.js';
import { SENTENCE_END, SENTENCE_START, UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { AlignedPair } from '../../../statistical/decoder/sentence-decoder.js';
import type { WordScorer } from '../../../statistical/decoder/word-scorer.js';
import type { Suggestion } from './aligned-pairs.js';
import { PairPhrases } from './aligned-pairs.js';

export interface NearSuggestion extends Suggestion {
  similarity: number;
}

export class NearGuide implements WordScorer {
  readonly suggestions: NearSuggestion[] = [];
  /** The state is the last word, or the unknown one if no match goes on from it. */
  readonly startState: number = SENTENCE_START;
  next = UNKNOWN;
  private readonly words = new Map<number, number>();
  private readonly bigrams = new PairIndex();
  private readonly bigramSimilarities: number[] = [];

  /** `matches` come best first. */
  constructor(input: number[], matches: { pair: AlignedPair; similarity: number }[]) {
    for (const { pair, similarity } of matches) {
      const phrases = new PairPhrases(pair);
      for (let position = 0; position < pair.source.length; position++) {
        for (let start = 0; start < input.length; start++) {
          if (input[start] !== pair.source[position] || input[start] === UNKNOWN) continue;
          for (const suggestion of phrases.at(position, input, start))
            this.suggestions.push({ ...suggestion, similarity });
        }
      }
      this.addWords(input, pair, similarity);
    }
  }

  similarityOf(word: number): number {
    return this.words.get(word) ?? 0;
  }

  /** The similarity of the best match that has `word` after the last one. */
  score(state: number, word: number): number {
    this.next = this.words.has(word) ? word : UNKNOWN;
    const bigram = state === UNKNOWN ? -1 : this.bigrams.find(state, word);
    return bigram < 0 ? 0 : this.bigramSimilarities[bigram];
  }

  /** Records a match's target words and bigrams, except words that translate something which the input lacks. */
  private addWords(input: number[], { source, target, links }: AlignedPair, similarity: number): void {
    const words = [SENTENCE_START, ...Array.from(target), SENTENCE_END];
    for (const [from, to] of links) if (!input.includes(source[from])) words[to + 1] = UNKNOWN;
    for (let at = 1; at < words.length; at++) {
      if (words[at] === UNKNOWN) continue;
      if (!this.words.has(words[at])) this.words.set(words[at], similarity);
      if (words[at - 1] === UNKNOWN) continue;
      this.bigramSimilarities[this.bigrams.add(words[at - 1], words[at])] ??= similarity;
    }
  }
}
