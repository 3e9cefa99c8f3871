/** Gathers the sentence pairs that the network learns from, and puts them into batches. */

import type { Languages } from '../../../corpus/training-corpus.js';
import { seededRandom } from '../../../platform/collections/random.js';
import { liftAccessKeys } from '../../../text/message/access-keys.js';
import { parseMessage, type Segment } from '../../../text/message/parse.js';
import { tokenizerFor } from '../../../text/tokenizer.js';
import { type Coder, wordsOf } from '../text/coder.js';
import { pairSentences } from '../text/sentences.js';
import type { Example } from './step.js';

export interface TextPair {
  source: string;
  target: string;
}

export interface ParsedPair {
  /** The same for two sources with the same tokens. */
  key: string;
  sentences: [source: Segment, target: Segment][];
}

/** On both sides, with the padding. */
export const BATCH_TOKENS = 1000;
/** On a side. */
const MAX_EXAMPLE_TOKENS = 160;
const MAX_LENGTH_RATIO = 3;

export const keyOf = (tokens: string[]): string => tokens.join('');

/** Keeps an even sample of at most `size` of the pairs that it is given. */
export class PairSample {
  readonly pairs: TextPair[] = [];
  private readonly random = seededRandom(1);
  private seen = 0;

  constructor(private readonly size: number) {}

  add({ source, target }: TextPair): void {
    const at = this.seen++ < this.size ? this.pairs.length : Math.floor(this.random() * this.seen);
    // A copy, because a substring keeps the whole block of the file that it came from in memory.
    if (at < this.size) this.pairs[at] = structuredClone({ source, target });
  }
}

/** Cuts a pair as decoding would cut its source. */
export function parsePair({ source, target }: TextPair, languages: Languages): ParsedPair {
  const tokenizers = [tokenizerFor(languages.source), tokenizerFor(languages.target)] as const;
  const isName = (emphasized: string): boolean => source.includes(emphasized) && target.includes(emphasized);
  const [sources, targets] = liftAccessKeys(source, target, [...tokenizers]).map(
    ({ text }, side) => parseMessage(text, { tokenizer: tokenizers[side], isName }).segments,
  );
  return {
    key: keyOf(sources.flatMap(({ tokens }) => tokens.map(({ text }) => text))),
    sentences:
      sources.length === targets.length ? sources.flatMap((segment, at) => pairSentences(segment, targets[at])) : [],
  };
}

/** Each distinct pair of sentences that the base can write whole. */
export function examplesOf(pairs: Iterable<ParsedPair>, coder: Coder): Example[] {
  const examples = new Map<string, Example>();
  for (const { sentences } of pairs) {
    for (const [original, translation] of sentences) {
      const { ids: source, slots } = coder.source(wordsOf(original.tokens, original.text));
      const { ids, isWhole } = coder.target(wordsOf(translation.tokens, translation.text), slots);
      const [shorter, longer] = [source.length - coder.vocabulary.prompt.length, ids.length].sort((a, b) => a - b);
      if (isWhole && shorter > 0 && longer <= Math.min(MAX_EXAMPLE_TOKENS, MAX_LENGTH_RATIO * shorter + 8))
        examples.set(`${source} ${ids}`, { source, target: [...ids, coder.endToken] });
    }
  }
  return [...examples.values()];
}

function shuffled<Item>(items: Item[], random: () => number): Item[] {
  return items
    .map((item) => ({ item, order: random() }))
    .sort((a, b) => a.order - b.order)
    .map(({ item }) => item);
}

/** One pass over the examples, in batches of like lengths. `tokens` is lower for a small corpus, to give it enough steps. */
export function batchesOf(examples: Example[], seed: number, tokens: number = BATCH_TOKENS): Example[][] {
  const random = seededRandom(seed);
  const band = (length: number): number => Math.floor(8 * Math.log(length));
  const sorted = shuffled(examples, random).sort(
    (a, b) => band(a.target.length) - band(b.target.length) || a.source.length - b.source.length,
  );
  const batches: Example[][] = [];
  let [source, target] = [Infinity, Infinity];
  for (const example of sorted) {
    [source, target] = [Math.max(source, example.source.length), Math.max(target, example.target.length)];
    if (((batches.at(-1)?.length ?? 0) + 1) * (source + target) > tokens) {
      batches.push([]);
      [source, target] = [example.source.length, example.target.length];
    }
    batches[batches.length - 1].push(example);
  }
  return shuffled(batches, random);
}

/** The fewest steps that a pass should have. */
const MIN_BATCHES = 20;

export function batchTokensFor(examples: Example[]): number {
  const total = examples.reduce((sum, { source, target }) => sum + source.length + target.length, 0);
  return Math.min(BATCH_TOKENS, Math.ceil(total / MIN_BATCHES));
}
