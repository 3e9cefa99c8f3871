/**
 * Word classes by the exchange algorithm (Kneser and Ney 1993): each word in turn moves to the class that most raises
 * the likelihood of a class bigram model,  Σ f(N(c, c')) - 2 Σ f(N(c)),  where f(n) = n log n.
 */
import { groupByKey, sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD, SENTENCE_START } from '../../platform/collections/vocabulary.js';
import type { Task } from '../../platform/parallel/pool.js';
import type { Sentences } from '../../text/packed-text.js';
import { countNgrams, type NgramCounts, unigramOf } from './ngram-counts.js';

const PASSES = 5;
const TABULATED = 1 << 14;
const N_LOG_N = Float64Array.from({ length: TABULATED }, (_, n) => (n === 0 ? 0 : n * Math.log(n)));
const nLogN = (n: number): number => (n < TABULATED ? N_LOG_N[n] : n * Math.log(n));

/** How often each class stands on one side of the word being moved. */
class Neighbours {
  readonly counts: Int32Array;
  readonly classes: number[] = [];
  /** Class bigram counts, at `neighbour * size + own class`. */
  readonly table: Int32Array;

  constructor(private readonly size: number) {
    this.counts = new Int32Array(size);
    this.table = new Int32Array(size * size);
  }

  add(neighbour: number, count: number): void {
    if (this.counts[neighbour] === 0) this.classes.push(neighbour);
    this.counts[neighbour] += count;
  }

  /** Puts the word into a class, or with `sign` -1 takes it out. */
  shift(own: number, sign: number, mirror: Neighbours): void {
    for (const neighbour of this.classes) {
      this.table[neighbour * this.size + own] += sign * this.counts[neighbour];
      mirror.table[own * this.size + neighbour] += sign * this.counts[neighbour];
    }
  }

  addGains(gains: Float64Array): void {
    const { table, size } = this;
    for (const neighbour of this.classes) {
      const count = this.counts[neighbour];
      for (let own = FIRST_WORD, at = neighbour * size + own; own < size; own++, at++) {
        gains[own] += nLogN(table[at] + count) - nLogN(table[at]);
      }
    }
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
  for (let pass = 0; pass < PASSES; pass++) {
    for (let id = FIRST_WORD; id < classOf.length; id++) {
      const frequency = count[unigramOf(id)];
      const move = (sign: number): void => {
        before.shift(classOf[id], sign, after);
        after.shift(classOf[id], sign, before);
        totals[classOf[id]] += sign * frequency;
      };
      gatherAfter(id);
      for (let at = endingIn.starts[id]; at < endingIn.starts[id + 1]; at++) {
        const node = first + endingIn.items[at];
        if (word[context[node]] !== id) before.add(classOf[word[context[node]]], count[node]);
      }
      move(-1);
      for (let own = FIRST_WORD; own < size; own++)
        gains[own] = 2 * (nLogN(totals[own]) - nLogN(totals[own] + frequency));
      before.addGains(gains);
      after.addGains(gains);
      for (let own = FIRST_WORD; own < size; own++) if (gains[own] > gains[classOf[id]]) classOf[id] = own;
      move(1);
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

export const wordClassesTask: Task<null, Parameters<typeof learnWordClasses>, Int32Array> = {
  module: import.meta.url,
  name: 'wordClassesTask',
  start: () => (input) => learnWordClasses(...input),
};
