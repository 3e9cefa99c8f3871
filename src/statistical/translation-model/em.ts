/** The EM driver: runs an E-step over the shards of a corpus. The result is the same on any pool. */

import type { Lanes, Task, WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { openKept } from '../../platform/store/kept.js';
import type { Bitext } from '../../text/packed-text.js';
import type { Shard } from './blocks.js';
import { Blocks } from './blocks.js';
import { CellSlots, type WordPairs } from './word-pairs.js';

const GRID = 2 ** 28;

/**
 * Rounds an expected count to a multiple of 2^-24. Sums of such numbers are exact up to 2^29, so they do not depend
 * on the order of the terms, nor on which thread met which sentence.
 */
export const exact = (count: number): number => count + GRID - GRID;

interface EStepContext<Parameters> {
  pairs: WordPairs;
  parameters: Parameters;
}

export interface EStep<Parameters> extends Task<EStepContext<Parameters> & Lanes, Shard, Int32Array | null> {
  /** An array with a value for each source token, which the step changes. The corpus must then be one block. */
  changes?(parameters: Parameters): Int32Array;
}

/** Adds one sentence pair's `exact` counts. The slots of its cells start at `slots[firstCell]`. */
export type PairCounter = (pair: number, slots: Int32Array, firstCell: number) => void;

export function defineEStep<Parameters>(
  module: string,
  name: string,
  createCounter: (bitext: Bitext, parameters: Parameters, counts: Float64Array) => PairCounter,
  changes?: EStep<Parameters>['changes'],
): EStep<Parameters> {
  const start: EStep<Parameters>['start'] = ({ pairs, parameters, counts }, lane) => {
    const cells = new CellSlots(pairs);
    let current: { number: number; bitext: Bitext; countPair: PairCounter } | undefined;
    return ({ block, number, range: [from, to] }) => {
      if (current?.number !== number) {
        const bitext = openKept(block);
        current = { number, bitext, countPair: createCounter(bitext, parameters, counts[lane]) };
      }
      const { bitext, countPair } = current;
      cells.fill(bitext, from, to);
      for (let pair = from; pair < to; pair++) countPair(pair, cells.slots, cells.start(pair));
      return changes?.(parameters).slice(bitext.source.offsets[from], bitext.source.offsets[to]) ?? null;
    };
  };
  // The counts are as large as the model, so each job of a cluster sends them back once.
  return { module, name, inputsPerParcel: Number.POSITIVE_INFINITY, start, changes };
}

export class EmDriver {
  readonly blocks: Blocks;
  private readonly shards: Shard[];

  constructor(
    text: Bitext | Blocks,
    private readonly pool: WorkerPool,
    private readonly reporter: Reporter,
  ) {
    this.blocks = Blocks.of(text, pool);
    this.shards = this.blocks.shards();
  }

  /** The summed counts, which hold until the pool's next E-step. */
  async expect<P>(label: string, step: EStep<P>, pairs: WordPairs, parameters: P, size: number): Promise<Float64Array> {
    const { total, outputs } = await this.pool.tally(step, { pairs, parameters }, this.shards, size, (done) =>
      this.reporter.progress(label, done, this.shards.length),
    );
    let token = 0;
    for (const values of outputs.filter((output) => output !== null)) {
      step.changes?.(parameters).set(values, token);
      token += values.length;
    }
    return total;
  }

  /** Shows the perplexity of the source side given the target side. */
  reportPerplexity(model: string, iteration: number, logLikelihood: number): void {
    const perplexity = Math.exp(-logLikelihood / this.blocks.tokens[0]);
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
