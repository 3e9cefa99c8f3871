/**
 * Model 1's starting values. With nothing learned yet, a link's count is its weight by position alone, so the counts
 * can be gathered one source word at a time in a dense array, and weak pairs dropped before a table ever holds them.
 */

import { grown, IntList } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { groupByKey, sharedFloat32 } from '../../platform/collections/shared.js';
import type { Kept, Task, WorkerPool } from '../../platform/parallel/pool.js';
import { openKept } from '../../platform/store/kept.js';
import type { Bitext } from '../../text/packed-text.js';
import { Blocks } from './blocks.js';
import { exact } from './em.js';
import { type Lexicon, reestimateLexicon, SOURCE, TARGET } from './lexicon.js';
import { cutIntoRanges, joinRows, type WordRange } from './occurrences.js';
import { nearDiagonal } from './possible-links.js';

/** A pair is kept if it has this share of the count of either word. */
const MIN_SHARE = 1e-3;
/** How many times a count weighs when the words are spelled alike. */
const ALIKE_FACTOR = 10;
/** How many ranges the words are cut into. Each reads the whole corpus, so there are just enough to share the work. */
const [RANGES_PER_WORKER, MIN_RANGES] = [2, 24];

/** For each word, a number shared by words spelled alike, or 0; by side. */
export type Spellings = [Int32Array, Int32Array];

interface Context {
  blocks: Kept<Bitext>[];
  spellings: Spellings;
  /** By side. */
  wordCounts: Int32Array[];
}

interface Rows {
  sizes: Int32Array;
  targets: Int32Array;
  counts: Float32Array;
}

/** The counts of one source word at a time. They are `exact`, so it does not matter where the blocks end. */
class Row {
  readonly totals: Float64Array;
  /** The first `size` are the target words that have a count. */
  readonly met: Int32Array;
  size = 0;

  constructor(targetSize: number) {
    this.totals = new Float64Array(targetSize);
    this.met = new Int32Array(targetSize + 1);
  }

  add(other: number, count: number): void {
    this.met[this.size] = other;
    this.size += +(this.totals[other] === 0);
    this.totals[other] += count;
  }

  addToken({ source, target: { words, offsets } }: Bitext, token: number, pair: number): void {
    const { totals, met } = this;
    let { size } = this;
    const height = source.offsets[pair + 1] - source.offsets[pair];
    const end = offsets[pair + 1];
    const step = 1 / (end - offsets[pair]);
    const scale = 2 / (height + end - offsets[pair]);
    let offset = step / 2 - (token - source.offsets[pair] + 0.5) / height;
    for (let at = offsets[pair]; at < end; at++, offset += step) {
      const other = words[at];
      met[size] = other;
      size += +(totals[other] === 0);
      totals[other] += exact(scale * nearDiagonal(offset));
    }
    this.size = size;
  }

  clear(): void {
    for (let at = 0; at < this.size; at++) this.totals[this.met[at]] = 0;
    this.size = 0;
  }
}

/** Fills `row` from the block for each word of the range in turn, and calls `use` on it. */
function gatherRows(block: Bitext, [from, to]: WordRange, row: Row, use: (word: number) => void): void {
  const { words, offsets } = block.source;
  const [keys, tokens, pairs] = [new IntList(), new IntList(), new IntList()];
  for (let token = 0, pair = 0; token < words.length; token++) {
    if ((words[token] - from) >>> 0 >= to - from) continue;
    while (offsets[pair + 1] <= token) pair++;
    keys.push(words[token] - from);
    tokens.push(token);
    pairs.push(pair);
  }
  const { starts, items } = groupByKey(keys.view(), to - from);
  for (let key = 0; key < to - from; key++) {
    for (let at = starts[key]; at < starts[key + 1]; at++)
      row.addToken(block, tokens.values[items[at]], pairs.values[items[at]]);
    use(from + key);
    row.clear();
  }
}

/** Sums the rows of a range over `blocks`, and returns a function that adds a word's sums to `row`. */
function carryRows(blocks: Kept<Bitext>[], range: WordRange, row: Row): (word: number) => void {
  const [from, to] = range;
  const index = new PairIndex();
  let sums: Float64Array = new Float64Array(0);
  for (const block of blocks) {
    gatherRows(openKept(block), range, row, (word) => {
      sums = grown(sums, index.size + row.size);
      for (let at = 0; at < row.size; at++) sums[index.add(word - from, row.met[at])] += row.totals[row.met[at]];
    });
  }
  const { first, second } = index.pairs();
  const { starts, items } = groupByKey(first, to - from);
  return (word) => {
    for (let at = starts[word - from]; at < starts[word - from + 1]; at++) row.add(second[items[at]], sums[items[at]]);
  };
}

export const firstCountsTask: Task<Context, WordRange, Rows> = {
  module: import.meta.url,
  name: 'firstCountsTask',
  inputsPerParcel: 1,
  start({ blocks, spellings, wordCounts }) {
    const row = new Row(wordCounts[TARGET].length);
    const { totals, met } = row;
    return (range) => {
      const sizes = new Int32Array(range[1] - range[0]);
      const targets = new IntList();
      const counts: number[] = [];
      const addEarlier = carryRows(blocks.slice(0, -1), range, row);
      gatherRows(openKept(blocks[blocks.length - 1]), range, row, (word) => {
        addEarlier(word);
        const spelling = spellings[SOURCE][word];
        const start = targets.length;
        for (let at = 0; at < row.size; at++) {
          const other = met[at];
          if (spelling !== 0 && spelling === spellings[TARGET][other]) totals[other] *= ALIKE_FACTOR;
          if (totals[other] >= MIN_SHARE * Math.min(wordCounts[SOURCE][word], wordCounts[TARGET][other]))
            targets.push(other);
        }
        for (const other of targets.values.subarray(start, targets.length).sort()) counts.push(totals[other]);
        sizes[word - range[0]] = targets.length - start;
      });
      return { sizes, targets: targets.view().slice(), counts: new Float32Array(counts) };
    };
  },
};

export async function firstLexicon(text: Bitext | Blocks, spellings: Spellings, pool: WorkerPool): Promise<Lexicon> {
  const blocks = Blocks.of(text, pool);
  const [sourceSize, targetSize] = spellings.map(({ length }) => length);
  const wordCounts = blocks.countWords([sourceSize, targetSize]);
  const starts = [0];
  for (const count of wordCounts[SOURCE]) starts.push(starts[starts.length - 1] + count);
  const chunks = cutIntoRanges(
    { starts },
    blocks.tokens[SOURCE] / Math.max(MIN_RANGES, RANGES_PER_WORKER * pool.width),
  );
  const parts = await pool.map(firstCountsTask, { blocks: blocks.kept, spellings, wordCounts }, chunks);
  const { pairs, firstSlots } = joinRows(chunks, parts, sourceSize, targetSize);
  const probability = sharedFloat32(2 * pairs.targets.length);
  for (const [index, part] of parts.entries()) {
    const first = firstSlots[index];
    for (let at = 0; at < 2 * part.counts.length; at++) probability[2 * first + at] = part.counts[at >> 1];
  }
  const fromNull: Lexicon['fromNull'] = [sharedFloat32(sourceSize), sharedFloat32(targetSize)];
  const lexicon = { pairs, probability, fromNull };
  const [sourceFromNull, targetFromNull] = wordCounts.map((counts) => Float64Array.from(counts));
  reestimateLexicon(lexicon, { links: probability, sourceFromNull, targetFromNull }, 0);
  return lexicon;
}
