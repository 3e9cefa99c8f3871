/** Section 3 of Brown et al. (1988): each of the n words of a translation counts 1/n as the translation of a word. */
import type { Task, WorkerPool } from '../../platform/parallel/pool.js';
import {
  cutIntoRanges,
  indexOccurrences,
  joinRows,
  type Occurrences,
  type WordRange,
} from '../../statistical/translation-model/occurrences.js';
import type { WordPairs } from '../../statistical/translation-model/word-pairs.js';
import { type Bitext, type Sentences, sentenceCount, sentenceLength } from '../../text/packed-text.js';

export const LIST_LENGTH = 20;
const OCCURRENCES_PER_CHUNK = 50_000;

/** The target words most associated with each source word. */
export interface Associations {
  pairs: WordPairs;
  /** Pr(target | source), by slot. */
  probability: Float64Array;
  /** The probability that a target word translates a source token taken at random. */
  prior: Float64Array;
}

interface Context {
  target: Sentences;
  occurrences: Occurrences;
  prior: Float64Array;
}

interface Rows {
  sizes: number[];
  targets: number[];
  probabilities: number[];
}

/** Mutual information weighted by the pair's probability. Unweighted, it is highest for words seen once. */
export const weightedInformation = (probability: number, prior: number): number =>
  probability * Math.log2(probability / prior);

export const associationTask: Task<Context, WordRange, Rows> = {
  module: import.meta.url,
  name: 'associationTask',
  start({ target: { words, offsets }, occurrences: { starts, items, pairOf }, prior }) {
    const totals = new Float64Array(prior.length);
    const met = new Int32Array(prior.length + 1);
    const gather = (word: number): number => {
      let size = 0;
      for (let index = starts[word]; index < starts[word + 1]; index++) {
        const pair = pairOf[items[index]];
        const end = offsets[pair + 1];
        const share = 1 / ((end - offsets[pair]) * (starts[word + 1] - starts[word]));
        for (let at = offsets[pair]; at < end; at++) {
          met[size] = words[at];
          size += +(totals[words[at]] === 0);
          totals[words[at]] += share;
        }
      }
      return size;
    };
    const strongest = (size: number): number[] => {
      const best: number[] = [];
      const weights: number[] = [];
      for (let at = 0; at < size; at++) {
        const weight = weightedInformation(totals[met[at]], prior[met[at]]);
        let place = best.length;
        for (; place > 0 && weights[place - 1] < weight; place--) {
          if (place === LIST_LENGTH) continue;
          best[place] = best[place - 1];
          weights[place] = weights[place - 1];
        }
        if (place === LIST_LENGTH) continue;
        best[place] = met[at];
        weights[place] = weight;
      }
      return best.sort((a, b) => a - b);
    };
    return ([from, to]) => {
      const rows: Rows = { sizes: [], targets: [], probabilities: [] };
      for (let word = from; word < to; word++) {
        const size = gather(word);
        const best = strongest(size);
        rows.sizes.push(best.length);
        rows.targets.push(...best);
        for (const other of best) rows.probabilities.push(totals[other]);
        for (let at = 0; at < size; at++) totals[met[at]] = 0;
      }
      return rows;
    };
  },
};

export async function associate(
  { source, target }: Bitext,
  sourceSize: number,
  targetSize: number,
  pool: WorkerPool,
): Promise<Associations> {
  const prior = new Float64Array(targetSize);
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    const share = sentenceLength(source, pair) / sentenceLength(target, pair) / source.words.length;
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++) prior[target.words[at]] += share;
  }
  const occurrences = indexOccurrences(source, sourceSize);
  const chunks = cutIntoRanges(occurrences, OCCURRENCES_PER_CHUNK);
  const parts = await pool.map(associationTask, { target, occurrences, prior }, chunks);
  const { pairs, firstSlots } = joinRows(chunks, parts, sourceSize, targetSize);
  const probability = new Float64Array(pairs.targets.length);
  for (const [index, part] of parts.entries()) probability.set(part.probabilities, firstSlots[index]);
  return { pairs, probability, prior };
}
