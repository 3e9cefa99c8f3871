/**
 * The fuzzy search: finds the pairs whose sources share the most words with a sentence, with rare words counting more.
 * It looks at a bounded number of pairs, so it can miss the best. Pairs can be added at any time.
 */

import { grown } from '../platform/collections/int-list.js';
import { MaxHeap } from '../platform/collections/max-heap.js';
import { UNKNOWN } from '../platform/collections/vocabulary.js';

export interface NearMatch {
  pair: number;
  /** From 0 to 1. */
  similarity: number;
}

const MEASURED = 20;
const MATCHES = 5;
const MIN_SIMILARITY = 0.2;

export class NearMatches {
  /** By word: the sentences that have it. */
  private readonly postings: number[][] = [];
  private readonly sentences: ArrayLike<number>[] = [];
  private shared: Float32Array = new Float32Array(0);

  /** A word leads to its latest `reach` sentences, which bounds a search whatever the size of the corpus. */
  constructor(private readonly reach = 300) {}

  get size(): number {
    return this.sentences.length;
  }

  add(words: ArrayLike<number>): void {
    const pair = this.sentences.push(words) - 1;
    for (let at = 0; at < words.length; at++) {
      this.postings[words[at]] ??= [];
      if (this.postings[words[at]].at(-1) !== pair) this.postings[words[at]].push(pair);
    }
  }

  /** Best first, and of equally good ones the latest. */
  find(words: number[]): NearMatch[] {
    return this.shortlist(words)
      .map((pair) => ({ pair, similarity: this.similarity(words, this.sentences[pair]) }))
      .filter(({ similarity }) => similarity >= MIN_SIMILARITY)
      .sort((a, b) => b.similarity - a.similarity || b.pair - a.pair)
      .slice(0, MATCHES);
  }

  /** Rare words say more. */
  private weightOf(word: number): number {
    return Math.log((this.sentences.length + 2) / ((this.postings[word]?.length ?? 0) + 1));
  }

  /** The sentences that share most with `words`, for their length. */
  private shortlist(words: number[]): number[] {
    this.shared = grown(this.shared, this.sentences.length);
    const { shared, sentences } = this;
    const met: number[] = [];
    for (const word of new Set(words)) {
      const [pairs, weight] = [(word !== UNKNOWN && this.postings[word]) || [], this.weightOf(word)];
      for (let at = Math.max(0, pairs.length - this.reach); at < pairs.length; at++) {
        if (shared[pairs[at]] === 0) met.push(pairs[at]);
        shared[pairs[at]] += weight;
      }
    }
    const worst = new MaxHeap();
    for (const pair of met) {
      const priority = -shared[pair] / (words.length + sentences[pair].length);
      if (worst.size < MEASURED) worst.push(pair, priority);
      else if (priority <= worst.topPriority) worst.replaceTop(pair, priority);
      shared[pair] = 0;
    }
    return Array.from({ length: worst.size }, () => worst.pop());
  }

  /** Dice's coefficient of the weights of the words, with half the credit for one that has neither of its neighbours. */
  private similarity(words: number[], other: ArrayLike<number>): number {
    let [shared, total] = [0, 0];
    for (let at = 0; at < other.length; at++) total += this.weightOf(other[at]);
    const isTaken = new Uint8Array(other.length);
    for (let at = 0; at < words.length; at++) {
      let [best, credit] = [-1, 0];
      for (let place = 0; place < other.length && words[at] !== UNKNOWN; place++) {
        if (other[place] !== words[at] || isTaken[place]) continue;
        const own = 0.5 + 0.25 * +(other[place - 1] === words[at - 1]) + 0.25 * +(other[place + 1] === words[at + 1]);
        if (own > credit) [best, credit] = [place, own];
      }
      isTaken[best] = 1;
      total += this.weightOf(words[at]);
      shared += credit * this.weightOf(words[at]);
    }
    return (2 * shared) / total;
  }
}
