/** Reads corrections: the pairs of any corpus, and what a person accepted or typed in a review sheet. */

import { dropBlanks } from '../../corpus/filters.js';
import { type CorpusOptions, type Pair, readPairBatches } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import { readApprovedPairs } from '../../evaluation/review/approved-pairs.js';
import { isSheetHeader, resemblesSheetHeader } from '../../evaluation/review/sheet.js';

/** All of them, in order, so that a fault in any file stops the run before anything is learned. */
export async function readCorrections(options: CorpusOptions): Promise<Pair[]> {
  const batches = readPairBatches({
    ...options,
    readSpecialTable: (file, sample, rows) => {
      // A sheet that has lost a column is refused, unless the user says which columns to read.
      const isSheet = sample.some(isSheetHeader) || (options.columns === undefined && resemblesSheetHeader(sample[0]));
      return isSheet ? readApprovedPairs(file, rows, options) : undefined;
    },
  });
  const skipped = new SkipLog();
  const kept: Pair[][] = [];
  for await (const pairs of dropBlanks()(batches, (reason, pair) => skipped.add(reason, pair))) kept.push(pairs);
  skipped.report(options.reporter);
  return kept.flat();
}
