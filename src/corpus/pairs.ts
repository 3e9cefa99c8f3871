// Reads sentence pairs from any mix of bilingual files, folders and line-aligned text.

import { checkFormatName, readBilingualFile } from '../formats/bilingual-formats.js';
import { localeFormatOf } from '../formats/draft-formats.js';
import { readAlignedPairs } from '../formats/line-aligned/pairs.js';
import type { FormatOptions, Pair } from '../formats/pair.js';
import { parseColumns } from '../formats/table/columns.js';
import { checkLabelColumn } from '../formats/table/labels.js';
import { DataError, UsageError } from '../platform/errors.js';
import { isFolder } from '../platform/files/folders.js';
import {
  checkInput,
  type Input,
  inputName,
  NoPairsError,
  notingEncodings,
  type ReadOptions,
} from '../platform/files/input.js';
import { plural } from '../platform/report-numbers.js';
import { listBilingualFiles } from './folder.js';
import { checkSides } from './side-check.js';

export type { Pair } from '../formats/pair.js';

export interface CorpusOptions extends ReadOptions {
  /** Bilingual files or folders of them, read in order, after `source` and `target` if those are given too. */
  files?: Input[];
  /** Line-aligned text; needs `target`. */
  source?: Input;
  target?: Input;
  /** The source language; `fr` by default. */
  from?: string;
  /** The target language; `en` by default. */
  to?: string;
  /** A table's source and target columns, by number from 1 or by heading: `2,1` or `French,English`. */
  columns?: string;
}

/** Picks the corpus options out of a job's, so that the others are not passed on. */
export function corpusOf({
  files,
  source,
  target,
  from,
  to,
  columns,
  encoding,
  reporter,
}: CorpusOptions): CorpusOptions {
  return { files, source, target, from, to, columns, encoding, reporter };
}

export type ReadingOptions = CorpusOptions &
  Pick<FormatOptions, 'live' | 'keepsUnits' | 'labelColumn' | 'readSpecialTable'>;

/**
 * Streams the pairs of a corpus, those with a blank side included. Every file named is checked before the first is
 * read; unequal line counts show only at the end.
 */
export async function* readPairBatches(options: ReadingOptions): AsyncGenerator<Pair[]> {
  const { source, target, files = [], from = 'fr', to = 'en' } = options;
  checkUsage(options);
  const aligned = source !== undefined && target !== undefined ? [source, target] : [];
  const folders = new Map<Input, string[]>();
  for (const file of files) {
    if (await isFolder(file)) folders.set(file, await listBilingualFiles(inputName(file), options));
    else checkFormatName(inputName(file));
  }
  await checkInputs([...aligned, ...files.filter((file) => !folders.has(file))], options);

  const { columns, labelColumn, live, keepsUnits, readSpecialTable, encoding, reporter } = options;
  const settings: FormatOptions = {
    from,
    to,
    columns,
    labelColumn,
    live,
    keepsUnits,
    readSpecialTable,
    encoding,
    reporter,
  };
  if (aligned.length > 0) {
    yield* readAndReport(aligned, settings, (told) => readTwoFiles(aligned[0], aligned[1], told));
  }
  for (const file of files) {
    const contents = folders.get(file);
    yield* contents ? readFolder(inputName(file), contents, settings) : readFile(file, settings);
  }
}

/** Two locale files are matched by key, and any others by line. */
async function* readTwoFiles(source: Input, target: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const format = localeFormatOf(source, target);
  if (!format) return yield* readAlignedPairs(source, target, options);
  yield* (await import('../formats/locales/pairs.js')).readLocalePairs(format, source, target, options);
}

function readFile(file: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  return readAndReport([file], options, (told) => readBilingualFile(file, told));
}

async function* readFolder(folder: string, files: string[], options: FormatOptions): AsyncGenerator<Pair[]> {
  let skipped = 0;
  for (const file of files) {
    try {
      await checkInput(file);
      yield* readFile(file, options);
    } catch (error) {
      if (!(error instanceof NoPairsError)) throw error;
      options.reporter?.warn(`skipped ${error.message}`);
      skipped++;
    }
  }
  if (skipped === files.length) {
    throw new DataError(`${folder}: no file in this folder has a finished pair in ${options.from} and ${options.to}`);
  }
}

/** Reads one bilingual file or two aligned ones, checks the sides, and reports the count and the encoding. */
async function* readAndReport(
  inputs: Input[],
  options: FormatOptions,
  read: (options: FormatOptions) => AsyncGenerator<Pair[]>,
): AsyncGenerator<Pair[]> {
  const name = inputs.map(inputName).join(' and ');
  const encodings = new Map(inputs.map((input) => [inputName(input), 'utf-8']));
  const reporter = notingEncodings(options.reporter, encodings);
  let count = 0;
  for await (const pairs of checkSides(name, read({ ...options, reporter }), options)) {
    if (options.labelColumn !== undefined && pairs.some(({ labels }) => labels === undefined)) {
      throw new DataError(
        `${name}: has no columns, so no --label-column; give the pairs as CSV or TSV, or drop the flag`,
      );
    }
    count += pairs.length;
    yield pairs;
  }
  if (count === 0) throw new NoPairsError(`${name}: has no sentence pairs`);
  const unit = `${inputs.length > 1 && !localeFormatOf(inputs[0], inputs[1]) ? 'line-aligned ' : ''}${plural(count, 'pair')}`;
  options.reporter?.info(`${name}: ${count} ${unit} in ${[...new Set(encodings.values())].join(' and ')}`);
}

function checkUsage({ source, target, files = [], columns, labelColumn }: ReadingOptions): void {
  if (source !== undefined && target === undefined) throw new UsageError('--source needs --target, its translation');
  if (source === undefined && target !== undefined) throw new UsageError('--target needs --source, its original');
  if (source === undefined && files.length === 0) {
    throw new UsageError('no corpus given; name bilingual files, or line-aligned text with --source and --target');
  }
  if (labelColumn !== undefined) {
    if (source !== undefined)
      throw new UsageError('--label-column applies to CSV and TSV files, not to --source and --target');
    checkLabelColumn(labelColumn);
  }
  if (columns === undefined) return;
  if (files.length === 0) throw new UsageError('--columns applies to bilingual files, not to --source and --target');
  parseColumns(columns);
}

async function checkInputs(inputs: Input[], { reporter }: ReadOptions): Promise<void> {
  const seen = new Map<unknown, string>();
  for (const input of inputs) {
    const name = inputName(input);
    const identity = await checkInput(input);
    const earlier = seen.get(identity);
    seen.set(identity, name);
    if (earlier === undefined) continue;
    if (typeof input !== 'string') throw new UsageError(`${name} is given twice, but can be read only once`);
    reporter?.warn(
      earlier === name ? `${name}: the same file is given twice` : `${earlier} and ${name} are the same file`,
    );
  }
}
