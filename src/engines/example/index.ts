/**
 * Finds the nearest examples without measuring them all. An inverted index counts the words that each shares with the
 * input, which bounds its distance from below. They are measured in the order of that bound, until it passes the best.
 * The memory's `NearMatches` can't serve here: it ranks by shared words, and often misses the example with the fewest edits.
 */
import type { Groups } from '../../platform/collections/shared.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { indexOccurrences } from '../../statistical/translation-model/occurrences.js';
import { type Sentences, sentenceCount } from '../../text/packed-text.js';
import { EDIT_COST, type ExampleDistance, LEAST_SUBSTITUTION, symbolOf } from './distance.js';

export interface Neighbour {
  example: number;
  cost: number;
}

/** For each symbol, the examples that have it, ascending, and as many times as they have it. */
export function indexExamples({ words, offsets }: Sentences, kinds: Int32Array): Groups {
  const symbols = words.map((word) => symbolOf(word, kinds[word]));
  const { starts, items, pairOf } = indexOccurrences({ words: symbols, offsets }, kinds.length);
  for (let at = 0; at < items.length; at++) items[at] = pairOf[items[at]];
  return { starts, items };
}

const END = -1;

export class ExampleIndex {
  private readonly shared: Int32Array;
  /** Chains the examples that have the same bound. */
  private readonly next: Int32Array;

  constructor(
    private readonly postings: Groups,
    private readonly examples: Sentences,
    private readonly distance: ExampleDistance,
  ) {
    this.shared = new Int32Array(sentenceCount(examples));
    this.next = new Int32Array(sentenceCount(examples));
  }

  /** Up to `count` examples that cost at most `radius`, nearest first, and of equally near ones the earliest. */
  nearest(input: SourceSentence, count: number, radius: number): Neighbour[] {
    const { next, distance } = this;
    distance.setInput(input);
    this.countShared(input);
    const firsts = this.chainByBound(input.words.length, radius);
    const found: Neighbour[] = [];
    let limit = radius;
    for (let bound = 0; bound <= limit; bound++) {
      for (let example = firsts[bound]; example !== END; example = next[example]) {
        const cost = distance.to(example, limit);
        if (cost > limit) continue;
        const before = found.findLastIndex((other) => (other.cost - cost || other.example - example) < 0);
        found.splice(before + 1, 0, { example, cost });
        if (found.length > count) found.pop();
        if (found.length === count) limit = found[count - 1].cost;
      }
    }
    return found;
  }

  private countShared({ words, kinds }: SourceSentence): void {
    const times = new Map<number, number>();
    for (const [at, word] of words.entries()) {
      const symbol = symbolOf(word, kinds[at]);
      if (symbol !== UNKNOWN) times.set(symbol, (times.get(symbol) ?? 0) + 1);
    }
    const { starts, items } = this.postings;
    const shared = this.shared.fill(0);
    for (const [symbol, most] of times) {
      const [start, end] = [starts[symbol], starts[symbol + 1]];
      // An example's occurrences are adjacent, so one too many has the same example `most` places before it.
      for (let at = start; at < end; at++) if (at - most < start || items[at - most] !== items[at]) shared[items[at]]++;
    }
  }

  /** The first example of each bound's chain. */
  private chainByBound(length: number, radius: number): Int32Array {
    const { shared, next } = this;
    const { offsets } = this.examples;
    const firsts = new Int32Array(radius + 1).fill(END);
    for (let example = shared.length - 1; example >= 0; example--) {
      const other = offsets[example + 1] - offsets[example];
      const bound =
        EDIT_COST * Math.abs(other - length) + LEAST_SUBSTITUTION * (Math.min(other, length) - shared[example]);
      if (bound > radius || other === 0) continue;
      next[example] = firsts[bound];
      firsts[bound] = example;
    }
    return firsts;
  }
}
