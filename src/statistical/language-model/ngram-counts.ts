/** Counts every n-gram up to an order by counting sorts alone: time and memory are linear in the text. */
import { accumulate, binarySearch, groupByKey } from '../../platform/collections/shared.js';
import { SENTENCE_END, SENTENCE_START } from '../../platform/collections/vocabulary.js';
import { type Sentences, sentenceCount } from '../../text/packed-text.js';

/** The empty n-gram. */
export const ROOT = 0;
/** Every word of the vocabulary has a unigram, seen or not. */
export const unigramOf = (word: number): number => word + 1;

/** A trie in flat arrays. Nodes are numbered by order, then by context, then by word. */
export interface NgramCounts {
  /** The node of the n-gram without its last word. */
  context: Int32Array;
  word: Int32Array;
  /** The node of the n-gram without its first word. */
  suffix: Int32Array;
  count: Int32Array;
  /** The n-grams of order `n` are the nodes from `orderStarts[n]` up to `orderStarts[n + 1]`. */
  orderStarts: number[];
  /** The extensions of a node are the nodes from `firstChild[node]` up to `firstChild[node + 1]`. */
  firstChild: Int32Array;
}

type Columns = Pick<NgramCounts, 'context' | 'word' | 'suffix' | 'count'>;

function withBoundaries(sentences: Sentences): Int32Array {
  const { words, offsets } = sentences;
  const text = new Int32Array(words.length + 2 * sentenceCount(sentences));
  for (let index = 0, to = 0; index < sentenceCount(sentences); index++) {
    text[to++] = SENTENCE_START;
    for (let at = offsets[index]; at < offsets[index + 1]; at++) text[to++] = words[at];
    text[to++] = SENTENCE_END;
  }
  return text;
}

/**
 * Builds the trie an order at a time. Taking the sorted occurrences of the n-grams, and bucketing each by the word
 * before it, sorts the occurrences of the (n+1)-grams. Only that word is looked up out of sequence.
 */
class Counter {
  readonly columns: Columns;
  nodes: number;
  /** Where each occurrence of the current order starts, sorted by its node. */
  private readonly positions: Int32Array;
  private occurrences: number;
  /** A bucket for each first word, at `2 * wordStarts[word]`, with a position and a suffix for each occurrence. */
  private readonly buckets: Int32Array;
  private readonly wordStarts: Int32Array;
  private readonly wordsBefore: Int32Array;
  /** For each word, the first node of the current order that starts with it. */
  private readonly firstNodes: Int32Array;

  constructor(
    private readonly text: Int32Array,
    vocabularySize: number,
    order: number,
  ) {
    // Room for the worst case costs nothing, as memory that is never touched is never mapped.
    const column = (): Int32Array => new Int32Array(1 + vocabularySize + (order - 1) * text.length);
    this.columns = { context: column(), word: column(), suffix: column(), count: column() };
    ({ starts: this.wordStarts, items: this.positions } = groupByKey(text, vocabularySize));
    for (let word = 0; word < vocabularySize; word++) {
      this.columns.word[unigramOf(word)] = word;
      this.columns.count[unigramOf(word)] = this.wordStarts[word + 1] - this.wordStarts[word];
    }
    this.nodes = 1 + vocabularySize;
    this.occurrences = text.length;
    this.buckets = new Int32Array(2 * text.length);
    this.wordsBefore = new Int32Array(text.length);
    this.firstNodes = Int32Array.from({ length: vocabularySize }, (_, word) => unigramOf(word));
  }

  /** Adds the next order to the current one, whose nodes start at `from`. */
  extend(from: number, keepsSingles: boolean): void {
    this.findWordsBefore();
    const ends = this.fillBuckets(from);
    this.occurrences = 0;
    for (let first = 0; first < this.firstNodes.length; first++) this.collect(first, ends[first], keepsSingles);
  }

  /** A loop of its own, so that the processor can wait for many of these reads at once. */
  private findWordsBefore(): void {
    const { text, positions, wordsBefore, occurrences } = this;
    for (let at = 0; at < occurrences; at++)
      wordsBefore[at] = positions[at] === 0 ? SENTENCE_END : text[positions[at] - 1];
  }

  private fillBuckets(from: number): Int32Array {
    const { positions, wordsBefore, buckets, nodes } = this;
    const { count } = this.columns;
    const ends = this.wordStarts.slice();
    for (let node = from, at = 0; node < nodes; node++) {
      for (const end = at + count[node]; at < end; at++) {
        if (wordsBefore[at] === SENTENCE_END) continue;
        const slot = 2 * ends[wordsBefore[at]]++;
        buckets[slot] = positions[at] - 1;
        buckets[slot + 1] = node;
      }
    }
    return ends;
  }

  /** Makes a node of each run of equal suffixes in the bucket of the word `first`. */
  private collect(first: number, end: number, keepsSingles: boolean): void {
    const { positions, buckets } = this;
    const { context, word, suffix, count } = this.columns;
    let { nodes, occurrences } = this;
    let history = this.firstNodes[first];
    this.firstNodes[first] = nodes;
    for (let slot = this.wordStarts[first], last = ROOT; slot < end; slot++) {
      const rest = buckets[2 * slot + 1];
      if (rest !== last) {
        if (!keepsSingles && (slot + 1 === end || buckets[2 * slot + 3] !== rest)) continue;
        // Contexts come in the same order as their extensions.
        while (suffix[history] !== context[rest]) history++;
        context[nodes] = history;
        word[nodes] = word[rest];
        suffix[nodes++] = rest;
        last = rest;
      }
      count[nodes - 1]++;
      positions[occurrences++] = buckets[2 * slot];
    }
    this.nodes = nodes;
    this.occurrences = occurrences;
  }
}

/** From the order `repeatedFrom` up, only the n-grams that occur more than once are counted, which saves most of the memory. */
export function countNgrams(
  sentences: Sentences,
  vocabularySize: number,
  order: number,
  repeatedFrom = Infinity,
): NgramCounts {
  const counter = new Counter(withBoundaries(sentences), vocabularySize, order);
  const orderStarts = [ROOT, 1, counter.nodes];
  for (let n = 1; n < order; n++) {
    counter.extend(orderStarts[n], n + 1 < repeatedFrom);
    orderStarts.push(counter.nodes);
  }
  const { nodes, columns } = counter;
  const used = (name: keyof Columns): Int32Array => columns[name].subarray(0, nodes);
  // The start of a sentence is a context only: nothing predicts it.
  columns.count[unigramOf(SENTENCE_START)] = 0;
  return {
    context: used('context'),
    word: used('word'),
    suffix: used('suffix'),
    count: used('count'),
    orderStarts,
    firstChild: findFirstChildren(used('context')),
  };
}

function findFirstChildren(context: Int32Array): Int32Array {
  const sizes = new Int32Array(context.length + 1);
  sizes[ROOT] = 1;
  for (let node = 1; node < context.length; node++) sizes[context[node] + 1]++;
  return accumulate(sizes);
}

/** The node of `context` followed by `word`, or -1. */
export function findNgram(counts: NgramCounts, context: number, word: number): number {
  return binarySearch(counts.word, counts.firstChild[context], counts.firstChild[context + 1], word);
}
