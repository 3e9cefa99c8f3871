/**
 * Word classes by the exchange algorithm (Kneser and Ney 1993): each word in turn moves to the class that most raises
 * the likelihood of a class bigram model,  Σ f(N(c, c')) - 2 Σ f(N(c)),  where f(n) = n log n.
 */
import { groupByKey, sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD, SENTENCE_START } from '../../platform/collections/vocabulary.js';
import type { Sentences } from '../../text/packed-text.js';
import { countNgrams, type NgramCounts, unigramOf } from './ngram-counts.js';

const PASSES = 5;
const TABULATED = 1 << 14;
const N_LOG_N = Float64Array.from({ length: TABULATED }, (_, n) => (n === 0 ? 0 : n * Math.log(n)));
const nLogN = (n: number): number => (n < TABULATED ? N_LOG_N[n] : n * Math.log(n));
const gainOf = (n: number, more: number): number => nLogN(n + more) - nLogN(n);

/** How often each class stands on one side of the word being moved. */
class Neighbours {
  readonly counts: Int32Array;
  readonly classes: number[] = [];
  /** Class bigram counts, at `neighbour * size + own class`. */
  private readonly table: Int32Array;
  /** What one more of each bigram gains. Most words are rare, and have most of their neighbours once. */
  private readonly gainOfOne: Float64Array;

  constructor(private readonly size: number) {
    this.counts = new Int32Array(size);
    this.table = new Int32Array(size * size);
    this.gainOfOne = new Float64Array(size * size);
  }

  add(neighbour: number, count: number): void {
    if (this.counts[neighbour] === 0) this.classes.push(neighbour);
    this.counts[neighbour] += count;
  }

  /** Puts the word into a class, or with `sign` -1 takes it out. */
  shift(own: number, sign: number, mirror: Neighbours): void {
    for (const neighbour of this.classes) {
      this.change(neighbour * this.size + own, sign * this.counts[neighbour]);
      mirror.change(own * this.size + neighbour, sign * this.counts[neighbour]);
    }
  }

  addGains(gains: Float64Array): void {
    const { table, gainOfOne, size } = this;
    for (const neighbour of this.classes) {
      const count = this.counts[neighbour];
      const row = neighbour * size;
      if (count === 1) for (let own = FIRST_WORD; own < size; own++) gains[own] += gainOfOne[row + own];
      else for (let own = FIRST_WORD; own < size; own++) gains[own] += gainOf(table[row + own], count);
    }
  }

  private change(at: number, count: number): void {
    this.table[at] += count;
    this.gainOfOne[at] = gainOf(this.table[at], 1);
  }

  clear(): void {
    for (const neighbour of this.classes) this.counts[neighbour] = 0;
    this.classes.length = 0;
  }
}

/** Runs the exchange passes on `classOf`. A word's bigrams with itself are ignored, which changes next to nothing. */
function exchange(
  { word, context, count, firstChild, orderStarts }: NgramCounts,
  classOf: Int32Array,
  size: number,
): void {
  const [before, after] = [new Neighbours(size), new Neighbours(size)];
  const first = orderStarts[2];
  const endingIn = groupByKey(word.subarray(first), classOf.length);
  const totals = new Int32Array(size);
  const gains = new Float64Array(size);
  const gatherAfter = (id: number): void => {
    for (let node = firstChild[unigramOf(id)]; node < firstChild[unigramOf(id) + 1]; node++) {
      if (word[node] !== id) after.add(classOf[word[node]], count[node]);
    }
  };
  for (let id = 0; id < classOf.length; id++) {
    gatherAfter(id);
    after.shift(classOf[id], 1, before);
    after.clear();
    if (id !== SENTENCE_START) totals[classOf[id]] += count[unigramOf(id)];
  }
  /** What joining each class costs a word of this frequency. Words come by frequency, so it seldom changes. */
  const costs = new Float64Array(size);
  let frequency = -1;
  const move = (own: number, sign: number): void => {
    before.shift(own, sign, after);
    after.shift(own, sign, before);
    totals[own] += sign * frequency;
    costs[own] = -2 * gainOf(totals[own], frequency);
  };
  for (let pass = 0; pass < PASSES; pass++) {
    for (let id = FIRST_WORD; id < classOf.length; id++) {
      if (frequency !== count[unigramOf(id)]) {
        frequency = count[unigramOf(id)];
        for (let own = FIRST_WORD; own < size; own++) costs[own] = -2 * gainOf(totals[own], frequency);
      }
      gatherAfter(id);
      for (let at = endingIn.starts[id]; at < endingIn.starts[id + 1]; at++) {
        const node = first + endingIn.items[at];
        if (word[context[node]] !== id) before.add(classOf[word[context[node]]], count[node]);
      }
      let best = classOf[id];
      move(best, -1);
      gains.set(costs);
      before.addGains(gains);
      after.addGains(gains);
      for (let own = FIRST_WORD; own < size; own++) if (gains[own] > gains[best]) best = own;
      classOf[id] = best;
      move(best, 1);
      before.clear();
      after.clear();
    }
  }
}

/** Classes are numbered like words, from `FIRST_WORD`, and each reserved id is a class of its own. */
export function learnWordClasses(text: Sentences, vocabularySize: number, classes: number): Int32Array {
  const classOf = sharedInt32(vocabularySize);
  // Ids run from the commonest word down: those start alone, and all the rest together.
  for (let id = 0; id < vocabularySize; id++) classOf[id] = Math.min(id, FIRST_WORD + classes - 1);
  exchange(countNgrams(text, vocabularySize, 2), classOf, FIRST_WORD + classes);
  return classOf;
}
