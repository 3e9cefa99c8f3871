/** The pairs of a source and a target word that have parameters. A pair's place in the table is its slot. */
import { grown } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { accumulate, binarySearch, groupByKey } from '../../platform/collections/shared.js';
import { type Bitext, sentenceCount } from '../../text/packed-text.js';

export interface WordPairs {
  /** The slots of source word `s` run from `rowStarts[s]` up to `rowStarts[s + 1]`, sorted by target word. */
  rowStarts: Int32Array;
  targets: Int32Array;
  targetSize: number;
}

export const NO_SLOT = -1;

export function findSlot({ rowStarts, targets }: WordPairs, source: number, target: number): number {
  return binarySearch(targets, rowStarts[source], rowStarts[source + 1], target);
}

/** Builds the table from distinct pairs in any order. `rowOfSlot` says where each slot came from. */
export function sortPairs(
  sources: Int32Array,
  targets: Int32Array,
  sourceSize: number,
  targetSize: number,
): { pairs: WordPairs; rowOfSlot: Int32Array } {
  const byTarget = groupByKey(targets, targetSize).items;
  const { starts, items } = groupByKey(
    byTarget.map((row) => sources[row]),
    sourceSize,
  );
  const rowOfSlot = items.map((index) => byTarget[index]);
  for (let slot = 0; slot < items.length; slot++) items[slot] = targets[rowOfSlot[slot]];
  return { pairs: { rowStarts: starts, targets: items, targetSize }, rowOfSlot };
}

/** The pairs that are linked somewhere. `origins` has a target position, or -1, for each source token. */
export function findLinkedPairs(
  bitext: Bitext,
  origins: Int32Array,
  sourceSize: number,
  targetSize: number,
): WordPairs {
  const { source, target } = bitext;
  const index = new PairIndex();
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = source.offsets[pair]; at < source.offsets[pair + 1]; at++) {
      if (origins[at] >= 0) index.add(source.words[at], target.words[target.offsets[pair] + origins[at]]);
    }
  }
  const { first, second } = index.pairs();
  return sortPairs(first, second, sourceSize, targetSize).pairs;
}

/** A row is spread over the dense array if it is less than this many times longer than the look-ups to come. */
const SPREAD_RATIO = 12;

/**
 * The slot of every cell (source position, target position) in a run of sentence pairs. It works word by word: a
 * word's row is spread over a dense array, which then answers all that word's cells without a search.
 */
export class CellSlots {
  /** A pair's cells, source position by source position, start at `start(pair)`. */
  slots: Int32Array = new Int32Array(0);
  private starts: Int32Array = new Int32Array(0);
  private firstPair = 0;
  private readonly spread: Int32Array;
  /** Chains the occurrences of each source word, from the last one back. */
  private readonly lastOccurrence: Int32Array;

  constructor(private readonly pairs: WordPairs) {
    this.spread = new Int32Array(pairs.targetSize).fill(NO_SLOT);
    this.lastOccurrence = new Int32Array(pairs.rowStarts.length).fill(-1);
  }

  start(pair: number): number {
    return this.starts[pair - this.firstPair];
  }

  fill(bitext: Bitext, from: number, to: number): void {
    const { source, target } = bitext;
    const base = source.offsets[from];
    const tokens = source.offsets[to] - base;
    const earlier = new Int32Array(tokens);
    const pairOf = new Int32Array(tokens);
    const words: number[] = [];
    this.firstPair = from;
    this.starts = new Int32Array(to - from + 1);
    for (let pair = from; pair < to; pair++) {
      const width = target.offsets[pair + 1] - target.offsets[pair];
      this.starts[pair - from + 1] = width * (source.offsets[pair + 1] - source.offsets[pair]);
      for (let at = source.offsets[pair]; at < source.offsets[pair + 1]; at++) {
        const word = source.words[at];
        if (this.lastOccurrence[word] < 0) words.push(word);
        earlier[at - base] = this.lastOccurrence[word];
        this.lastOccurrence[word] = at - base;
        pairOf[at - base] = pair;
      }
    }
    this.slots = grown(this.slots, accumulate(this.starts)[to - from]);
    const meanWidth = this.starts[to - from] / tokens;
    for (const word of words) this.fillWord(bitext, word, earlier, pairOf, meanWidth);
  }

  private fillWord(bitext: Bitext, word: number, earlier: Int32Array, pairOf: Int32Array, meanWidth: number): void {
    const { slots, spread } = this;
    const { rowStarts, targets } = this.pairs;
    const { words, offsets } = bitext.target;
    const sourceOffsets = bitext.source.offsets;
    const base = sourceOffsets[this.firstPair];
    const rowStart = rowStarts[word];
    const rowEnd = rowStarts[word + 1];
    const last = this.lastOccurrence[word];
    this.lastOccurrence[word] = -1;
    let needed = (rowEnd - rowStart) / (SPREAD_RATIO * meanWidth);
    for (let token = last; token >= 0 && needed > 0; token = earlier[token]) needed--;
    const isSpread = needed <= 0;
    if (isSpread) for (let slot = rowStart; slot < rowEnd; slot++) spread[targets[slot]] = slot;
    for (let token = last; token >= 0; token = earlier[token]) {
      const pair = pairOf[token];
      const first = offsets[pair];
      const end = offsets[pair + 1];
      let cell = this.start(pair) + (base + token - sourceOffsets[pair]) * (end - first);
      if (isSpread) for (let at = first; at < end; at++) slots[cell++] = spread[words[at]];
      else for (let at = first; at < end; at++) slots[cell++] = binarySearch(targets, rowStart, rowEnd, words[at]);
    }
    if (isSpread) for (let slot = rowStart; slot < rowEnd; slot++) spread[targets[slot]] = NO_SLOT;
  }
}
