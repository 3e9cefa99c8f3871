/** The examples as written, found by their source text. They are kept as bytes, which all threads share. */

import { hashPair } from '../../collections/pair-index.js';
import { type Groups, groupByKey, sharedInt32 } from '../../collections/shared.js';
import type { Link } from '../../decoder/sentence-decoder.js';
import { hasLowerCase } from '../../text/casing/cues.js';
import { termKey } from '../../text/terms.js';
import { isPlaceholder, normalizeToken, type Tokenizer, tokenizerFor, wordOf } from '../../text/tokenizer.js';
import type { StoredPair } from './collection.js';
import type { Examples } from './files.js';

export interface MemoryTables {
  language: string;
  /** UTF-8. Example `n` has its source from byte `offsets[2 * n]`, and its target from `offsets[2 * n + 1]`. */
  text: Int32Array;
  offsets: Int32Array;
  counts: Int32Array;
  /** The examples by `bucketOf` their source. */
  buckets: Groups;
}

function bucketOf(tokens: string[], buckets: number): number {
  const key = termKey(tokens);
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = hashPair(hash, key.charCodeAt(at));
  return (hash >>> 1) % buckets;
}

export function packMemory(pairs: StoredPair[], language: string): MemoryTables {
  const texts = pairs.flatMap(({ source, target }) => [source, target]);
  const offsets = sharedInt32(texts.length + 1);
  for (const [at, text] of texts.entries()) offsets[at + 1] = offsets[at] + Buffer.byteLength(text);
  const text = sharedInt32(Math.ceil(offsets[texts.length] / 4));
  const bytes = Buffer.from(text.buffer);
  for (const [at, each] of texts.entries()) bytes.write(each, offsets[at]);
  const counts = sharedInt32(pairs.length);
  counts.set(pairs.map(({ count }) => count));
  const tokenizer = tokenizerFor(language);
  const keys = counts.map((_, example) => bucketOf(tokenizer.split(pairs[example].source), pairs.length));
  return { language, text, offsets, counts, buckets: groupByKey(keys, pairs.length) };
}

/** `%s` is not `%S`, nor is one address another in capitals. */
const folded = (token: string): string => (isPlaceholder(token) ? token : wordOf(token));

export class Memory {
  private readonly bytes: Buffer;
  private readonly tokenizer: Tokenizer;

  constructor(
    private readonly tables: MemoryTables,
    private readonly examples: Examples,
  ) {
    this.bytes = Buffer.from(tables.text.buffer);
    this.tokenizer = tokenizerFor(tables.language);
  }

  pair(example: number): StoredPair {
    const [start, middle, end] = this.tables.offsets.subarray(2 * example, 2 * example + 3);
    const [source, target] = [this.bytes.toString('utf8', start, middle), this.bytes.toString('utf8', middle, end)];
    return { source, target, count: this.tables.counts[example] };
  }

  /** Between tokens other than paired tags. */
  links(example: number): Link[] {
    const { target, origins, linked } = this.examples;
    const links: Link[] = [];
    for (let at = target.offsets[example]; at < target.offsets[example + 1]; at++)
      if (linked[at] === 1) links.push([origins[at], at - target.offsets[example]]);
    return links;
  }

  /**
   * The examples with this source, best first: those that have it as written, then those that differ in spacing alone,
   * then in case too. Within each of these, the commonest translation comes first.
   */
  recall(text: string): number[] {
    const { starts, items } = this.tables.buckets;
    const tokens = this.tokenizer.split(text);
    const bucket = bucketOf(tokens, starts.length - 1);
    const found: { example: number; unlikeness: number; vote: string }[] = [];
    const votes = new Map<string, number>();
    for (const example of items.subarray(starts[bucket], starts[bucket + 1])) {
      const { source, target, count } = this.pair(example);
      const stored = this.tokenizer.split(source);
      const agrees = (form: (token: string) => string): boolean =>
        stored.length === tokens.length && stored.every((token, at) => form(token) === form(tokens[at]));
      // Case matters in what the translation repeats, as with mW and MW, and a source in capitals has one in capitals.
      const repeated = new Set(this.tokenizer.split(target));
      const caseIsFree =
        hasLowerCase(source) && stored.every((token, at) => token === tokens[at] || !repeated.has(token));
      const unlikeness = [source === text, agrees(normalizeToken), caseIsFree && agrees(folded)].indexOf(true);
      if (unlikeness < 0) continue;
      const vote = `${unlikeness}${target}`;
      votes.set(vote, (votes.get(vote) ?? 0) + count);
      found.push({ example, unlikeness, vote });
    }
    const votesFor = ({ vote }: { vote: string }): number => votes.get(vote) ?? 0;
    return found.sort((a, b) => a.unlikeness - b.unlikeness || votesFor(b) - votesFor(a)).map(({ example }) => example);
  }
}
