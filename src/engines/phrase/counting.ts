/**
 * Counts and prunes the phrase pairs that start with a range of source words. All the pairs of one source phrase meet
 * in one range, so each range is finished on its own, in tables small enough for the cache.
 */

import { grown, IntList } from '../../platform/collections/int-list.js';
import { hashPair, PairIndex } from '../../platform/collections/pair-index.js';
import { groupByKey } from '../../platform/collections/shared.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Task } from '../../platform/parallel/pool.js';
import type { Occurrences, WordRange } from '../../statistical/translation-model/occurrences.js';
import { COPIED, ORDINARY, PLACEHOLDER } from '../../text/token-kinds.js';
import { extractPhrases, isComposed, orientationAfter, orientationBefore, type PhrasePair } from './extraction.js';
import { JUMP, MAX_PHRASE_LENGTH } from './files.js';
import type { LinkedSide } from './linked-corpus.js';
import { type LinkedCorpus, NO_LAST } from './linked-corpus.js';
import { usefulness } from './usefulness.js';

/** The fields of a counted pair. The two hashes identify its target phrase; the starts point to its best example. */
export const [NODE, HASH, CHECK, COUNT, SOURCE_START, SOURCE_LENGTH, TARGET_START, TARGET_LENGTH, COMPOSED] =
  Array(9).keys();
/** The orientation fields: a count of monotone at each of the first two, and a count of swap after it. */
export const [BEFORE, AFTER, FIELDS] = [9, 11, 13];

const MAX_TRANSLATIONS = 20;

export interface PhrasePruning {
  /** The longest source phrase kept for a pair seen once: if two smaller pairs make it up, and if not. */
  composed: number;
  other: number;
  /** The least `usefulness` of a pair. A word keeps its best translation whatever that is. */
  minUsefulness?: number;
}

/**
 * The phrases that start with a range of words. Those of a very common word come in several `pieces`, by their second word,
 * and the word alone is in piece 0.
 */
export interface PhraseShard {
  range: WordRange;
  piece: number;
  pieces: number;
}

export interface CountingContext {
  corpus: LinkedCorpus;
  occurrences: Occurrences;
  sourceKinds: Int32Array;
  targetKinds: Int32Array;
  /** The target word that is spelled like each source word. */
  copies: Int32Array;
  pruning: PhrasePruning;
}

export interface CountedPhrases {
  /** The source phrases, as a trie: the node before (from 1, or 0 for none), the last word, and its counts. */
  nodes: Record<'prefix' | 'word' | 'count' | 'occurrences', Int32Array>;
  /** The pairs kept, by node. */
  pairs: Int32Array;
  /** `HASH`, `CHECK` and `COUNT` of the pruned pairs, which still count towards their target phrases. */
  pruned: Int32Array;
}

export function sumOver(values: Float32Array, start: number, length: number): number {
  let total = 0;
  for (let at = start; at < start + length; at++) total += values[at];
  return total;
}

export function unlinkedAmong({ last }: LinkedSide, start: number, length: number): number {
  let total = 0;
  for (let at = start; at < start + length; at++) total += +(last[at] === NO_LAST);
  return total;
}

class PhraseCounter {
  private readonly trie = new PairIndex();
  private readonly seen = new IntList();
  private readonly index = new PairIndex();
  private pairs: Int32Array = new Int32Array(0);
  private lexical: Float32Array = new Float32Array(0);
  /** The nodes of the source phrases at the current start, by length less one. */
  private readonly nodes = new Int32Array(MAX_PHRASE_LENGTH);
  private readonly phrase: PhrasePair = { pair: 0, sourceStart: 0, sourceEnd: 0, targetStart: 0, targetEnd: 0 };

  constructor(private readonly context: CountingContext) {}

  count({ range: [from, to], piece, pieces }: PhraseShard): void {
    const { corpus, occurrences } = this.context;
    const { source } = corpus;
    const { phrase, nodes, seen } = this;
    let isOwn = true;
    const visit = (): void => {
      if (phrase.sourceEnd === phrase.sourceStart ? piece === 0 : isOwn) this.add();
    };
    for (let index = occurrences.starts[from]; index < occurrences.starts[to]; index++) {
      const start = occurrences.items[index];
      const pair = occurrences.pairOf[start];
      isOwn = (source.words[start + 1] ?? 0) % pieces === piece;
      if (!isOwn && piece > 0) continue;
      const length = Math.min(isOwn ? MAX_PHRASE_LENGTH : 1, source.offsets[pair + 1] - start);
      for (let at = 0; at < length; at++) {
        nodes[at] = this.trie.add(at === 0 ? 0 : nodes[at - 1] + 1, source.words[start + at]);
        if (nodes[at] === seen.length) seen.push(0);
        seen.values[nodes[at]]++;
      }
      const known = this.index.size;
      extractPhrases(corpus, pair, start, phrase, visit);
      // A rare word whose link is tangled with another would get no translation, so add its best link as a pair.
      const isRare = occurrences.starts[source.words[start] + 1] - occurrences.starts[source.words[start]] <= 2;
      if (
        isRare &&
        source.best[start] >= 0 &&
        (known === this.index.size || this.pairs[known * FIELDS + SOURCE_LENGTH] > 1)
      ) {
        phrase.sourceEnd = start;
        phrase.targetStart = source.best[start];
        phrase.targetEnd = source.best[start];
        this.add();
      }
    }
  }

  private add(): void {
    const { phrase } = this;
    const { corpus } = this.context;
    const { sourceStart, targetStart } = phrase;
    const sourceLength = phrase.sourceEnd - sourceStart + 1;
    const targetLength = phrase.targetEnd - targetStart + 1;
    const node = this.nodes[sourceLength - 1];
    let hash = 1;
    let check = 2;
    for (let at = targetStart; at <= phrase.targetEnd; at++) {
      hash = hashPair(hash, corpus.target.words[at]);
      check = Math.imul(check + corpus.target.words[at], 0x27d4eb2f) ^ (check >>> 11);
    }
    const known = this.index.size;
    const number = this.index.add(hash + node, check);
    const at = number * FIELDS;
    if (number === this.lexical.length) {
      this.lexical = grown(this.lexical, number + 1);
      this.pairs = grown(this.pairs, this.lexical.length * FIELDS);
    }
    const { pairs } = this;
    const lexical =
      sumOver(corpus.source.lexical, sourceStart, sourceLength) +
      sumOver(corpus.target.lexical, targetStart, targetLength);
    if (number === known) {
      pairs[at + NODE] = node;
      pairs[at + HASH] = hash;
      pairs[at + CHECK] = check;
      pairs[at + SOURCE_LENGTH] = sourceLength;
      pairs[at + TARGET_LENGTH] = targetLength;
      pairs[at + COMPOSED] = +isComposed(corpus, phrase);
    }
    if (number === known || Math.fround(lexical) > this.lexical[number]) {
      this.lexical[number] = lexical;
      pairs[at + SOURCE_START] = sourceStart;
      pairs[at + TARGET_START] = targetStart;
    }
    pairs[at + COUNT]++;
    const before = orientationBefore(corpus, phrase);
    const after = orientationAfter(corpus, phrase);
    if (before !== JUMP) pairs[at + BEFORE + before]++;
    if (after !== JUMP) pairs[at + AFTER + after]++;
  }

  /** Whether the pair keeps its numbers and placeholders as they are. If seen twice, it may write digits for a word. */
  private isFaithful(at: number): boolean {
    const { pairs } = this;
    const { corpus, sourceKinds, targetKinds, copies } = this.context;
    let from = pairs[at + SOURCE_START];
    const end = from + pairs[at + SOURCE_LENGTH];
    const nextCopy = (): number => {
      while (from < end && sourceKinds[corpus.source.words[from]] === ORDINARY) from++;
      return from < end ? copies[corpus.source.words[from++]] : -1;
    };
    let expected = nextCopy();
    const mayAddDigits = expected < 0 && pairs[at + COUNT] > 1;
    for (let to = pairs[at + TARGET_START]; to < pairs[at + TARGET_START] + pairs[at + TARGET_LENGTH]; to++) {
      const word = corpus.target.words[to];
      if (word === UNKNOWN) return false;
      if (targetKinds[word] === ORDINARY) continue;
      // Placeholders of one class are one word, so only the link shows whether two have changed places.
      if (targetKinds[word] === PLACEHOLDER && corpus.target.best[to] !== from - 1) return false;
      if (word === expected) expected = nextCopy();
      else if (!mayAddDigits || targetKinds[word] !== COPIED || corpus.target.last[to] === NO_LAST) return false;
    }
    return expected < 0;
  }

  private usefulnessOf(at: number, sourceCount: number): number {
    const { pairs } = this;
    const { source, target } = this.context.corpus;
    const [sourceLength, targetLength] = [pairs[at + SOURCE_LENGTH], pairs[at + TARGET_LENGTH]];
    const first = pairs[at + TARGET_START];
    return usefulness({
      count: pairs[at + COUNT],
      sourceCount,
      occurrences: this.seen.values[pairs[at + NODE]],
      sourceLength,
      targetLength,
      dropped: unlinkedAmong(source, pairs[at + SOURCE_START], sourceLength),
      looseEnds: unlinkedAmong(target, first, 1) + unlinkedAmong(target, first + targetLength - 1, 1),
    });
  }

  private isWorthKeeping(at: number, sourceCount: number, isFirst: boolean): boolean {
    const { pairs } = this;
    const { composed, other, minUsefulness } = this.context.pruning;
    if (pairs[at + COUNT] === 1 && pairs[at + SOURCE_LENGTH] > (pairs[at + COMPOSED] === 1 ? composed : other))
      return false;
    const isExempt = minUsefulness === undefined || (isFirst && pairs[at + SOURCE_LENGTH] === 1);
    return (isExempt || this.usefulnessOf(at, sourceCount) >= minUsefulness) && this.isFaithful(at);
  }

  finish(): CountedPhrases {
    const { pairs, lexical } = this;
    const { first: prefix, second: word } = this.trie.pairs();
    const byNode = groupByKey(
      Int32Array.from({ length: this.index.size }, (_, number) => pairs[number * FIELDS + NODE]),
      prefix.length,
    );
    const count = new Int32Array(prefix.length);
    const isUsed = new Uint8Array(prefix.length);
    const [kept, pruned] = [new IntList(), new IntList()];
    const byMerit = (a: number, b: number): number =>
      pairs[b * FIELDS + COUNT] - pairs[a * FIELDS + COUNT] || lexical[b] - lexical[a] || a - b;
    for (let node = 0; node < prefix.length; node++) {
      const [start, end] = [byNode.starts[node], byNode.starts[node + 1]];
      if (end - start > 1) byNode.items.subarray(start, end).sort(byMerit);
      for (let index = start; index < end; index++) count[node] += pairs[byNode.items[index] * FIELDS + COUNT];
      for (let index = start, room = MAX_TRANSLATIONS; index < end; index++) {
        const at = byNode.items[index] * FIELDS;
        if (room > 0 && this.isWorthKeeping(at, count[node], room === MAX_TRANSLATIONS)) {
          room--;
          for (let field = 0; field < FIELDS; field++) kept.push(pairs[at + field]);
          for (let used = node; used >= 0 && !isUsed[used]; used = prefix[used] - 1) isUsed[used] = 1;
        } else for (let field = HASH; field <= COUNT; field++) pruned.push(pairs[at + field]);
      }
    }
    const renumbered = new Int32Array(prefix.length + 1);
    for (let node = 0, next = 1; node < prefix.length; node++) if (isUsed[node]) renumbered[node + 1] = next++;
    for (let at = 0; at < kept.length; at += FIELDS) kept.values[at + NODE] = renumbered[kept.values[at + NODE] + 1];
    const used = (column: Int32Array): Int32Array => column.filter((_, node) => isUsed[node] === 1);
    return {
      nodes: {
        prefix: used(prefix).map((node) => renumbered[node]),
        word: used(word),
        count: used(count),
        occurrences: used(this.seen.view()),
      },
      pairs: kept.view().slice(),
      pruned: pruned.view().slice(),
    };
  }
}

export const phraseCountingTask: Task<CountingContext, PhraseShard, CountedPhrases> = {
  module: import.meta.url,
  name: 'phraseCountingTask',
  inputsPerParcel: 32,
  start: (context) => (shard) => {
    const counter = new PhraseCounter(context);
    counter.count(shard);
    return counter.finish();
  },
};
