/** Flags that several subcommands share, so that each is spelled and explained in one place. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CorpusOptions } from '../corpus/pairs.js';
import type { Input } from '../platform/files/input.js';
import { WARNING_KINDS } from '../text/message/message.js';
import { takeStandardInput } from './streams.js';
import { createReporter } from './terminal.js';

export interface ReadFlags {
  encoding?: string;
  quiet?: boolean;
}

export interface CorpusFlags extends ReadFlags {
  source?: string;
  target?: string;
  from?: string;
  to?: string;
  columns?: string;
}

/** A path from the command line. `-` is standard input, which can be read only once. */
export function toInput(path: string): Input {
  return path === '-' ? { name: 'standard input', stream: takeStandardInput() } : path;
}

export const toOptionalInput = (path: string | undefined): Input | undefined =>
  path === undefined ? undefined : toInput(path);

/** A commander parser for a place to write that standard output can't stand in for. */
export function namedOutput(path: string): string {
  if (path === '-') throw new InvalidArgumentError("Give a name; this can't go to standard output.");
  return path;
}

/** A commander parser for whole numbers from `min` to `max`, both included. */
export function wholeNumber(min: number, max?: number): (value: string) => number {
  return (value: string): number => {
    const number = /^-?\d+$/.test(value) ? Number(value) : Number.NaN;
    if (number >= min && number <= (max ?? Number.MAX_SAFE_INTEGER)) return number;
    const range = max === undefined ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

/** A commander parser for a size such as `2G` or `500M`, in bytes. */
export function byteSize(value: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([MG])B?$/i.exec(value) ?? [];
  const bytes = Math.round(Number(amount) * 2 ** (unit.toUpperCase() === 'G' ? 30 : 20));
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError('Give a size such as 2G or 500M.');
}

/** Ends the command's help with whole command lines, such as `smt eval out.en --reference test.en`. */
export function withExample(command: Command, ...examples: string[]): Command {
  const heading = examples.length === 1 ? 'Example:' : 'Examples:';
  return command.addHelpText('after', ['', heading, ...examples.map((example) => `  ${example}`)].join('\n'));
}

export function withHelpCommand(command: Command): Command {
  return command.helpCommand('help [command]', "Show a command's flags and examples");
}

export function withReadFlags(command: Command): Command {
  return command
    .option('--encoding <name>', 'encoding of the input, such as windows-1252 (default: detected)')
    .option('--quiet', 'show warnings and errors, but no progress');
}

/** What the help gives as the defaults of `--from` and `--to`, by whether the command reads a model. */
const LANGUAGE_DEFAULTS = {
  never: ['fr', 'en'],
  optionally: ["the model's, or fr", "the model's, or en"],
  fromFile: ["the file's", "the file's"],
  always: ["the model's", "the model's"],
};

interface LanguageHelp {
  readsModel?: keyof typeof LANGUAGE_DEFAULTS;
}

export function withLanguageFlags(command: Command, { readsModel = 'never' }: LanguageHelp = {}): Command {
  const [from, to] = LANGUAGE_DEFAULTS[readsModel];
  return command
    .option('--from <language>', `code of the source language (default: ${from})`)
    .option('--to <language>', `code of the target language (default: ${to})`);
}

export function withCorpusFlags(command: Command, languageHelp?: LanguageHelp): Command {
  command
    .argument('[files...]', 'files that hold both languages: CSV, TSV, ||| pairs, TMX, XLIFF or PO')
    .option('--source <file>', 'text in the language translated from, one sentence a line')
    .option('--target <file>', 'its translation, line for line')
    .option('--columns <source,target>', 'columns of a table, by number or name, such as 2,1');
  return withReadFlags(withLanguageFlags(command, languageHelp));
}

export function withThreadsFlag(command: Command): Command {
  return command.option('--threads <n>', 'threads to work on (default: all cores)', wholeNumber(1));
}

/**
 * A commander parser for `--sbatch`. A value may have spaces, so only a space before a dash starts a new option: `-p
 * short --time=5` is three arguments.
 */
export function sbatchArguments(value: string, earlier: string[] = []): string[] {
  const options = value.trim().split(/\s+(?=-)/);
  if (!options[0].startsWith('-'))
    throw new InvalidArgumentError('Give options such as "--partition=short --time=30".');
  return [...earlier, ...options.flatMap((option) => /^([-\w]+)\s+(.*)$/s.exec(option)?.slice(1) ?? [option])];
}

export function withClusterFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--cluster <name>',
        'run the sharded steps as job arrays, with the same result (default: none)',
      ).choices(['slurm']),
    )
    .option('--jobs <n>', 'with --cluster, the most tasks in an array (default: 10)', wholeNumber(1))
    .option('--work-dir <folder>', 'with --cluster, a folder that every node sees (default: smt-work)')
    .option('--sbatch <text>', 'with --cluster, your own options for sbatch; may be repeated', sbatchArguments);
}

export function maxLengthOption(): Option {
  const description = 'learn only from pairs with at most n tokens on a side (default: 100)';
  return new Option('--max-length <n>', description).argParser(wholeNumber(1, 1000));
}

export function seedOption(purpose: string): Option {
  return new Option('--seed <n>', `seed for ${purpose} (default: 1)`).argParser(wholeNumber(0, 2 ** 32 - 1));
}

/** A Word file and its translation, as the list of pairs that the sentence aligner finds in them. */
function documentPairs(flags: CorpusFlags): Input | undefined {
  const { source, target, from, to, encoding } = flags;
  if (source === undefined || target === undefined || ![source, target].some((path) => /\.do[ct][xm]?$/i.test(path)))
    return undefined;
  async function* stream(): AsyncGenerator<Buffer> {
    const { alignSentences } = await import('../tools/align-sentences/align-sentences.js');
    const { groups } = await alignSentences({
      source: source as string,
      target: target as string,
      from,
      to,
      encoding,
      reporter: createReporter(flags),
    });
    const pairs = groups
      .map((group) => ({ source: group.source.text, target: group.target.text }))
      .filter((pair) => pair.source && pair.target);
    yield Buffer.from(`[${pairs.map((pair) => JSON.stringify(pair)).join(',\n')}]`);
  }
  return { name: `the sentences of ${source} and ${target} (aligned)`, stream: stream() };
}

/** The library's options for the corpus that the flags of `withCorpusFlags` name. */
export function corpusOptions(files: string[], flags: CorpusFlags): CorpusOptions {
  const documents = documentPairs(flags);
  const inputs = [...(documents ? [documents] : []), ...files.map(toInput)];
  return {
    files: inputs.length > 0 ? inputs : undefined,
    source: documents ? undefined : toOptionalInput(flags.source),
    target: documents ? undefined : toOptionalInput(flags.target),
    from: flags.from,
    to: flags.to,
    columns: flags.columns,
    encoding: flags.encoding,
    reporter: createReporter(flags),
  };
}

/** A commander parser for a flag that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const deviceOption = (): Option =>
  new Option('--device <name>', 'what a neural network runs on (default: cpu)').choices([
    'cpu',
    'cuda',
    'tensorrt',
    'dml',
    'coreml',
    'webgpu',
  ]);

/** A commander parser for kinds of fault with commas between them. `others` are further names that it takes. */
export function kindList(...others: string[]): (value: string) => string[] {
  const known = [...others, ...WARNING_KINDS];
  return (value: string): string[] => {
    const names = value.split(',').map((name) => name.trim());
    if (names.every((name) => known.includes(name))) return names;
    throw new InvalidArgumentError(`Give some of ${known.join(', ')}.`);
  };
}
