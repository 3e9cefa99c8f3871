/** What the chart search reads, laid out from the saved counts. */

import { PairCounts } from '../../platform/collections/pair-counts.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { type Groups, groupByKey, sharedFloat32 } from '../../platform/collections/shared.js';
import type { Meaning } from '../../statistical/translation-model/meaning/meaning.js';
import { COPY, NO_WORD, type TransducerCounts } from './counts.js';
import { estimateHeadTransducers, type HeadTransducers } from './head-transducers.js';
import { isInsertion, MOVES } from './moves.js';

export interface TransducerTables {
  pairings: TransducerCounts['pairings'];
  transducers: HeadTransducers;
  /** Numbers the source units, by their two words. */
  sourceUnits: Int32Array;
  /** The pairings of each source unit, commonest first. */
  bySource: Groups;
  /** The logarithms of Pr(target unit | source unit), and of the reverse, by pairing. */
  direct: Float32Array;
  inverse: Float32Array;
  /** For each head, the insertions seen with it, commonest first, as dependent * MOVES + move. */
  insertions: Groups;
  targetKinds: Int32Array;
  meaning?: Meaning;
}

function numberUnits(lengths: Int32Array, first: Int32Array, second: Int32Array): [PairIndex, Int32Array] {
  const index = new PairIndex();
  const units = lengths.map((length, at) =>
    index.add(length > 0 ? first[at] : NO_WORD, length > 1 ? second[at] : NO_WORD),
  );
  return [index, units];
}

/** Each pairing's log share of its unit's count. One is added to the total, so a pairing seen once is not certain. */
function logShares(counts: Int32Array, units: Int32Array, unitCount: number): Float32Array {
  const totals = new Float64Array(unitCount).fill(1);
  for (let at = 0; at < counts.length; at++) totals[units[at]] += counts[at];
  const shares = sharedFloat32(counts.length);
  for (let at = COPY + 1; at < counts.length; at++) shares[at] = Math.log(counts[at] / totals[units[at]]);
  return shares;
}

/** The rows with each key, the highest count first. */
function rankByKey(keys: Int32Array, keyCount: number, counts: ArrayLike<number>): Groups {
  const ranked = Int32Array.from(keys.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  const { starts, items } = groupByKey(
    ranked.map((row) => keys[row]),
    keyCount,
  );
  for (let at = 0; at < items.length; at++) items[at] = ranked[items[at]];
  return { starts, items };
}

function findInsertions({ pairings, transitions: { head, move, dependent, count } }: TransducerCounts): Groups {
  const seen = new PairCounts();
  for (let at = 0; at < head.length; at++)
    if (isInsertion(move[at])) seen.add(head[at], dependent[at] * MOVES + move[at], count[at]);
  const { first, second, count: totals } = seen.rows();
  const { starts, items } = rankByKey(first, pairings.count.length, totals);
  for (let at = 0; at < items.length; at++) items[at] = second[items[at]];
  return { starts, items };
}

export function layOutTransducers(counts: TransducerCounts, targetKinds: Int32Array): TransducerTables {
  const { pairings } = counts;
  const [sourceIndex, sources] = numberUnits(pairings.sourceLength, pairings.source1, pairings.source2);
  const [targetIndex, targets] = numberUnits(pairings.targetLength, pairings.target1, pairings.target2);
  return {
    pairings,
    transducers: estimateHeadTransducers(counts),
    sourceUnits: sourceIndex.toShared(),
    bySource: rankByKey(sources, sourceIndex.size, pairings.count),
    direct: logShares(pairings.count, sources, sourceIndex.size),
    inverse: logShares(pairings.count, targets, targetIndex.size),
    insertions: findInsertions(counts),
    targetKinds,
  };
}
