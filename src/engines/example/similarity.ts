/**
 * How unlike two source words are: the symmetric Kullback-Leibler divergence of the labels that they occur with
 * (Alshawi and Douglas 2002, section 4.1). With no labels, the classes of a word's neighbours stand in for them.
 */

import { idLimit, sharedFloat32 } from '../../platform/collections/shared.js';
import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type IntegerColumn, integer, type WordColumn, word } from '../../platform/store/table.js';

/** How often each word was seen with each label. */
export type LabelCounts = Record<'word' | 'label' | 'count', Int32Array>;

export interface Similarity {
  labels: number;
  /** Pr(label | word) at `2 * (word * labels + label)`, and its logarithm after it. */
  distributions: Float32Array;
}

const FILE = 'word-labels';
/** The most labels; rarer ones count as one. Every word stores a probability for each. */
export const MAX_LABELS = 100;

/** The weight, in occurrences, of the prior that a word has the labels in their overall proportions. */
const PRIOR_STRENGTH = 1;

export function estimateSimilarity({ word: words, label, count }: LabelCounts, vocabularySize: number): Similarity {
  const labels = idLimit(label);
  const counts = new Float64Array(vocabularySize * labels);
  const [wordTotals, labelTotals] = [new Float64Array(vocabularySize), new Float64Array(labels)];
  for (const [row, id] of words.entries()) {
    counts[id * labels + label[row]] += count[row];
    wordTotals[id] += count[row];
    labelTotals[label[row]] += count[row];
  }
  // The unknown word gets the counts of the rarest words, which it is most like.
  const fewest = wordTotals.reduce((least, total) => (total > 0 ? Math.min(least, total) : least), Infinity);
  for (const [row, id] of words.entries()) {
    if (id === UNKNOWN || wordTotals[id] > fewest) continue;
    counts[UNKNOWN * labels + label[row]] += count[row];
    wordTotals[UNKNOWN] += count[row];
  }
  const total = labelTotals.reduce((sum, each) => sum + each, 0);
  const distributions = sharedFloat32(2 * counts.length);
  for (let cell = 0; cell < counts.length; cell++) {
    const prior = (PRIOR_STRENGTH * labelTotals[cell % labels]) / total;
    if (!(prior > 0)) continue;
    const probability = (counts[cell] + prior) / (wordTotals[Math.floor(cell / labels)] + PRIOR_STRENGTH);
    distributions[2 * cell] = probability;
    distributions[2 * cell + 1] = Math.log(probability);
  }
  return { labels, distributions };
}

/** The mean of D(p || q) and D(q || p), in nats, which is half the sum of (p - q)(log p - log q). */
export function divergence({ labels, distributions }: Similarity, first: number, second: number): number {
  let sum = 0;
  for (let p = 2 * first * labels, q = 2 * second * labels, end = p + 2 * labels; p < end; p += 2, q += 2)
    sum += (distributions[p] - distributions[q]) * (distributions[p + 1] - distributions[q + 1]);
  return sum / 2;
}

const layout = (vocabulary: Vocabulary): { word: WordColumn; label: IntegerColumn; count: IntegerColumn } => ({
  word: word(vocabulary),
  label: integer(MAX_LABELS),
  count: integer(),
});

export function saveLabelCounts(writer: ModelWriter, counts: LabelCounts, vocabulary: Vocabulary): void {
  writer.table(FILE, layout(vocabulary), counts);
}

export function loadSimilarity(reader: ModelReader): Similarity {
  const vocabulary = reader.vocabulary('source');
  return estimateSimilarity(reader.table(FILE, layout(vocabulary)), vocabulary.size);
}
