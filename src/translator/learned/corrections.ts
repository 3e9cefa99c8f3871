/** Reads corrections: the pairs of any corpus, and what a person accepted or typed in a review sheet. */

import { buffer } from 'node:stream/consumers';
import type { CorpusOptions } from '../../corpus/pairs.js';
import { readPairBatches } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import { DataError } from '../../errors.js';
import { isSheet, readSheet } from '../../evaluation/review/sheet.js';
import { inputOf } from '../../files/bytes.js';
import type { Input } from '../../files/input.js';
import { inputName } from '../../files/input.js';
import type { Pair } from '../../formats/pair.js';
import { counted } from '../../text/report-numbers.js';

const MAY_BE_SHEET = /\.(csv|tsv|tab|xlsx)(\.gz)?$/i;

async function readSheetPairs(input: Input, options: CorpusOptions): Promise<Pair[]> {
  const file = inputName(input);
  const rows = await readSheet(input, options);
  const pairs = rows.flatMap(({ line, source, output, category, correction }): Pair[] => {
    if (source === undefined)
      throw new DataError(`${file}: this review sheet has no column headed source; make it with smt eval --source`);
    const target = correction || (/^(alternate|exact)$/i.test(category) ? output : '');
    return target === '' ? [] : [{ source, target, file, line }];
  });
  if (pairs.length === 0)
    throw new DataError(`${file}: no row of this review sheet has a correction, or is judged alternate`);
  options.reporter?.info(
    `${file}: a review sheet, with ${pairs.length} of ${counted(rows.length, 'row')} corrected or accepted`,
  );
  return pairs;
}

/** All of them, in order, so that a fault in any file stops the run before anything is learned. */
export async function readCorrections(options: CorpusOptions): Promise<Pair[]> {
  const { files = [], source, target } = options;
  const batches: Pair[][] = [];
  const read = async (corpus: CorpusOptions): Promise<void> => {
    for await (const pairs of readPairBatches({ ...options, ...corpus })) batches.push(pairs);
  };
  if (files.length === 0) await read({});
  else if (source !== undefined || target !== undefined) await read({ files: [], columns: undefined });
  for (const file of files) {
    // A stream can be read only once, and has no name to go by.
    const bytes = typeof file === 'string' ? undefined : await buffer(file.stream);
    const open = (): Input => (bytes === undefined ? file : inputOf(inputName(file), bytes));
    const mayBeSheet = options.columns === undefined && (bytes !== undefined || MAY_BE_SHEET.test(inputName(file)));
    // Whatever is wrong with it is reported by the reader of pairs.
    if (mayBeSheet && (await isSheet(open(), options).catch(() => false)))
      batches.push(await readSheetPairs(open(), options));
    else await read({ files: [open()], source: undefined, target: undefined });
  }
  const skipped = new SkipLog();
  const pairs = batches.flat().filter((pair) => {
    const isBlank = pair.source.trim() === '' || pair.target.trim() === '';
    if (isBlank) skipped.add('a blank side', pair);
    return !isBlank;
  });
  skipped.report(options.reporter);
  return pairs;
}
