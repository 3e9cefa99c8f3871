/** Anchors from spelling: numbers, names, marks and words that begin alike (Simard, Foster and Isabelle 1992). */
import { groupByKey } from '../../platform/collections/shared.js';
import { FIRST_WORD, Vocabulary } from '../../platform/collections/vocabulary.js';
import { firstLetters, KEY_LETTERS } from '../../statistical/translation-model/stems.js';
import { type FoldedText, mapWords, type Sentences, sentenceCount } from '../../text/packed-text.js';
import type { Path, Point } from './band.js';

/** A spelling that occurs more often than this is too easily matched with the wrong occurrence. */
const MAX_ANCHOR_COUNT = 3;
/** An anchor needs a neighbour that is at most this many sentences off its diagonal. */
const MAX_ANCHOR_DRIFT = 10;

/** For each side, the number of each word's spelling. Words spelled alike have the same, on either side. */
export interface Spellings {
  ofWord: Int32Array[];
  size: number;
}

/** A word's spelling key. Looser than the word aligner's `spellingKeys`: short words count, and `1er` matches `1st`. */
const spellingOf = (word: string): string =>
  /^\d/.test(word) ? word.replace(/\D/g, '') : firstLetters(word, KEY_LETTERS);

export function findSpellings(texts: FoldedText[]): Spellings {
  const spellings = new Vocabulary();
  const ofWord = texts.map(({ vocabulary }) => {
    const ids = new Int32Array(vocabulary.size);
    for (let word = FIRST_WORD; word < ids.length; word++) ids[word] = spellings.add(spellingOf(vocabulary.word(word)));
    return ids;
  });
  return { ofWord, size: spellings.size };
}

function sentencesWith(text: Sentences, size: number): (spelling: number) => Int32Array {
  const sentenceOf = new Int32Array(text.words.length);
  for (let at = 0; at < sentenceCount(text); at++) sentenceOf.fill(at, text.offsets[at], text.offsets[at + 1]);
  const { starts, items } = groupByKey(text.words, size);
  const sentences = items.map((token) => sentenceOf[token]);
  return (spelling: number): Int32Array => sentences.subarray(starts[spelling], starts[spelling + 1]);
}

/** The longest chain of points that rises on both sides. */
export function longestChain(points: Point[]): Path {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]);
  const ends: number[] = [];
  const previous = sorted.map(([, target], index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[ends[middle]][1] < target) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    return low > 0 ? ends[low - 1] : -1;
  });
  const chain: Path = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) chain.push(sorted[index]);
  return chain.reverse();
}

/** A coarse path through `candidates` and the rare spellings that both sides have equally often, or else the diagonal. */
export function anchorPath(texts: FoldedText[], { ofWord, size }: Spellings, candidates: Point[]): Path {
  const [inSource, inTarget] = texts.map(({ sentences }, side) =>
    sentencesWith(mapWords(sentences, ofWord[side]), size),
  );
  const points = [...candidates];
  for (let spelling = FIRST_WORD; spelling < size; spelling++) {
    const [sources, targets] = [inSource(spelling), inTarget(spelling)];
    if (sources.length !== targets.length || sources.length > MAX_ANCHOR_COUNT) continue;
    for (const [index, source] of sources.entries()) points.push([source, targets[index]]);
  }
  const chain = longestChain(points);
  const agree = (a: Point, b: Point | undefined): boolean =>
    b !== undefined && Math.abs(a[0] - a[1] - (b[0] - b[1])) <= MAX_ANCHOR_DRIFT;
  const anchors = chain.filter((point, index) => agree(point, chain[index - 1]) || agree(point, chain[index + 1]));
  return [[0, 0], ...anchors, [sentenceCount(texts[0].sentences), sentenceCount(texts[1].sentences)]];
}
