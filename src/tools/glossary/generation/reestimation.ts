/** The M-step of the generation model. */

import { logarithms } from '../../../platform/collections/logarithms.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { sharedFloat32, sharedInt32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import { type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { BROOD_SIZES, flankOf, type GenerationModel, NONE, type Patterns, REACH } from './model.js';

export interface LinkCounts {
  bySlot: Float64Array;
  byShift: Float64Array;
}

/** Occurrences of each source and each target word. */
export type WordCounts = [source: Int32Array, target: Int32Array];

const MIN_LINK_COUNT = 0.02;
const NULL_PRIOR = 0.1;
/** A word's numbers of secondary words are smoothed with this many occurrences of the average word. */
const BROOD_PRIOR = 5;
const DISCOUNT = 0.75;

function smoothed(counts: Float64Array, prior: number): Float32Array {
  const total = sum(counts) + prior * counts.length;
  return logarithms(counts.length, (index) => (counts[index] + prior) / total);
}

/**
 * Re-estimates PW and PD, and drops pairs that are no longer linked. Words that are not primary give the background.
 */
export function reestimatePrimary(
  model: GenerationModel,
  { bySlot, byShift }: LinkCounts,
  [sourceCounts, targetCounts]: WordCounts,
): GenerationModel {
  const { pairs } = model;
  const size = bySlot.reduce((kept, count) => kept + +(count >= MIN_LINK_COUNT), 0);
  const [rowStarts, targets] = [sharedInt32(pairs.rowStarts.length), sharedInt32(size)];
  const [primary, silent] = [sharedFloat32(size), sharedFloat32(sourceCounts.length)];
  const unlinked = Float64Array.from(targetCounts);
  for (let word = 0, kept = 0; word < sourceCounts.length; word++) {
    let linked = 0;
    for (let slot = pairs.rowStarts[word]; slot < pairs.rowStarts[word + 1]; slot++) {
      if (bySlot[slot] >= MIN_LINK_COUNT) linked += bySlot[slot];
    }
    const total = Math.max(linked, sourceCounts[word]) + NULL_PRIOR;
    for (let slot = pairs.rowStarts[word]; slot < pairs.rowStarts[word + 1]; slot++) {
      if (bySlot[slot] < MIN_LINK_COUNT) continue;
      unlinked[pairs.targets[slot]] -= bySlot[slot];
      targets[kept] = pairs.targets[slot];
      primary[kept++] = Math.log(bySlot[slot] / total);
    }
    silent[word] = Math.log(1 - linked / total);
    rowStarts[word + 1] = kept;
  }
  const [distortion, background] = [smoothed(byShift, 1), smoothed(unlinked, 0.5)];
  return { ...model, pairs: { ...pairs, rowStarts, targets }, primary, silent, distortion, background };
}

interface SecondaryCounts {
  broods: Int32Array;
  distances: Float64Array;
  index: PairIndex;
  counts: number[];
}

function countSecondary(text: Sentences, { origins, parents }: Patterns, targetSize: number): SecondaryCounts {
  const { words, offsets } = text;
  const broods = new Int32Array(2 * targetSize * BROOD_SIZES);
  const distances = new Float64Array(2 * REACH + 1);
  const index = new PairIndex();
  const counts: number[] = [];
  const sizes = new Uint8Array(2 * words.length);
  for (let pair = 0; pair < sentenceCount(text); pair++) {
    for (let at = offsets[pair]; at < offsets[pair + 1]; at++) {
      if (parents[at] === NONE) continue;
      const parent = offsets[pair] + parents[at];
      const row = index.add(flankOf(words[parent], at > parent), words[at]);
      counts[row] = row < counts.length ? counts[row] + 1 : 1;
      distances[REACH + at - parent]++;
      sizes[2 * parent + +(at > parent)]++;
    }
  }
  for (let at = 0; at < sizes.length; at++) {
    if (origins[at >> 1] !== NONE) broods[BROOD_SIZES * flankOf(words[at >> 1], (at & 1) === 1) + sizes[at]]++;
  }
  return { broods, distances, index, counts };
}

function estimateBroods(counts: Int32Array): Float32Array {
  const totals = new Float64Array(counts.length / BROOD_SIZES);
  // The left and the right flank of the average word.
  const average = new Float64Array(2 * BROOD_SIZES).fill(1);
  for (let at = 0; at < counts.length; at++) {
    totals[Math.floor(at / BROOD_SIZES)] += counts[at];
    average[at % average.length] += counts[at];
  }
  const scale = (2 * BROOD_PRIOR) / sum(average);
  return logarithms(
    counts.length,
    (at) => (counts[at] + scale * average[at % average.length]) / (totals[Math.floor(at / BROOD_SIZES)] + BROOD_PRIOR),
  );
}

/** Re-estimates R and Q. A secondary word seen once beside its primary word is left to the background. */
export function reestimateSecondary(model: GenerationModel, text: Sentences, patterns: Patterns): GenerationModel {
  const { targetSize } = model.pairs;
  const { broods, distances, index, counts } = countSecondary(text, patterns, targetSize);
  const { first: flanks, second: words } = index.pairs();
  const totals = new Float64Array(2 * targetSize).fill(1);
  const rest = totals.slice();
  const kept = new PairIndex();
  const rows: number[] = [];
  for (let row = 0; row < counts.length; row++) {
    totals[flanks[row]] += counts[row];
    rest[flanks[row]] += counts[row] > 1 ? DISCOUNT : 1;
    if (counts[row] > 1) rows[kept.add(flanks[row], words[row])] = row;
  }
  const secondary = logarithms(rows.length, (at) => {
    const [row, flank] = [rows[at], flanks[rows[at]]];
    return (counts[row] - DISCOUNT + rest[flank] * Math.exp(model.background[words[row]])) / totals[flank];
  });
  const distance = sharedFloat32(distances.length);
  for (const start of [0, REACH + 1]) distance.set(smoothed(distances.subarray(start, start + REACH), 1), start);
  const unseen = logarithms(totals.length, (flank) => rest[flank] / totals[flank]);
  return { ...model, brood: estimateBroods(broods), distance, secondaryPairs: kept.toShared(), secondary, unseen };
}
