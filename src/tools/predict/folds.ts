/**
 * Cuts a corpus into folds, each scored by a trigram counted on the others. A trigram is far too sure of the sentences
 * that it was counted on, and weights fitted beside it would learn that the source adds little.
 */
import { hashPair, PairIndex } from '../../platform/collections/pair-index.js';
import { sharedInt32 } from '../../platform/collections/shared.js';
import type { Task, WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { estimateJelinekMercer } from '../../statistical/language-model/jelinek-mercer.js';
import type { NgramTable } from '../../statistical/language-model/language-model.js';
import { filterSentences, type Sentences, sentenceAt, sentenceCount } from '../../text/packed-text.js';
import { Trigram } from './trigram.js';

export const FOLDS = 8;
export const ORDER = 3;

/** Pairs with the same source sentence form a group. Groups are numbered in order of appearance. */
export interface PairGroups {
  groupOf: Int32Array;
  firstPairs: number[];
}

export interface Fold {
  /** One pair of each group, so that a stock sentence repeated a thousand times counts once. */
  pairs: number[];
  trigram: Trigram;
}

export function groupPairs(source: Sentences): PairGroups {
  const index = new PairIndex();
  const groupOf = sharedInt32(sentenceCount(source));
  const firstPairs: number[] = [];
  for (let pair = 0; pair < groupOf.length; pair++) {
    const words = sentenceAt(source, pair);
    groupOf[pair] = index.add(words.reduce(hashPair, 1), words.reduceRight(hashPair, 2));
    if (groupOf[pair] === firstPairs.length) firstPairs.push(pair);
  }
  return { groupOf, firstPairs };
}

export const foldTrigramTask: Task<{ target: Sentences; size: number; groupOf: Int32Array }, number, NgramTable> = {
  module: import.meta.url,
  name: 'foldTrigramTask',
  start:
    ({ target, size, groupOf }) =>
    (fold) => {
      const others = filterSentences(target, (pair) => groupOf[pair] % FOLDS !== fold);
      const table = estimateJelinekMercer(others, size, ORDER);
      // Copy these two, which are views of much larger arrays.
      return { ...table, context: table.context.slice(), word: table.word.slice() };
    },
};

/** Group `n` goes to fold `n % FOLDS`. There must be two groups or more. */
export async function makeFolds(
  target: Sentences,
  size: number,
  { groupOf, firstPairs }: PairGroups,
  pool: WorkerPool,
  reporter: Reporter,
): Promise<Fold[]> {
  const folds = Array.from({ length: Math.min(FOLDS, firstPairs.length) }, (_, fold) => fold);
  const tables = await pool.map(foldTrigramTask, { target, size, groupOf }, folds, (done) =>
    reporter.progress('Trigrams', done, folds.length),
  );
  return tables.map((table, fold) => ({
    pairs: firstPairs.filter((_, group) => group % FOLDS === fold),
    trigram: new Trigram(table),
  }));
}
