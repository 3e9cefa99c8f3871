/** The translations that a person wrote or approved in a review sheet. */

import type { Pair } from '../../formats/pair.js';
import type { Row } from '../../formats/table/rows.js';
import { DataError } from '../../platform/errors.js';
import { NoPairsError, type ReadOptions } from '../../platform/files/input.js';
import { counted } from '../../platform/report-numbers.js';
import { checked } from './judgements.js';
import { readSheet } from './sheet.js';

/** A row gives its correction, or else its output if that was judged alternate. */
export async function* readApprovedPairs(
  file: string,
  batches: AsyncIterable<Row[]>,
  options: ReadOptions,
): AsyncGenerator<Pair[]> {
  const rows = await readSheet(file, options, batches);
  const pairs = rows.flatMap((row): Pair[] => {
    const { source, output, correction, line } = row;
    if (source === undefined) {
      throw new DataError(
        `${file}: this review sheet has no column headed source; add one, or write the sheet with smt eval --source`,
      );
    }
    const isApproved = ['alternate', 'exact'].includes(checked({ ...row, file }).category);
    return correction !== '' || isApproved ? [{ source, target: correction || output, file, line }] : [];
  });
  if (pairs.length === 0)
    throw new NoPairsError(`${file}: no row of this review sheet is corrected or judged alternate`);
  const left = counted(rows.length - pairs.length, 'row');
  options.reporter?.info(`${file}: review sheet; left out ${left} neither corrected nor judged alternate`);
  yield pairs;
}
