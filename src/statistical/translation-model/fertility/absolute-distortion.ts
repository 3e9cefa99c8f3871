/**
 * The distortion of Brown et al. 1990, later IBM Model 3: Pr(i | j, l), a source position given the target position
 * and the source length. The words of a cept can be produced in any order, hence a factor of fertility factorial.
 */

import { sharedFloat32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import { type DecimalColumn, decimal, type IntegerColumn, integer } from '../../../platform/store/table.js';
import { DISTORTION_FILE, type DistortionForm } from './distortion.js';

/**
 * The longest sentence modelled. In longer ones all positions are equally likely; later target positions share a row.
 */
const MAX_LENGTH = 100;
const PRIOR_STRENGTH = 10;
const DIGITS = 6;

/** Where the distribution over the `length` source positions starts. */
const rowOf = (length: number, targetPosition: number): number =>
  (MAX_LENGTH * length * (length - 1)) / 2 + length * Math.min(targetPosition, MAX_LENGTH - 1);

const TABLE_SIZE = rowOf(MAX_LENGTH + 1, 0);

function forEachRow(visit: (start: number, length: number, targetPosition: number) => void): void {
  for (let length = 1; length <= MAX_LENGTH; length++) {
    for (let position = 0; position < MAX_LENGTH; position++) visit(rowOf(length, position), length, position);
  }
}

/** The M-step. It is smoothed towards the diagonal, which is the only evidence for a length never seen. */
function estimate(counts: Float64Array): Float32Array {
  const table = sharedFloat32(TABLE_SIZE);
  forEachRow((start, length, targetPosition) => {
    const row = counts.subarray(start, start + length);
    const prior = row.map((_, position) => 1 / (1 + Math.abs(position - targetPosition)) ** 2);
    const priorScale = PRIOR_STRENGTH / sum(prior);
    const total = sum(row) + PRIOR_STRENGTH;
    for (let at = 0; at < length; at++) {
      table[start + at] = Math.max(10 ** -DIGITS, (row[at] + priorScale * prior[at]) / total);
    }
  });
  return table;
}

type AbsoluteLayout = Record<'sourceLength' | `${'source' | 'target'}Position`, IntegerColumn> & {
  probability: DecimalColumn;
};

const LAYOUT: AbsoluteLayout = {
  sourceLength: integer(MAX_LENGTH + 1),
  targetPosition: integer(MAX_LENGTH),
  sourcePosition: integer(MAX_LENGTH),
  probability: decimal(DIGITS),
};

const untrained = (): Float32Array => estimate(new Float64Array(TABLE_SIZE));

export const absoluteDistortion: DistortionForm = {
  dependsOn: 'targetPosition',
  tableSize: () => TABLE_SIZE,
  score(logTable, { positions, fertility, sourceLength, targetPosition }) {
    const row = rowOf(sourceLength, targetPosition);
    let score = 0;
    for (let rank = 0; rank < fertility; rank++) {
      score += sourceLength > MAX_LENGTH ? -Math.log(sourceLength) : logTable[row + positions[rank]];
      if (rank > 0) score += Math.log(rank + 1);
    }
    return score;
  },
  count(counts, { positions, fertility, sourceLength, targetPosition }, weight) {
    if (sourceLength > MAX_LENGTH) return;
    for (let rank = 0; rank < fertility; rank++)
      counts[rowOf(sourceLength, targetPosition) + positions[rank]] += weight;
  },
  estimate,
  save(writer, table) {
    const defaults = untrained();
    const rows: Record<keyof AbsoluteLayout, number[]> = {
      sourceLength: [],
      targetPosition: [],
      sourcePosition: [],
      probability: [],
    };
    forEachRow((start, length, targetPosition) => {
      const row = table.subarray(start, start + length);
      if (row.every((probability, at) => probability === defaults[start + at])) return;
      for (const [sourcePosition, probability] of row.entries()) {
        rows.sourceLength.push(length);
        rows.targetPosition.push(targetPosition);
        rows.sourcePosition.push(sourcePosition);
        rows.probability.push(probability);
      }
    });
    writer.table(DISTORTION_FILE, LAYOUT, rows);
  },
  load(reader) {
    const table = untrained();
    const { sourceLength, targetPosition, sourcePosition, probability } = reader.table(DISTORTION_FILE, LAYOUT);
    for (let row = 0; row < probability.length; row++) {
      table[rowOf(sourceLength[row], targetPosition[row]) + sourcePosition[row]] = probability[row];
    }
    return table;
  },
};
