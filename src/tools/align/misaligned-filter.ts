/** `smt corpus --drop-misaligned`. Decoys are trained on with the corpus, to show how a wrong pair scores in it. */

import { tmpdir } from 'node:os';
import type { PairFilter } from '../../corpus/filters.js';
import { reasonToSkip } from '../../corpus/pair-limits.js';
import type { CorpusOptions, Pair } from '../../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf } from '../../corpus/training-corpus.js';
import { usefulThreads } from '../../corpus/training-pool.js';
import { IntList } from '../../platform/collections/int-list.js';
import { hashPair } from '../../platform/collections/pair-index.js';
import { defaultThreads } from '../../platform/files/machine.js';
import { Spool } from '../../platform/files/spool.js';
import { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { silentReporter } from '../../platform/reporter.js';
import { alignPairs } from '../../statistical/translation-model/links/align-pairs.js';
import { MAX_PAIR_LENGTH } from '../../statistical/translation-model/possible-links.js';
import { type PackedPairs, PairPacker, type TextPair, tokenizersFor, trainOnFitPairs } from './corpus.js';
import { chooseThreshold } from './decoy-threshold.js';

export interface MisalignedOptions extends CorpusOptions {
  threads?: number;
}

const PAIRS_PER_DECOY = 10;
const MAX_DECOYS = 2000;

/** Draws pairs from among `candidates`, and gives each source the target of the next one drawn. */
function makeDecoys(spool: Spool<Pair>, candidates: Int32Array): TextPair[] {
  const count = Math.min(MAX_DECOYS, Math.floor(candidates.length / PAIRS_PER_DECOY));
  const places = new Map<number, number>();
  for (let draw = 1; places.size < count; draw++) {
    const index = candidates[(hashPair(hashPair(1, draw), draw) >>> 0) % candidates.length];
    if (!places.has(index)) places.set(index, places.size);
  }
  const drawn = new Array<Pair>(count);
  let index = 0;
  for (const pairs of spool.batches()) {
    for (const pair of pairs) {
      const place = places.get(index++);
      if (place !== undefined) drawn[place] = pair;
    }
  }
  return drawn.flatMap(({ source, target }, place) => {
    const other = drawn[(place + 1) % count];
    // In a repetitive corpus, another pair's target may be a right one.
    return other.source === source || other.target === target ? [] : [{ source, target: other.target }];
  });
}

async function scorePairs(corpus: PackedPairs, pool: WorkerPool, reporter: Reporter): Promise<Float32Array> {
  const scores = new Float32Array(corpus.blocks.pairs);
  await pool.limit(usefulThreads(corpus.blocks.tokens[0]));
  try {
    const aligner = await trainOnFitPairs(corpus, { maxLength: DEFAULT_MAX_LENGTH, pool, reporter });
    for await (const { from, to, score } of alignPairs(
      aligner,
      corpus.blocks,
      corpus.vocabularies,
      'intersect',
      pool,
    )) {
      scores.set(score.subarray(0, to - from), from);
      reporter.progress('Scoring pairs', to, scores.length);
    }
    return scores;
  } finally {
    await pool.close();
  }
}

/** Reads the pairs into `spool`, and returns a test of each by its number. */
async function judge(
  batches: AsyncIterable<Pair[]>,
  spool: Spool<Pair>,
  options: MisalignedOptions,
): Promise<(index: number) => boolean> {
  const { reporter = silentReporter } = options;
  const pool = new WorkerPool(options.threads ?? defaultThreads());
  const packer = new PairPacker(tokenizersFor(languagesOf(options)), pool);
  const fit = new IntList();
  const tooLong = new Set<number>();
  let count = 0;
  for await (const pairs of batches) {
    spool.add(pairs);
    for (const pair of pairs) {
      const [source, target] = packer.add(pair);
      if (reasonToSkip(source, target, DEFAULT_MAX_LENGTH) === undefined) fit.push(count);
      if (Math.max(source, target) > MAX_PAIR_LENGTH) tooLong.add(count);
      count++;
    }
  }
  const decoys = makeDecoys(spool, fit.view());
  for (const decoy of decoys) packer.add(decoy);
  const scores = decoys.length > 0 ? await scorePairs(packer.finish(), pool, reporter) : new Float32Array();
  const judged = scores.subarray(0, count).filter((_, index) => !tooLong.has(index));
  const threshold = chooseThreshold(judged, scores.subarray(count));
  if (threshold === undefined) {
    reporter.warn(
      'dropped no pair as misaligned: this corpus is too small or too noisy to tell wrong pairs from right',
    );
    return () => false;
  }
  const caught = `${(100 * threshold.caught).toFixed(1)}% of ${decoys.length} pairs mismatched on purpose`;
  reporter.info(`Dropping pairs that score ${threshold.score.toFixed(2)} or less, as do ${caught}`);
  if (tooLong.size > 0)
    reporter.warn(`pairs with over ${MAX_PAIR_LENGTH} tokens on a side, kept unchecked: ${tooLong.size}`);
  return (index: number): boolean => scores[index] <= threshold.score && !tooLong.has(index);
}

export function dropMisaligned(options: MisalignedOptions): PairFilter {
  return async function* (batches, skip): AsyncGenerator<Pair[]> {
    const spool = new Spool<Pair>(tmpdir());
    try {
      const isMisaligned = await judge(batches, spool, options);
      let index = 0;
      for (const pairs of spool.batches()) {
        const kept: Pair[] = [];
        for (const pair of pairs) {
          if (isMisaligned(index++)) skip('sides that do not seem to translate each other', pair);
          else kept.push(pair);
        }
        if (kept.length > 0) yield kept;
      }
    } finally {
      spool.close();
    }
  };
}
