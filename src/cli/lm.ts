import { type Command, Option } from 'commander';
import { DataError, UsageError } from '../platform/errors.js';
import { SMOOTHINGS } from '../statistical/language-model/smoothing-names.js';
import type { TextLanguageModel } from '../statistical/language-model/text-queries.js';
import type { LanguageModelOptions } from '../statistical/language-model/train.js';
import {
  namedOutput,
  type ReadFlags,
  toInput,
  wholeNumber,
  withExample,
  withHelpCommand,
  withReadFlags,
} from './flags.js';
import { createReporter, formatTable, print, printJson, standardOutput } from './terminal.js';

interface LmFlags extends ReadFlags {
  model: string;
  json?: boolean;
}

async function runTrain(files: string[], flags: LmFlags & Omit<LanguageModelOptions, 'files'>): Promise<void> {
  const { trainLanguageModel } = await import('../statistical/language-model/train.js');
  const reporter = createReporter(flags);
  const manifest = await trainLanguageModel({ ...flags, files: files.map(toInput), reporter });
  reporter.info(`Saved the language model to ${flags.model}`);
  if (flags.json) await printJson(manifest);
}

async function runImport(path: string, flags: LmFlags): Promise<void> {
  const { importLanguageModel } = await import('../statistical/language-model/arpa/exchange.js');
  const reporter = createReporter(flags);
  const manifest = await importLanguageModel({ ...flags, arpa: toInput(path), reporter });
  reporter.info(`Saved the language model to ${flags.model}`);
  if (flags.json) await printJson(manifest);
}

async function runExport(flags: { model: string; output?: string; arpa?: string }): Promise<void> {
  const { model, output, arpa = output ?? '-' } = flags;
  const { arpaBlocksOf, exportLanguageModel } = await import('../statistical/language-model/arpa/exchange.js');
  if (arpa !== '-') return exportLanguageModel({ model, arpa });
  for (const block of arpaBlocksOf(model)) await standardOutput.write(block);
}

async function open(
  path: string,
  flags: LmFlags,
): Promise<{ model: TextLanguageModel; lines: string[]; name: string }> {
  const [{ loadLanguageModel }, { readLines }, { inputName }] = await Promise.all([
    import('../statistical/language-model/text-queries.js'),
    import('../platform/files/lines.js'),
    import('../platform/files/input.js'),
  ]);
  const input = toInput(path);
  const reporter = createReporter(flags);
  const model = await loadLanguageModel(flags.model, { reporter });
  const lines = await readLines(input, { encoding: flags.encoding, reporter });
  return { model, lines, name: inputName(input) };
}

/** Runs `work`, and puts `place` before the message of any `DataError`, since the model knows no file or line. */
function locate<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${place}: ${error.message}`) : error;
  }
}

async function runPerplexity(path: string, flags: LmFlags): Promise<void> {
  const { model, lines, name } = await open(path, flags);
  const report = locate(name, () => model.perplexity(lines));
  if (flags.json) return printJson(report);
  return print(
    formatTable([
      ['Sentences', `${report.sentences}`],
      ['Tokens, with sentence ends', `${report.tokens}`],
      ['Unknown words', `${report.unknownWords}`],
      ['Perplexity', report.perplexity.toFixed(3)],
      ['Without the unknown words', report.perplexityOfKnownWords.toFixed(3)],
    ]),
  );
}

async function runUnscramble(path: string, flags: LmFlags & { evaluate?: boolean }): Promise<void> {
  if (flags.json && !flags.evaluate) throw new UsageError('--json goes with --evaluate');
  const { model, lines, name } = await open(path, flags);
  if (!flags.evaluate) {
    for (const [index, line] of lines.entries())
      await print(locate(`${name}, line ${index + 1}`, () => model.unscramble(line)));
    return;
  }
  const report = model.recovery(lines);
  if (flags.json) return printJson(report);
  const { recovered, sentences, share, tooLong } = report;
  return print(
    `Recovered ${recovered} of ${sentences} sentences (${(100 * share).toFixed(1)}%); ${tooLong} more were too long to try`,
  );
}

export function registerLm(program: Command): void {
  const lm = program.command('lm').description('Train and use a language model on its own');
  withExample(withHelpCommand(lm), 'smt lm train train.en --model lm', 'smt lm perplexity test.en --model lm');
  const train = lm
    .command('train')
    .description('Learn an n-gram model from text')
    .argument('<files...>', 'text, one sentence a line')
    .requiredOption('--model <folder>', 'where to save the model')
    .option('--order <n>', 'order of the language model (default: 3)', wholeNumber(1, 6))
    .addOption(
      new Option('--smoothing <name>', 'smoothing of the language model (default: jelinek-mercer)').choices(SMOOTHINGS),
    )
    .option('--pretokenized', 'keep your own tokens, divided by spaces, and their case')
    .option('--arpa <file>', 'also write the model as an ARPA file', namedOutput)
    .option('--language <language>', "code of the text's language (default: en)")
    .option('--json', "print the model's summary as JSON")
    .action(runTrain);
  withExample(withReadFlags(train), 'smt lm train train.en --model lm --order 5 --smoothing kneser-ney');
  const importing = lm
    .command('import')
    .description('Save an ARPA file as a model')
    .argument('<file>', 'an ARPA file, which may be gzipped')
    .requiredOption('--model <folder>', 'where to save the model')
    .option('--json', "print the model's summary as JSON")
    .action(runImport);
  withExample(withReadFlags(importing), 'smt lm import news.arpa.gz --model lm');
  const exporting = lm
    .command('export')
    .description('Write a model as an ARPA file')
    .requiredOption('--model <folder>', 'a language model or a translation model')
    .option('--output <file>', 'where to write, gzipped if the name ends in .gz (default: standard output)')
    .addOption(new Option('--arpa <file>', 'the same as --output').conflicts('output'))
    .action(runExport);
  withExample(exporting, 'smt lm export --model lm > lm.arpa');
  const using = (name: string, description: string): Command =>
    withReadFlags(lm.command(name))
      .description(description)
      .argument('[file]', 'text, one sentence a line', '-')
      .requiredOption('--model <path>', 'a language model, a translation model or an ARPA file');
  withExample(
    using('perplexity', 'Measure how well the model predicts a text')
      .option('--json', 'print the report as JSON')
      .action(runPerplexity),
    'smt lm perplexity test.en --model lm',
  );
  withExample(
    using('unscramble', 'Put the words of each line in their likeliest order')
      .option('--evaluate', 'scramble the sentences of up to 10 words, and report the share recovered')
      .option('--json', 'print the report of --evaluate as JSON')
      .action(runUnscramble),
    'echo "black is dog the ." | smt lm unscramble --model lm',
  );
}
