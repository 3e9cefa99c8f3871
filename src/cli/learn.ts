import { type Command, Option } from 'commander';
import type { FormatName } from '../corpus/output-formats.js';
import { DataError, UsageError } from '../platform/errors.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import type { Reporter } from '../platform/reporter.js';
import { assertOutside } from '../platform/store/outside.js';
import { FORMAT_NAMES } from './corpus.js';
import type { CorpusFlags } from './flags.js';
import { corpusOptions, withCorpusFlags, withExample } from './flags.js';
import { createReporter, printJson, standardOutput } from './terminal.js';

interface LearnFlags extends CorpusFlags {
  model: string;
  list?: boolean;
  output?: string;
  format?: FormatName;
  forget?: boolean;
  forgetText?: string;
  forgetContext?: string;
  forgetAll?: boolean;
  json?: boolean;
}

async function list(flags: LearnFlags, reporter: Reporter): Promise<void> {
  const { learnedCorpus, learnedPairs } = await import('../translator/learning/learn.js');
  if (flags.json) return printJson(learnedPairs(flags.model));
  const corpus = { ...learnedCorpus(flags.model), format: flags.format };
  if (corpus.pairs?.length === 0) return reporter.info(`${flags.model} has no learned pairs`);
  const { printCorpus, saveCorpus } = await import('../corpus/convert.js');
  if (flags.output === undefined || flags.output === '-')
    return printCorpus({ ...corpus, reporter: flags.format && reporter }, standardOutput);
  assertOutside(flags.output, flags.model, 'list');
  await saveCorpus({ ...corpus, reporter }, flags.output);
}

async function runLearn(files: string[], flags: LearnFlags): Promise<void> {
  const reporter = createReporter(flags);
  const forgetsByText = flags.forgetAll || flags.forgetText !== undefined;
  if ((flags.list || forgetsByText) && (files.length > 0 || flags.source || flags.target)) {
    throw new UsageError('--list, --forget-text and --forget-all take no pairs');
  }
  if (flags.forgetContext !== undefined && flags.forgetText === undefined)
    throw new UsageError('--forget-context goes with --forget-text');
  if (flags.list) return list(flags, reporter);
  if (flags.output !== undefined || flags.format !== undefined)
    throw new UsageError('--output and --format go with --list');
  const { learn, forget, forgetSource } = await import('../translator/learning/learn.js');
  const report = forgetsByText
    ? forgetSource(
        flags.model,
        flags.forgetContext === undefined
          ? flags.forgetText
          : { text: flags.forgetText as string, context: flags.forgetContext || undefined },
      )
    : await (flags.forget ? forget : learn)({ model: flags.model, ...corpusOptions(files, flags) });
  const forgets = flags.forget || forgetsByText;
  if (forgets && !flags.forgetAll && report.changed === 0)
    throw new DataError(`${flags.model}: has learned no such pair; see smt learn --list`);
  reporter.info(
    `${forgets ? 'Forgot' : 'Learned'} ${counted(report.changed, forgets ? 'pair' : 'new pair')}; ${flags.model} now has ${formatCount(report.total)}`,
  );
  if (flags.json) await printJson(report);
}

export function registerLearn(program: Command): void {
  const command = withCorpusFlags(program.command('learn'), { readsModel: 'always' })
    .description('Add corrected pairs to a model at once, list them, or take them back')
    .requiredOption('--model <folder>', 'the translation model to change')
    .addOption(
      new Option('--list', 'show the learned pairs, oldest first').conflicts(['forget', 'forgetText', 'forgetAll']),
    )
    .addOption(
      new Option('--output <file>', 'with --list: export them to this file (default: standard output)').conflicts(
        'json',
      ),
    )
    .addOption(new Option('--format <name>', "format to write (default: by the output's name)").choices(FORMAT_NAMES))
    .addOption(new Option('--forget', 'take back the given pairs').conflicts(['forgetText', 'forgetAll']))
    .addOption(
      new Option('--forget-text <text>', 'take back what was learned for this source text').conflicts('forgetAll'),
    )
    .option('--forget-context <text>', 'with --forget-text: only in this context, or in none if it is empty')
    .option('--forget-all', 'take back every learned pair')
    .option('--json', 'print the counts, or the list, as JSON')
    .action(runLearn);
  withExample(
    command,
    'smt learn reviewed.po --model model',
    'smt learn --list --output learned.tmx --model model',
    'smt learn --forget-text "Le chien dort." --model model',
  );
}
