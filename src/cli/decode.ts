import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Translation } from '../engines/engine.js';
import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import { isWeak } from '../formats/draft-marks.js';
import { hasForeignName, structureOf } from '../formats/foreign.js';
import type { ClusterOptions } from '../platform/cluster/options.js';
import { DataError, UsageError } from '../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../platform/files/input.js';
import { inputSize } from '../platform/files/input-size.js';
import type { OutputFile } from '../platform/files/output-file.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import type { Reporter } from '../platform/reporter.js';
import type { Translator } from '../translator/translator.js';
import {
  deviceOption,
  type ReadFlags,
  toInput,
  wholeNumber,
  withClusterFlags,
  withExample,
  withReadFlags,
  withThreadsFlag,
} from './flags.js';
import { streams } from './streams.js';
import { createReporter, formatTable, print, printJson } from './terminal.js';

interface DecodeFlags extends ReadFlags, ClusterOptions {
  model: string;
  format?: string;
  output?: string;
  terms?: string;
  recall: boolean;
  redraft?: boolean;
  dryRun?: boolean;
  lattice?: boolean;
  latticeWeight?: number;
  beam?: number;
  nBest?: number;
  minConfidence?: number;
  device?: string;
  json?: boolean;
  explain?: boolean;
  threads?: number;
}

function fraction(value: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(value) && Number(value) <= 1) return Number(value);
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.6.');
}

/** The notation of Brown et al. 1990: each target word, then the source positions that it produces, from 1. */
function explain({ sourceTokens, targetTokens, links }: Translation): string {
  if (sourceTokens.length === 0) return '';
  const produced = targetTokens.map((): number[] => []);
  for (const [source, target] of links) produced[target].push(source + 1);
  const words = targetTokens.map((token, at) => (produced[at].length > 0 ? `${token}(${produced[at]})` : token));
  return `(${sourceTokens.join(' ')} | ${words.join(' ')})`;
}

function format(translations: Translation[], source: string, line: number, flags: DecodeFlags): string {
  const isLeft = (translation: Translation): boolean => isWeak(translation, flags.minConfidence);
  if (flags.json) {
    const shown = translations.map((translation) => (isLeft(translation) ? { ...translation, text: '' } : translation));
    return JSON.stringify({ source, ...shown[0], ...(flags.nBest && { nBest: shown }) });
  }
  const show = (translation: Translation): string =>
    isLeft(translation) ? '' : flags.explain ? explain(translation) : translation.text;
  if (flags.nBest === undefined) return show(translations[0]);
  return translations.map((translation) => `${line}\t${translation.score.toFixed(4)}\t${show(translation)}`).join('\n');
}

/** The first line that `check` throws on. It is reported once the lines before it are translated. */
function firstFault(
  lines: string[],
  check: (line: string, at: number) => void,
): { at: number; error: unknown } | undefined {
  for (const [at, line] of lines.entries()) {
    try {
      check(line, at);
    } catch (error) {
      return { at, error };
    }
  }
  return undefined;
}

const notPlainText = (input: Input, cause: string): DataError =>
  new DataError(
    `${inputName(input)}: ${cause}, and would be ruined if read as lines; --format takes ${DRAFT_FORMAT_NAMES.join(', ')}, and --format text reads lines`,
  );

/** The name of the format to translate the input in as a whole, or nothing if it is read as lines. */
function documentFormatOf(input: Input, flags: DecodeFlags): string | undefined {
  if (flags.format === 'text' || (flags.lattice && flags.format === undefined)) return undefined;
  const found = draftFormatOf(input, flags.format);
  if (!found && hasForeignName(inputName(input))) throw notPlainText(input, 'is not named as plain text');
  if (flags.redraft && !found?.readStrings) throw new UsageError('--redraft applies to a PO or XLIFF file');
  if (!found || !(flags.json || flags.explain || flags.lattice || flags.nBest !== undefined)) return found?.name;
  if (flags.format !== undefined) {
    throw new UsageError(
      `--json, --explain, --n-best and --lattice apply to plain text, not to --format ${found.name}`,
    );
  }
  if ((found.kind && found.name !== 'json') || found.name === 'docx') {
    throw new UsageError(
      `--json, --explain and --n-best apply to plain text, not to a ${found.readStrings ? 'PO or XLIFF' : found.kind ? 'locale' : 'Word'} file`,
    );
  }
  return undefined;
}

async function* translateLines(
  input: Input,
  translator: Translator,
  flags: DecodeFlags,
  options: ReadOptions & { reporter: Reporter },
): AsyncGenerator<string> {
  const [{ readLineBatches }, { readLattice }] = await Promise.all([
    import('../platform/files/lines.js'),
    import('../translator/lattices/translator.js'),
  ]);
  async function* checkedBatches(): AsyncGenerator<string[]> {
    let line = 0;
    for await (const lines of readLineBatches(input, options)) {
      const structure = line === 0 && flags.format === undefined && !draftFormatOf(input) && structureOf(lines);
      if (structure) throw notPlainText(input, `line 1 begins ${structure}`);
      if (line === 0 && !flags.lattice && /^\s*\(\s*\(\s*\(\s*['"]/.test(lines[0])) {
        options.reporter.warn(`${inputName(input)}: line 1 looks like a word lattice; add --lattice to read it as one`);
      }
      const fault = flags.lattice
        ? firstFault(lines, (text, at) =>
            readLattice(text, `${inputName(input)}: line ${line + at + 1}`, translator.languages.source),
          )
        : undefined;
      yield lines.slice(0, fault?.at);
      if (fault !== undefined) throw fault.error;
      line += lines.length;
    }
  }
  let line = 0;
  let weakCount = 0;
  for await (const [source, translations] of translator.translateBatches(checkedBatches(), flags.nBest)) {
    if (source.trim() !== '' && isWeak(translations[0], flags.minConfidence)) weakCount++;
    yield format(translations, source, ++line, flags);
  }
  if (flags.minConfidence === undefined) return;
  options.reporter.info(
    `${inputName(input)}: left ${formatCount(weakCount)} of ${counted(line, 'line')} empty for low confidence`,
  );
}

/** Writes to `file`, or else to standard output. `replaced` is the path of `file`, if that has something in it. */
async function decode(input: Input, flags: DecodeFlags, file?: OutputFile, replaced?: string): Promise<void> {
  const documentFormat = documentFormatOf(input, flags);
  const options = { encoding: flags.encoding, reporter: createReporter(flags) };
  const { loadTranslatorFor } = await import('../translator/translator.js');
  const translator = await loadTranslatorFor(documentFormat ? 0 : await inputSize(input), flags.model, {
    ...flags,
    recall: flags.recall && !flags.explain,
    reporter: options.reporter,
  });
  if (documentFormat) {
    const { pretranslate } = await import('../translator/pretranslate.js');
    const existing = draftFormatOf(input, documentFormat)?.kind === 'locale' ? replaced : undefined;
    if (existing) options.reporter.info(`${existing}: keeping its translations, and adding the keys that it lacks`);
    const bytes = await pretranslate(input, translator, {
      ...options,
      existing,
      redraft: flags.redraft,
      format: documentFormat,
      minConfidence: flags.minConfidence,
    });
    if (file) file.write(bytes);
    else streams().stdout.write(bytes);
    return;
  }
  for await (const text of translateLines(input, translator, flags, options)) {
    if (file) file.write(`${text}\n`);
    else await print(text);
  }
}

async function printQuote(input: Input, flags: DecodeFlags): Promise<void> {
  const [{ quote }, { holdsData }] = await Promise.all([
    import('../translator/quote.js'),
    import('../platform/files/output-file.js'),
  ]);
  const format = documentFormatOf(input, { ...flags, json: false });
  const { output, encoding, redraft, recall } = flags;
  const existing =
    output !== undefined && format && draftFormatOf(input, format)?.kind === 'locale' && holdsData(output)
      ? output
      : undefined;
  const counts = await quote(input, flags.model, {
    format,
    existing,
    encoding,
    redraft,
    recall,
    reporter: createReporter(flags),
  });
  if (flags.json) return printJson(counts);
  const rows = [...counts.bands, { ...counts, band: 'total' }].map(({ band, segments, words }) => [
    band,
    formatCount(segments),
    formatCount(words),
  ]);
  await print(formatTable([['Match', 'Segments', 'Words'], ...rows]));
}

async function runDecode(path: string, flags: DecodeFlags): Promise<void> {
  const input = toInput(path);
  if (flags.dryRun) return printQuote(input, flags);
  if ((flags.output ?? '-') === '-' && streams().stdout.isTTY && documentFormatOf(input, flags) === 'docx')
    throw new UsageError('a Word file is no text for a terminal; name one with --output');
  if (flags.output === undefined || flags.output === '-') return decode(input, flags);
  const { holdsData, writeOutputFiles } = await import('../platform/files/output-file.js');
  const inputs = flags.terms === undefined ? [input] : [input, flags.terms];
  const { output } = flags;
  await writeOutputFiles([output], inputs, ([file]) =>
    decode(input, flags, file, holdsData(output) ? output : undefined),
  );
}

export function registerDecode(program: Command): void {
  const command = program
    .command('decode')
    .description('Translate text, a line out for each line in, or a whole document, catalog or locale file')
    .argument('[file]', 'the text to translate, or a file such as .docx, .html, .md, .json, .srt, .po or .xlf', '-')
    .requiredOption('--model <folder>', 'a model made by smt train')
    .addOption(
      new Option('--format <name>', "the input's format; text reads lines (default: by the file's name)").choices([
        'text',
        ...DRAFT_FORMAT_NAMES,
      ]),
    )
    .option('--output <file>', 'write to this file, whole or not at all (default: standard output)')
    .option('--terms <file>', 'terms and the translations that they must get: CSV, TSV or another bilingual file')
    .option('--no-recall', 'translate with the engine even what the translation memory holds')
    .addOption(
      new Option(
        '--dry-run',
        'translate nothing, and count the segments and words by how well the memory matches them',
      ).conflicts(['lattice', 'explain', 'nBest']),
    )
    .option('--redraft', 'also draft the fuzzy or unfinished entries of a PO or XLIFF file')
    .option('--min-confidence <number>', 'leave untranslated whatever has a lower confidence, from 0 to 1', fraction)
    .option('--lattice', "read a word lattice in Moses's PLF form from each line, with a transducer model")
    .option(
      '--lattice-weight <n>',
      "how much the lattice's probabilities count, 1 to 1000 (default: 5)",
      wholeNumber(1, 1000),
    )
    .option('--beam <n>', "hypotheses kept in each stack or chart cell (default: the engine's)", wholeNumber(1, 10_000))
    .addOption(deviceOption())
    .option('--n-best <n>', 'print up to n translations of each line: line number, score, text', wholeNumber(1, 10_000))
    .option('--json', 'print a JSON object for each line, with the score, a confidence and the links')
    .addOption(new Option('--explain', 'show which source words each target word produces').conflicts('json'))
    .action(runDecode);
  withExample(
    withThreadsFlag(withReadFlags(withClusterFlags(command))),
    'smt decode test.fr --model model > out.en',
    'smt decode page.html --model model --output page.en.html',
    'smt decode client.docx --model model --dry-run',
    'smt decode manual.xlf --model model --terms terms.csv > draft.xlf',
    'smt decode speech.plf --model model --lattice --json',
    'echo "Le chien est noir." | smt decode --model model --explain',
  );
}
