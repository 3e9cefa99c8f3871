/** A few small distributions for each word, side by side in one row. The unknown word's row is the average. */

import { sharedFloat32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { decimal, type Layout, word } from '../../../platform/store/table.js';

export interface DistributionShape {
  file: string;
  /** The outcomes of each distribution in a row, as the file names them. */
  outcomes: string[][];
  /** How many observations it takes for a word to count as much as the average. */
  priorStrength: number;
}

const DIGITS = 6;
/** The least probability that survives rounding, so that no outcome becomes impossible. */
const FLOOR = 10 ** -DIGITS;

export const rowWidth = ({ outcomes }: DistributionShape): number => outcomes.flat().length;

/** Relative frequencies, smoothed towards the average over all words. */
export function estimateDistributions(shape: DistributionShape, counts: Float64Array): Float32Array {
  const width = rowWidth(shape);
  const table = sharedFloat32(counts.length);
  let offset = 0;
  for (const { length } of shape.outcomes) {
    const overall = new Float64Array(length).fill(0.1);
    for (let row = offset; row < counts.length; row += width) {
      for (let outcome = 0; outcome < length; outcome++) overall[outcome] += counts[row + outcome];
    }
    const prior = overall.map((count) => (shape.priorStrength * count) / sum(overall));
    for (let row = offset; row < counts.length; row += width) {
      const trust = row < FIRST_WORD * width ? 0 : 1;
      let total = shape.priorStrength;
      for (let outcome = 0; outcome < length; outcome++) total += trust * counts[row + outcome];
      for (let outcome = 0; outcome < length; outcome++) {
        table[row + outcome] = Math.max(FLOOR, (trust * counts[row + outcome] + prior[outcome]) / total);
      }
    }
    offset += length;
  }
  return table;
}

function layoutOf(shape: DistributionShape, vocabulary: Vocabulary): Layout {
  return {
    word: word(vocabulary),
    ...Object.fromEntries(shape.outcomes.flat().map((name) => [name, decimal(DIGITS)])),
  };
}

/** Words for which `hasOwnRow` is false are left out, and load with the average. */
export function saveDistributions(
  writer: ModelWriter,
  shape: DistributionShape,
  table: Float32Array,
  vocabulary: Vocabulary,
  hasOwnRow: (word: number) => boolean,
): void {
  const width = rowWidth(shape);
  const words = [UNKNOWN, ...vocabulary.words.map((_, index) => FIRST_WORD + index).filter(hasOwnRow)];
  const columns = shape.outcomes.flat().map((name, at) => [name, words.map((id) => table[id * width + at])]);
  writer.table(shape.file, layoutOf(shape, vocabulary), { word: words, ...Object.fromEntries(columns) });
}

export function loadDistributions(reader: ModelReader, shape: DistributionShape, vocabulary: Vocabulary): Float32Array {
  const saved = reader.table(shape.file, layoutOf(shape, vocabulary));
  if (saved.word[0] !== UNKNOWN) throw reader.invalid(shape.file, 'the first row must be the average');
  const width = rowWidth(shape);
  const table = sharedFloat32(vocabulary.size * width);
  for (const [at, name] of shape.outcomes.flat().entries()) {
    const column = saved[name];
    for (let id = 0; id < vocabulary.size; id++) table[id * width + at] = column[0];
    for (let row = 0; row < column.length; row++) table[saved.word[row] * width + at] = column[row];
  }
  return table;
}

/** The last outcome of an unbounded distribution stands for all further ones, each half as likely as the one before. */
export const logTailShare = (beyond: number): number => (beyond < 0 ? 0 : -Math.LN2 * (beyond + 1));
