/** The phi correlation (Gale and Church 1991) between source and target units, from the pairs in which they occur. */
import { IntList } from '../../../platform/collections/int-list.js';
import { sharedFloat32, sharedInt32 } from '../../../platform/collections/shared.js';
import type { Task, WorkerPool } from '../../../platform/parallel/pool.js';
import { countWords, type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { cutIntoRanges, indexOccurrences, joinRows, type Occurrences, type WordRange } from '../occurrences.js';
import type { WordPairs } from '../word-pairs.js';
import { NO_COMPOUND, type Units } from './units.js';

/** The phi of two events that happen together in `both` of `total` trials. 0 if either never happens, or always. */
export function phi(both: number, first: number, second: number, total: number): number {
  const spread = first * second * (total - first) * (total - second);
  return spread > 0 ? (both * total - first * second) / Math.sqrt(spread) : 0;
}

export interface Correlations {
  pairs: WordPairs;
  /** By slot. A pair with no slot counts as uncorrelated. */
  phi: Float32Array;
}

/** The least phi of a kept pair. It is higher for compounds, which are many and only help if they beat their words. */
const MIN_WORD_PHI = 0.02;
const MIN_COMPOUND_PHI = 0.1;
const OCCURRENCES_PER_CHUNK = 100_000;

interface Context {
  occurrences: Occurrences;
  target: Sentences;
  /** The number of pairs that each target unit occurs in. */
  targetPairs: Int32Array;
  /** The number of word ids on each side. */
  wordCounts: [number, number];
}

interface Rows {
  sizes: Int32Array;
  targets: Int32Array;
  phi: Float32Array;
}

/** Each sentence with its repeated units left out. */
function distinctUnits({ text, counts }: Units): Sentences {
  const lastSeen = new Int32Array(counts.length).fill(-1);
  const [words, offsets] = [new IntList(), sharedInt32(text.offsets.length)];
  for (let pair = 0; pair < sentenceCount(text); pair++) {
    lastSeen[NO_COMPOUND] = pair;
    for (let at = text.offsets[pair]; at < text.offsets[pair + 1]; at++) {
      if (lastSeen[text.words[at]] !== pair) words.push(text.words[at]);
      lastSeen[text.words[at]] = pair;
    }
    offsets[pair + 1] = words.length;
  }
  return { words: words.toShared(), offsets };
}

export const correlationTask: Task<Context, WordRange, Rows> = {
  module: import.meta.url,
  name: 'correlationTask',
  start({ occurrences: { starts, items, pairOf }, target, targetPairs, wordCounts }) {
    // One more pair, with no words, gives a correlation to words that are in every pair of a tiny corpus.
    const total = sentenceCount(target) + 1;
    const together = new Int32Array(targetPairs.length);
    const met = new Int32Array(targetPairs.length + 1);
    const gather = (unit: number): number => {
      const { words, offsets } = target;
      let size = 0;
      for (let index = starts[unit]; index < starts[unit + 1]; index++) {
        const pair = pairOf[items[index]];
        for (let at = offsets[pair]; at < offsets[pair + 1]; at++) {
          met[size] = words[at];
          size += +(together[words[at]]++ === 0);
        }
      }
      return size;
    };
    return ([from, to]) => {
      const sizes = new Int32Array(to - from);
      const targets = new IntList();
      const values: number[] = [];
      for (let unit = from; unit < to; unit++) {
        const phiWith = (other: number): number =>
          phi(together[other], starts[unit + 1] - starts[unit], targetPairs[other], total);
        const size = gather(unit);
        const start = targets.length;
        for (let at = 0; at < size; at++) {
          const other = met[at];
          const isKept =
            unit < wordCounts[0] && other < wordCounts[1]
              ? phiWith(other) >= MIN_WORD_PHI
              : together[other] > 1 && phiWith(other) >= MIN_COMPOUND_PHI;
          if (isKept) targets.push(other);
        }
        for (const other of targets.values.subarray(start, targets.length).sort()) values.push(phiWith(other));
        sizes[unit - from] = targets.length - start;
        for (let at = 0; at < size; at++) together[met[at]] = 0;
      }
      return { sizes, targets: targets.view().slice(), phi: new Float32Array(values) };
    };
  },
};

export async function correlate(
  source: Units,
  target: Units,
  wordCounts: [number, number],
  pool: WorkerPool,
): Promise<Correlations> {
  const occurrences = indexOccurrences(distinctUnits(source), source.counts.length);
  const targetSets = distinctUnits(target);
  const targetPairs = countWords(targetSets, target.counts.length);
  const chunks = cutIntoRanges(occurrences, OCCURRENCES_PER_CHUNK);
  const parts = await pool.map(correlationTask, { occurrences, target: targetSets, targetPairs, wordCounts }, chunks);
  const { pairs, firstSlots } = joinRows(chunks, parts, source.counts.length, target.counts.length);
  const values = sharedFloat32(pairs.targets.length);
  for (const [index, part] of parts.entries()) values.set(part.phi, firstSlots[index]);
  return { pairs, phi: values };
}
