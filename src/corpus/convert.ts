/** `smt corpus`: reads pairs, passes them through filters, and writes them whole or split into parts. */

import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { DataError, UsageError } from '../platform/errors.js';
import { isFolder } from '../platform/files/folders.js';
import { type Input, inputName } from '../platform/files/input.js';
import { type OutputFile, writeOutputFiles } from '../platform/files/output-file.js';
import { Spool } from '../platform/files/spool.js';
import { plural } from '../platform/report-numbers.js';
import { dropBlanks, dropDuplicates, type PairFilter } from './filters.js';
import { listBilingualFiles } from './folder.js';
import { csvRow, type FormatName, LISTING, OUTPUT_FORMATS } from './output-formats.js';
import { type CorpusOptions, type Pair, readPairBatches } from './pairs.js';
import { SkipLog } from './skip-log.js';
import { Splitter } from './split.js';
import { languagesOf } from './training-corpus.js';
import { PairWriter, type TextSink } from './writer.js';

export interface ConvertOptions extends CorpusOptions {
  /** In place of files. */
  pairs?: Pair[];
  /** By default, that of the output's name. */
  format?: FormatName;
  dedupe?: boolean;
  /** Applied once blank pairs and duplicates are gone. */
  filters?: PairFilter[];
  /** A file for the pairs that are left out, as CSV with the place and the reason of each. */
  dropped?: string;
  devSize?: number;
  testSize?: number;
  /** Chooses the dev and test pairs; 1 by default. */
  seed?: number;
}

export interface ConversionReport {
  pairs: number;
  skippedPairs: number;
  outputs: { files: string[]; pairs: number }[];
}

interface HeldOutSet {
  name: string;
  size: number;
}

function filtersFor({ dedupe, filters = [] }: ConvertOptions): PairFilter[] {
  return [dropBlanks(), ...(dedupe ? [dropDuplicates()] : []), ...filters];
}

function inputsOf({ source, target, files = [] }: CorpusOptions): Input[] {
  return [source, target, ...files].filter((input) => input !== undefined);
}

/** The inputs of a corpus, with the files of each folder in its place. */
export async function filesRead(options: CorpusOptions): Promise<Input[]> {
  const expand = async (input: Input): Promise<Input[]> =>
    (await isFolder(input)) ? listBilingualFiles(inputName(input), { ...options, reporter: undefined }) : [input];
  return (await Promise.all(inputsOf(options).map(expand))).flat();
}

function heldOutSets({ devSize = 0, testSize = 0, seed }: ConvertOptions): HeldOutSet[] {
  const sets = [
    { name: 'dev', size: devSize },
    { name: 'test', size: testSize },
  ].filter(({ size }) => size > 0);
  if (sets.length === 0 && seed !== undefined) throw new UsageError('--seed needs --dev-size or --test-size');
  return sets;
}

async function* keptPairs(options: ConvertOptions, skipped: SkipLog, dropped?: OutputFile): AsyncGenerator<Pair[]> {
  const { source, target } = languagesOf(options);
  dropped?.write(csvRow([source, target, 'file', 'line', 'reason']));
  const skip = (reason: string, pair: Pair, detail: string = reason): void => {
    skipped.add(reason, pair);
    dropped?.write(csvRow([pair.source, pair.target, pair.file, String(pair.line), detail]));
  };
  let batches: AsyncIterable<Pair[]> = options.pairs
    ? Readable.from([options.pairs])
    : readPairBatches({ ...options, keepsUnits: options.format === 'tmx' });
  for (const filter of filtersFor(options)) batches = filter(batches, skip);
  let count = 0;
  for await (const pairs of batches) {
    count += pairs.length;
    yield pairs;
  }
  skipped.report(options.reporter);
  const names = inputsOf(options).map(inputName).join(', ');
  if (count === 0) throw new DataError(`${names}: every pair was skipped`);
  options.reporter?.info(`Kept ${count} of ${count + skipped.total} pairs`);
}

const droppedPaths = ({ dropped }: ConvertOptions): string[] => (dropped === undefined ? [] : [dropped]);

/** Streams a corpus to `sink`, as `source<TAB>target` lines unless a format is named. */
export async function printCorpus(options: ConvertOptions, sink: TextSink): Promise<void> {
  if (heldOutSets(options).length > 0) throw new UsageError('a split makes several files; name them with --output');
  if (options.format === 'text') throw new UsageError('--format text makes two files; name them with --output');
  const writer = new PairWriter(
    options.format ? OUTPUT_FORMATS[options.format] : LISTING,
    [sink],
    languagesOf(options),
  );
  await writeOutputFiles(droppedPaths(options), await filesRead(options), async ([dropped]) => {
    for await (const pairs of keptPairs(options, new SkipLog(), dropped)) await writer.write(pairs);
    await writer.finish(options.reporter);
  });
}

const ENDING = /(?:\.(csv|tsv|tmx|po|json))?(?:\.gz)?$/i;

function formatOf(output: string, { format }: ConvertOptions): FormatName {
  const name = format ?? (ENDING.exec(output)?.[1]?.toLowerCase() as FormatName | undefined);
  if (name !== undefined) return name;
  throw new UsageError(
    `--output ${output}: end the name in .csv, .tsv, .tmx, .po or .json, or give --format, such as --format text`,
  );
}

/** `out.csv.gz` with the label `dev` is `out.dev.csv.gz`. */
function labelled(output: string, labels: string[]): string {
  return output.replace(ENDING, (ending) => labels.map((label) => `.${label}`).join('') + ending);
}

function checkSplit(parts: Uint8Array, sets: HeldOutSet[], { reporter }: ConvertOptions): void {
  const counts = new Int32Array(sets.length + 1);
  for (const part of parts) counts[part]++;
  const asked = sets.map(({ name, size }) => `--${name}-size ${size}`).join(' and ');
  if (counts.includes(0)) {
    throw new DataError(`${parts.length} pairs have too few distinct sentences for ${asked} and a training set`);
  }
  for (const [at, { name, size }] of sets.entries()) {
    if (counts[at + 1] === size) continue;
    reporter?.warn(`the ${name} set has only ${counts[at + 1]} of ${size} pairs; more would share sentences`);
  }
}

async function writeSplit(
  batches: AsyncIterable<Pair[]>,
  writers: PairWriter[],
  folder: string,
  options: ConvertOptions,
): Promise<void> {
  const sets = heldOutSets(options);
  const splitter = new Splitter();
  const spool = new Spool<Pair>(folder);
  try {
    for await (const pairs of batches) {
      for (const pair of pairs) splitter.add(pair);
      spool.add(pairs);
    }
    const sizes = sets.map(({ size }) => size);
    const parts = splitter.assign(sizes, options.seed ?? 1);
    checkSplit(parts, sets, options);
    let first = 0;
    for (const pairs of spool.batches()) {
      for (const [part, writer] of writers.entries()) {
        await writer.write(pairs.filter((_, at) => parts[first + at] === part));
      }
      first += pairs.length;
    }
  } finally {
    spool.close();
  }
}

/** Writes a corpus to `output`. The name gains the part of a split, and the language of line-aligned text. */
export async function saveCorpus(options: ConvertOptions, output: string): Promise<ConversionReport> {
  if (/(^|[\\/])$/.test(output)) throw new UsageError(`--output "${output}": end it with a name for the file`);
  const format = formatOf(output, options);
  const languages = languagesOf(options);
  const sets = heldOutSets(options);
  const partLabels = sets.length === 0 ? [[]] : [['train'], ...sets.map(({ name }) => [name])];
  const sideLabels = format === 'text' ? [[languages.source], [languages.target]] : [[]];
  const paths = partLabels.map((part) => sideLabels.map((side) => labelled(output, [...part, ...side])));
  const skipped = new SkipLog();

  const outputs = await writeOutputFiles(
    [...paths.flat(), ...droppedPaths(options)],
    await filesRead(options),
    async (files) => {
      const writers = paths.map(({ length }, part) => {
        return new PairWriter(OUTPUT_FORMATS[format], files.slice(part * length, (part + 1) * length), languages);
      });
      const batches = keptPairs({ ...options, format }, skipped, files[paths.flat().length]);
      if (sets.length > 0) await writeSplit(batches, writers, dirname(output), options);
      else for await (const pairs of batches) await writers[0].write(pairs);
      for (const writer of writers) await writer.finish(options.reporter);
      return writers.map(({ count }, part) => ({ files: paths[part], pairs: count }));
    },
  );
  for (const { files, pairs } of outputs) {
    options.reporter?.info(`Wrote ${pairs} ${plural(pairs, 'pair')} to ${files.join(' and ')}`);
  }
  return { pairs: outputs.reduce((sum, { pairs }) => sum + pairs, 0), skippedPairs: skipped.total, outputs };
}
