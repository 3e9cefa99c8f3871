import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../platform/errors.js';
import { GLOSSARY_METHODS, type GlossaryMethod } from '../tools/glossary/method-names.js';
import {
  type CorpusFlags,
  corpusOptions,
  maxLengthOption,
  repeatable,
  wholeNumber,
  withCorpusFlags,
  withExample,
  withThreadsFlag,
} from './flags.js';
import { print } from './terminal.js';

interface GlossaryFlags extends CorpusFlags {
  method?: GlossaryMethod;
  word?: string[];
  locutions?: boolean;
  guides?: boolean;
  json?: boolean;
  minCount?: number;
  minProbability?: number;
  maxLength?: number;
  threads?: number;
}

function probability(value: string): number {
  if (/^\d*\.?\d+$/.test(value) && Number(value) <= 1) return Number(value);
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.8.');
}

async function runGlossary(files: string[], flags: GlossaryFlags): Promise<void> {
  if (flags.method === 'mutual-information' && (flags.locutions || flags.guides)) {
    throw new UsageError('--method mutual-information finds no locutions or guide words; leave it out');
  }
  const corpus = corpusOptions(files, flags);
  const { buildGlossary } = await import('../tools/glossary/glossary.js');
  const { entryText, glossaryCsv, locutionsCsv, wordChoiceText } = await import('../tools/glossary/output.js');
  const glossary = await buildGlossary({ ...flags, ...corpus, words: flags.word });
  const { entries } = glossary;
  const accuracy = wordChoiceText(glossary);
  if (accuracy !== undefined && !flags.word) corpus.reporter?.info(accuracy);
  if (flags.json) await print(JSON.stringify(glossary));
  else if (flags.locutions) await print(await locutionsCsv(glossary));
  else if (flags.word) await print(entries.map(entryText).join('\n\n'));
  else if (flags.guides)
    await print(
      entries
        .filter(({ guides }) => guides)
        .map(entryText)
        .join('\n\n'),
    );
  else await print(await glossaryCsv(glossary));
}

export function registerGlossary(program: Command): void {
  const command = withCorpusFlags(program.command('glossary'))
    .description('Build a ranked glossary of words and fixed locutions, as CSV that smt decode --terms reads')
    .addOption(new Option('--method <name>', 'how to find translations (default: model)').choices(GLOSSARY_METHODS))
    .addOption(
      new Option('--word <word>', 'show the entry of a source word or locution, with examples; may be repeated')
        .argParser(repeatable)
        .conflicts(['locutions', 'guides', 'minCount', 'minProbability']),
    )
    .addOption(new Option('--locutions', 'list the fixed locutions of both languages').conflicts(['guides', 'json']))
    .addOption(new Option('--guides', 'show the entries that guide words help to translate').conflicts('json'))
    .option('--json', 'print the entries, locutions and decision trees as JSON')
    .option('--min-count <n>', "times an entry's likeliest translation must be seen (default: 3)", wholeNumber(1))
    .option('--min-probability <p>', 'probability that it must have, from 0 to 1 (default: 0)', probability)
    .addOption(maxLengthOption())
    .action(runGlossary);
  withExample(
    withThreadsFlag(command),
    'smt glossary --source train.fr --target train.en > glossary.csv',
    'smt glossary memory.tmx --min-count 10 --min-probability 0.8 > terms.csv',
    'smt glossary memory.tmx --word encore --word "projet de loi"',
  );
}
