/** An inverted index of a text, for work that is quickest with all the occurrences of a word together. */
import { accumulate, type Groups, groupByKey, sharedInt32 } from '../../platform/collections/shared.js';
import { type Sentences, sentenceCount } from '../../text/packed-text.js';
import type { WordPairs } from './word-pairs.js';

/** The tokens of each word, and the sentence of each token. */
export interface Occurrences extends Groups {
  pairOf: Int32Array;
}

/** The words from the first id up to the second. */
export type WordRange = [from: number, to: number];

export function indexOccurrences(text: Sentences, vocabularySize: number): Occurrences {
  const pairOf = sharedInt32(text.words.length);
  for (let pair = 0; pair < sentenceCount(text); pair++) pairOf.fill(pair, text.offsets[pair], text.offsets[pair + 1]);
  return { ...groupByKey(text.words, vocabularySize), pairOf };
}

/** Ranges of about `tokens` occurrences each, or of one word that has more. */
export function cutIntoRanges({ starts }: { starts: ArrayLike<number> }, tokens: number): WordRange[] {
  const ranges: WordRange[] = [];
  for (let from = 0, to = 1; to < starts.length; to++) {
    if (to + 1 < starts.length && starts[to] - starts[from] < tokens) continue;
    ranges.push([from, to]);
    from = to;
  }
  return ranges;
}

/** The rows that were gathered for a range: the size of each, and then their target words, each row's in order. */
export interface RangeRows {
  sizes: ArrayLike<number>;
  targets: ArrayLike<number>;
}

/** Joins the rows of `ranges` into one table. `firstSlots` says where each part's values go. */
export function joinRows(
  ranges: WordRange[],
  parts: RangeRows[],
  sourceSize: number,
  targetSize: number,
): { pairs: WordPairs; firstSlots: number[] } {
  const rowStarts = sharedInt32(sourceSize + 1);
  for (const [index, { sizes }] of parts.entries()) rowStarts.set(sizes, ranges[index][0] + 1);
  const targets = sharedInt32(accumulate(rowStarts)[sourceSize]);
  const firstSlots = ranges.map(([from]) => rowStarts[from]);
  for (const [index, part] of parts.entries()) targets.set(part.targets, firstSlots[index]);
  return { pairs: { rowStarts, targets, targetSize }, firstSlots };
}
