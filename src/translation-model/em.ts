/** The EM driver: runs an E-step over the shards of a corpus on any number of threads, with one result. */
import { sharedFloat64 } from '../collections/shared.js';
import type { Task, WorkerPool } from '../parallel/pool.js';
import type { Reporter } from '../reporter.js';
import { type Bitext, sentenceCount, sentenceLength } from '../text/packed-text.js';
import { CellSlots, type WordPairs } from './word-pairs.js';

const GRID = 2 ** 28;

/**
 * Rounds an expected count to a multiple of 2^-24. Sums of such numbers are exact up to 2^29, so they do not depend
 * on the order of the terms, nor on which thread met which sentence.
 */
export const exact = (count: number): number => count + GRID - GRID;

/** The pairs from the first number up to the second. */
export type Shard = [from: number, to: number];

export interface EStepContext<Parameters> {
  bitext: Bitext;
  pairs: WordPairs;
  parameters: Parameters;
  /** One array for each thread. */
  counts: Float64Array[];
}

export type EStep<Parameters> = Task<EStepContext<Parameters>, Shard, void>;

/** Adds one sentence pair's `exact` counts. The slots of its cells start at `slots[firstCell]`. */
export type PairCounter = (pair: number, slots: Int32Array, firstCell: number) => void;

export function defineEStep<Parameters>(
  module: string,
  name: string,
  createCounter: (bitext: Bitext, parameters: Parameters, counts: Float64Array) => PairCounter,
): EStep<Parameters> {
  const start = (
    { bitext, pairs, parameters, counts }: EStepContext<Parameters>,
    lane: number,
  ): ((shard: Shard) => void) => {
    const cells = new CellSlots(pairs);
    const countPair = createCounter(bitext, parameters, counts[lane]);
    return ([from, to]: Shard): void => {
      cells.fill(bitext, from, to);
      for (let pair = from; pair < to; pair++) countPair(pair, cells.slots, cells.start(pair));
    };
  };
  return { module, name, start };
}

const CELLS_PER_SHARD = 2_000_000;

export function cutIntoShards({ source, target }: Bitext, cellsPerShard: number = CELLS_PER_SHARD): Shard[] {
  const shards: Shard[] = [];
  for (let pair = 0, from = 0, cells = 0; pair < sentenceCount(source); pair++) {
    cells += sentenceLength(source, pair) * sentenceLength(target, pair);
    if (cells < cellsPerShard && pair + 1 < sentenceCount(source)) continue;
    shards.push([from, pair + 1]);
    from = pair + 1;
    cells = 0;
  }
  return shards;
}

export class EmDriver {
  private readonly shards: Shard[];
  private lanes: Float64Array[] = [];

  constructor(
    readonly bitext: Bitext,
    private readonly pool: WorkerPool,
    private readonly reporter: Reporter,
  ) {
    this.shards = cutIntoShards(bitext);
  }

  /** The summed counts, which hold until the next call. */
  async expect<P>(label: string, step: EStep<P>, pairs: WordPairs, parameters: P, size: number): Promise<Float64Array> {
    if (size > (this.lanes[0]?.length ?? -1)) {
      this.lanes = Array.from({ length: this.pool.threads }, () => sharedFloat64(size));
    }
    const counts = this.lanes.map((lane) => lane.subarray(0, size).fill(0));
    await this.pool.map(step, { bitext: this.bitext, pairs, parameters, counts }, this.shards, (done) =>
      this.reporter.progress(label, done, this.shards.length),
    );
    const [total, ...others] = counts;
    for (const lane of others) for (let at = 0; at < size; at++) total[at] += lane[at];
    return total;
  }

  /** Shows the perplexity of the source side given the target side. */
  reportPerplexity(model: string, iteration: number, logLikelihood: number): void {
    const perplexity = Math.exp(-logLikelihood / this.bitext.source.words.length);
    this.reporter.info(`${model}, iteration ${iteration}: perplexity ${perplexity.toFixed(2)}`);
  }
}

/** Cuts one array of counts into consecutive named parts. */
export function partition<Name extends string>(
  counts: Float64Array,
  sizes: Record<Name, number>,
): Record<Name, Float64Array> {
  let end = 0;
  const parts = Object.entries<number>(sizes).map(([name, size]) => {
    end += size;
    return [name, counts.subarray(end - size, end)];
  });
  return Object.fromEntries(parts);
}
