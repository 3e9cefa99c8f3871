/**
 * The distortion planned in section 7 of Brown et al. 1990, later IBM Model 4. A cept's first word is placed by its
 * distance from the center of the cept before, each further word by its distance from the one before it, and both
 * depend on the target word.
 */
import { type Cept, DISTORTION_FILE, type DistortionForm } from './distortion.js';
import {
  type DistributionShape,
  estimateDistributions,
  loadDistributions,
  logTailShare,
  rowWidth,
  saveDistributions,
} from './word-distributions.js';

const REACH = 6;
/** The count that a word needs for its row to be saved. A rarer word's row would be close to the average. */
const MIN_WORD_COUNT = 5;

const SHAPE: DistributionShape = {
  file: DISTORTION_FILE,
  outcomes: [
    Array.from({ length: 2 * REACH + 1 }, (_, at) => `first ${at - REACH}`),
    Array.from({ length: REACH }, (_, at) => `next ${at + 1}`),
  ],
  priorStrength: 20,
};
const WIDTH = rowWidth(SHAPE);

const distanceOf = ({ positions, previousCenter }: Cept, rank: number): number =>
  positions[rank] - (rank === 0 ? previousCenter : positions[rank - 1]);

const cellOf = (word: number, rank: number, distance: number): number =>
  word * WIDTH + (rank === 0 ? REACH : 2 * REACH) + Math.max(-REACH, Math.min(REACH, distance));

export const relativeDistortion: DistortionForm = {
  dependsOn: 'previousCenter',
  tableSize: (targetSize) => targetSize * WIDTH,
  score(logTable, cept) {
    let score = 0;
    for (let rank = 0; rank < cept.fertility; rank++) {
      const distance = distanceOf(cept, rank);
      score += logTable[cellOf(cept.word, rank, distance)] + logTailShare(Math.abs(distance) - REACH);
    }
    return score;
  },
  count(counts, cept, weight) {
    for (let rank = 0; rank < cept.fertility; rank++) counts[cellOf(cept.word, rank, distanceOf(cept, rank))] += weight;
  },
  estimate: (counts) => estimateDistributions(SHAPE, counts),
  save: (writer, table, vocabulary, wordCounts) =>
    saveDistributions(writer, SHAPE, table, vocabulary, (word) => wordCounts[word] >= MIN_WORD_COUNT),
  load: (reader, vocabulary) => loadDistributions(reader, SHAPE, vocabulary),
};
