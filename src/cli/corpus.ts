import { type Command, Option } from 'commander';
import type { FormatName } from '../corpus/output-formats.js';
import { UsageError } from '../platform/errors.js';
import {
  type CorpusFlags,
  corpusOptions,
  seedOption,
  wholeNumber,
  withCorpusFlags,
  withExample,
  withThreadsFlag,
} from './flags.js';
import { printJson, standardOutput } from './terminal.js';

interface ConvertFlags extends CorpusFlags {
  output?: string;
  format?: FormatName;
  dedupe?: boolean;
  dropMisaligned?: boolean;
  threads?: number;
  devSize?: number;
  testSize?: number;
  seed?: number;
  json?: boolean;
}

export const FORMAT_NAMES: FormatName[] = ['text', 'csv', 'tsv', 'tmx', 'po', 'json'];

async function runCorpus(files: string[], flags: ConvertFlags): Promise<void> {
  const corpus = { ...flags, ...corpusOptions(files, flags) };
  const filters = flags.dropMisaligned
    ? [(await import('../tools/align/misaligned-filter.js')).dropMisaligned(corpus)]
    : [];
  const options = { ...corpus, filters };
  const { printCorpus, saveCorpus } = await import('../corpus/convert.js');
  if (flags.output !== undefined && flags.output !== '-') {
    const report = await saveCorpus(options, flags.output);
    if (flags.json) await printJson(report);
    return;
  }
  if (flags.json) throw new UsageError('--json needs --output, since the pairs would go to standard output too');
  await printCorpus(options, standardOutput);
}

export function registerCorpus(program: Command): void {
  const command = withCorpusFlags(program.command('corpus'))
    .description('Show sentence pairs as they are read, or convert, clean and split them')
    .option('--output <file>', 'where to write the pairs (default: standard output)')
    .addOption(new Option('--format <name>', "format to write (default: by the output's name)").choices(FORMAT_NAMES))
    .option('--dedupe', 'keep only the first of equal pairs')
    .option('--drop-misaligned', 'align the words, and drop the pairs that score like unrelated sentences')
    .option('--dev-size <n>', 'split off a dev set of n pairs that share no sentence with the rest', wholeNumber(0))
    .option('--test-size <n>', 'split off a test set likewise', wholeNumber(0))
    .addOption(seedOption('choosing the dev and test pairs'))
    .option('--json', 'print the counts and the files written as JSON')
    .action(runCorpus);
  withExample(
    withThreadsFlag(command),
    'smt corpus memory.tmx --from de --to en',
    'smt corpus memory.tmx pairs.csv --dedupe --drop-misaligned --output all.csv',
    'smt corpus all.csv --dev-size 1000 --test-size 1000 --format text --output data',
  );
}
