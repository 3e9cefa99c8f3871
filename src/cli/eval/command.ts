import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EvaluateOptions } from '../../evaluation/evaluate.js';
import {
  ACCURACY_UNITS,
  METRIC_LABELS,
  METRIC_NAMES,
  type MetricName,
  SCORING_TOKENIZERS,
} from '../../evaluation/metrics/names.js';
import type { MetricOptions } from '../../evaluation/metrics/registry.js';
import { UsageError } from '../../platform/errors.js';
import { repeatable, seedOption, withExample, withReadFlags } from '../flags.js';
import { print, printJson } from '../terminal.js';
import type { EvalAddition, EvalContext } from './context.js';
import { type DiagnosisFlags, runDiagnosis, withDiagnosisFlags } from './diagnosis.js';
import type { EvalFiles, FileFlags } from './files.js';
import { formatComparison, formatReport, formatSentenceScores } from './report.js';
import { type ReviewFlags, runReview, withReviewFlags } from './review.js';

interface ScoringFlags extends FileFlags, MetricOptions {
  perSentence?: boolean;
  seed?: number;
  json?: boolean;
}

type EvalFlags = ScoringFlags & ReviewFlags & DiagnosisFlags;

const spellingOf = (name: MetricName): string => METRIC_LABELS[name].toLowerCase().replace(' ', '-');
const METRIC_SPELLINGS = METRIC_NAMES.map(spellingOf).join(', ');

/** A commander parser for a list of metrics, each as the help spells it or by its JSON key. */
function metricList(value: string, earlier: MetricName[] = []): MetricName[] {
  const names = value.split(',').map((text) => {
    const spelling = text.trim().toLowerCase();
    const name = METRIC_NAMES.find((name) => [spellingOf(name), name.toLowerCase()].includes(spelling));
    if (name === undefined) throw new InvalidArgumentError(`Choose from ${METRIC_SPELLINGS}, with commas between.`);
    return name;
  });
  return [...earlier, ...names];
}

function scoringOptions({ references, alternates }: EvalFiles, flags: EvalFlags): EvaluateOptions {
  const { metrics, tokenize, lowercase, accuracyBy } = flags;
  return { furtherReferences: references.slice(1), alternates, metrics, tokenize, lowercase, accuracyBy };
}

async function warnOfUnspacedText(
  { references, referenceName, readOptions }: EvalFiles,
  flags: EvalFlags,
): Promise<void> {
  const { advisedTokenizer } = await import('../../evaluation/unspaced.js');
  const advised = advisedTokenizer(references[0], flags);
  if (advised === undefined) return;
  readOptions.reporter?.warn(
    `${referenceName}: has no spaces between its words, so scores that count words mean little; pass --tokenize ${advised}, or go by chrF`,
  );
}

async function reportOnOne(files: EvalFiles, flags: EvalFlags): Promise<void> {
  const [{ Measurement }, { summarize }, { scoresByLine }] = await Promise.all([
    import('../../evaluation/measurement.js'),
    import('../../evaluation/evaluate.js'),
    import('../../evaluation/sentence-scores.js'),
  ]);
  const { systems, systemNames, referenceName, ...shared } = files;
  const measurement = new Measurement(systems[0], files.references[0], scoringOptions(files, flags));
  const evaluation = summarize(measurement);
  const names = { output: systemNames[0], reference: referenceName };
  const context: EvalContext = { ...shared, outputs: systems[0], names, evaluation };
  // The diagnosis is slow, so it waits until the review has checked where it is to write.
  let diagnosis: Promise<EvalAddition | undefined> | undefined;
  const diagnose = (): Promise<EvalAddition | undefined> => (diagnosis ??= runDiagnosis(context, flags));
  const findMarks = async (): Promise<EvalContext['marks']> => files.marks ?? (await diagnose())?.marks;
  const additions = [await runReview(context, flags, findMarks), await diagnose()];
  const perSentence = flags.perSentence ? scoresByLine(measurement) : undefined;
  if (flags.json) {
    return printJson(Object.assign({}, evaluation, ...additions.map((addition) => addition?.json), { perSentence }));
  }
  const scores = perSentence === undefined ? formatReport(evaluation) : formatSentenceScores(perSentence);
  await print([scores, ...additions.map((addition) => addition?.text)].filter(Boolean).join('\n\n'));
}

async function reportOnSeveral(files: EvalFiles, flags: EvalFlags): Promise<void> {
  const { compareSystems } = await import('../../evaluation/bootstrap.js');
  const options = { ...scoringOptions(files, flags), seed: flags.seed };
  const comparison = compareSystems(files.systems, files.references[0], options);
  const systems = comparison.systems.map((system, index) => ({ name: files.systemNames[index], ...system }));
  await (flags.json ? printJson({ ...comparison, systems }) : print(formatComparison(files.systemNames, comparison)));
}

/** Adds the flags that only a single output can have, and returns them. */
function addSingleOutputFlags(command: Command): Option[] {
  const earlier = command.options.length;
  command
    .option('--per-sentence', 'print the scores of each line, tab-separated')
    .option('--source <file>', 'the text that was translated, line for line');
  return withDiagnosisFlags(withReviewFlags(command)).options.slice(earlier);
}

export function registerEval(program: Command): void {
  const command = program
    .command('eval')
    .description('Score translations, or compare several: matches, keystrokes, BLEU, chrF, TER and accuracy')
    .argument(
      '<outputs...>',
      'translations, one a line (- for standard input), or a PO or XLIFF draft; further files are tested against the first',
    )
    .requiredOption(
      '--reference <file>',
      'correct translations, line for line or as PO or XLIFF; may be repeated',
      repeatable,
    )
    .option('--alternates <file>', 'table of other accepted translations: line number, translation')
    .option('--metrics <names>', `some of ${METRIC_SPELLINGS} (default: all)`, metricList)
    .addOption(
      new Option('--tokenize <name>', 'words for BLEU and accuracy (default: 13a)').choices(SCORING_TOKENIZERS),
    )
    .option('--lowercase', 'ignore case in BLEU, chrF and accuracy; TER always does')
    .addOption(new Option('--accuracy-by <name>', 'what accuracy counts (default: words)').choices(ACCURACY_UNITS))
    .addOption(seedOption('the test between several outputs'));
  const singleOutputFlags = addSingleOutputFlags(command);
  command.option('--json', 'print the scores as JSON').action(async (paths: string[], flags: EvalFlags) => {
    const misfit = singleOutputFlags.find((flag) => command.getOptionValueSource(flag.attributeName()) === 'cli');
    if (paths.length > 1 && misfit !== undefined) {
      throw new UsageError(`${misfit.long} works on one output, not ${paths.length}; run it on each in turn`);
    }
    const { readFiles } = await import('./files.js');
    const files = await readFiles(paths, flags);
    await warnOfUnspacedText(files, flags);
    await (paths.length > 1 ? reportOnSeveral : reportOnOne)(files, flags);
  });
  withExample(
    withReadFlags(command),
    'smt eval out.en --reference test.en',
    'smt eval draft.po --reference fr.po --html report.html',
    'smt eval old.en new.en --reference test.en --metrics bleu,chrf',
    'smt decode test.fr --model model | smt eval - --reference test.en --json',
  );
}
