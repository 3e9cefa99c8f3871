import { type Command, Option } from 'commander';
import { UsageError } from '../platform/errors.js';
import type { Reporter } from '../platform/reporter.js';
import type { SentenceAlignment } from '../tools/align-sentences/align-sentences.js';
import { type ReadFlags, toInput, withExample, withLanguageFlags, withReadFlags } from './flags.js';
import { createReporter, print, printJson, standardOutput } from './terminal.js';

interface AlignSentencesFlags extends ReadFlags {
  source?: string;
  target?: string;
  from?: string;
  to?: string;
  presplit?: boolean;
  indexes?: boolean;
  model?: string;
  json?: boolean;
}

function printIndexes({ languages, groups }: SentenceAlignment): Promise<void> {
  const rows = groups.map(({ source, target }) => `${source.indexes.join(',')}\t${target.indexes.join(',')}`);
  return print([`${languages.source}\t${languages.target}`, ...rows].join('\n'));
}

async function printPairs({ languages, groups }: SentenceAlignment, file: string, reporter: Reporter): Promise<void> {
  const { OUTPUT_FORMATS } = await import('../corpus/output-formats.js');
  const { PairWriter } = await import('../corpus/writer.js');
  const writer = new PairWriter(OUTPUT_FORMATS.tsv, [standardOutput], languages);
  await writer.write(
    groups.flatMap(({ source, target }) =>
      source.line && target.line ? [{ source: source.text, target: target.text, file, line: source.line }] : [],
    ),
  );
  await writer.finish(reporter);
}

/** The two documents, named by arguments or as the other commands name the sides of a corpus. */
function documentPaths(paths: string[], { source, target }: AlignSentencesFlags): string[] {
  if (paths.length === 2 && source === undefined && target === undefined) return paths;
  if (paths.length === 0 && source !== undefined && target !== undefined) return [source, target];
  throw new UsageError('name a document and its translation, either as two arguments or with --source and --target');
}

async function runAlignSentences(paths: string[], flags: AlignSentencesFlags): Promise<void> {
  const [source, target] = documentPaths(paths, flags);
  const { alignSentences } = await import('../tools/align-sentences/align-sentences.js');
  const { inputName } = await import('../platform/files/input.js');
  const options = { ...flags, source: toInput(source), target: toInput(target), reporter: createReporter(flags) };
  const alignment = await alignSentences(options);
  if (flags.json) await printJson(alignment);
  else if (flags.indexes) await printIndexes(alignment);
  else await printPairs(alignment, inputName(options.source), options.reporter);
}

export function registerAlignSentences(program: Command): void {
  const command: Command = program
    .command('align-sentences')
    .description('Turn a document and its translation into sentence pairs')
    .argument('[source]', 'the document, as plain text or a Word file')
    .argument('[target]', 'its translation')
    .option('--source <file>', 'the document, in place of the first argument')
    .option('--target <file>', 'its translation, in place of the second')
    .option('--presplit', 'take each line as one sentence')
    .option('--model <folder>', "use this model's lexicon (default: learn one from the documents)")
    .addOption(new Option('--indexes', 'print the sentence numbers of each group, not its text').conflicts('json'))
    .option('--json', 'print every group, unpaired sentences included, as JSON')
    .action((_source, _target, flags: AlignSentencesFlags) => runAlignSentences(command.args, flags));
  withExample(
    withReadFlags(withLanguageFlags(command, { readsModel: 'optionally' })),
    'smt align-sentences report.fr report.en > pairs.tsv',
    'smt align-sentences book.de book.fr --from de --to fr --presplit --indexes',
  );
}
