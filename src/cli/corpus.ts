import { type Command, Option } from 'commander';
import type { PairFilter } from '../corpus/filters.js';
import type { FormatName } from '../corpus/output-formats.js';
import { UsageError } from '../platform/errors.js';
import {
  type CorpusFlags,
  corpusOptions,
  kindList,
  namedOutput,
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
  drop?: string[];
  dropped?: string;
  threads?: number;
  devSize?: number;
  testSize?: number;
  seed?: number;
  json?: boolean;
}

export const FORMAT_NAMES: FormatName[] = ['text', 'csv', 'tsv', 'tmx', 'po', 'json'];

async function runCorpus(files: string[], flags: ConvertFlags): Promise<void> {
  const corpus = { ...flags, ...corpusOptions(files, flags) };
  // The aligner would learn a run of pairs in another language as well as the rest.
  const kinds = [...(flags.drop ?? []), ...(flags.dropMisaligned ? ['misaligned', 'language', 'swapped'] : [])];
  const filters: PairFilter[] = [];
  if (kinds.length > 0) {
    const languages = { source: flags.from ?? 'fr', target: flags.to ?? 'en' };
    filters.push((await import('../checks/corpus-filter.js')).dropFaulty(kinds, languages));
  }
  if (kinds.includes('misaligned'))
    filters.push((await import('../tools/align/misaligned-filter.js')).dropMisaligned(corpus));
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
    .option(
      '--drop <names>',
      'drop the pairs in which smt check finds an error, a warning, or a fault of these kinds',
      kindList('error', 'warning'),
    )
    .option('--drop-misaligned', 'the same as --drop misaligned,language,swapped')
    .option(
      '--dropped <file>',
      'write each pair that is left out to this CSV file, with its place and the reason',
      namedOutput,
    )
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
