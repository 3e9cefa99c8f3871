/** A corpus in blocks that a pool stores. On one machine it is a single block in memory; on a cluster, many files. */

import { sharedInt32 } from '../../platform/collections/shared.js';
import type { Kept, WorkerPool } from '../../platform/parallel/pool.js';
import { openKept } from '../../platform/store/kept.js';
import type { Sentences } from '../../text/packed-text.js';
import {
  type Bitext,
  countWords,
  packSentences,
  sentenceAt,
  sentenceCount,
  sentenceLength,
} from '../../text/packed-text.js';

/** The pairs from the first number up to the second. */
export type PairRange = [from: number, to: number];

/** What a task takes at a time: some pairs of a block. */
export interface Shard {
  block: Kept<Bitext>;
  /** The block's index. It identifies the block across threads, where object identity is lost. */
  number: number;
  range: PairRange;
}

const CELLS_PER_SHARD = 2_000_000;

export const sidesOf = ({ source, target }: Bitext): Sentences[] => [source, target];

export function cutIntoShards({ source, target }: Bitext, cellsPerShard: number = CELLS_PER_SHARD): PairRange[] {
  const shards: PairRange[] = [];
  for (let pair = 0, from = 0, cells = 0; pair < sentenceCount(source); pair++) {
    cells += sentenceLength(source, pair) * sentenceLength(target, pair);
    if (cells < cellsPerShard && pair + 1 < sentenceCount(source)) continue;
    shards.push([from, pair + 1]);
    from = pair + 1;
    cells = 0;
  }
  return shards;
}

export class Blocks {
  readonly kept: Kept<Bitext>[] = [];
  pairs = 0;
  /** The number of tokens on each side. */
  readonly tokens: [number, number] = [0, 0];
  /** The number of cells. A cell is a source token with a target token of its pair. */
  cells = 0;

  constructor(private readonly pool: WorkerPool) {}

  static of(text: Bitext | Blocks, pool: WorkerPool): Blocks {
    return text instanceof Blocks ? text : new Blocks(pool).add(text);
  }

  add(block: Bitext): this {
    const { source, target } = block;
    const pairs = sentenceCount(source);
    if (pairs === 0) return this;
    this.kept.push(this.pool.keep({ source, target }));
    this.pairs += pairs;
    for (const [side, { words }] of sidesOf(block).entries()) this.tokens[side] += words.length;
    for (let pair = 0; pair < pairs; pair++) this.cells += sentenceLength(source, pair) * sentenceLength(target, pair);
    return this;
  }

  *[Symbol.iterator](): Generator<Bitext> {
    for (const block of this.kept) yield openKept(block);
  }

  map(change: (block: Bitext) => Bitext): Blocks {
    const changed = new Blocks(this.pool);
    for (const block of this) changed.add(change(block));
    return changed;
  }

  /** Each side's word counts, for vocabularies of these sizes. */
  countWords(sizes: number[]): [Int32Array, Int32Array] {
    const totals: [Int32Array, Int32Array] = [sharedInt32(sizes[0]), sharedInt32(sizes[1])];
    for (const block of this) for (const [side, text] of sidesOf(block).entries()) countWords(text, totals[side]);
    return totals;
  }

  /** Cuts the blocks into enough shards to keep the whole pool busy. */
  shards(): Shard[] {
    const cells = Math.min(CELLS_PER_SHARD, this.cells / this.pool.width);
    return this.kept.flatMap((block, number) =>
      cutIntoShards(openKept(block), cells).map((range) => ({ block, number, range })),
    );
  }

  /** Joins the blocks, for work that needs every pair in memory. */
  whole(): Bitext {
    if (this.kept.length === 1) return openKept(this.kept[0]);
    const join = (side: keyof Bitext): Sentences =>
      packSentences(
        [...this].flatMap(({ [side]: text }) =>
          Array.from({ length: sentenceCount(text) }, (_, at) => sentenceAt(text, at)),
        ),
      );
    return { source: join('source'), target: join('target') };
  }
}
