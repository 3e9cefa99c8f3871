import { type Command, Option } from 'commander';
import { formatCount } from '../../platform/report-numbers.js';
import type { PredictorEvaluation } from '../../tools/predict/evaluate.js';
import {
  DEFAULT_FEATURES,
  DEFAULT_SELECTION,
  SELECTIONS,
  type Selection,
} from '../../tools/predict/selection/names.js';
import {
  type CorpusFlags,
  corpusOptions,
  maxLengthOption,
  namedOutput,
  wholeNumber,
  withCorpusFlags,
  withExample,
  withHelpCommand,
  withReadFlags,
  withThreadsFlag,
} from '../flags.js';
import { formatTable, print, printJson } from '../terminal.js';

const MODEL_HELP = 'a model made by smt train or smt predict train';

interface PredictFlags extends CorpusFlags {
  model: string;
  json?: boolean;
}

interface TrainFlags extends PredictFlags {
  features?: number;
  selection?: Selection;
  maxLength?: number;
  threads?: number;
}

async function runTrain(files: string[], flags: TrainFlags): Promise<void> {
  const corpus = corpusOptions(files, flags);
  const { trainPredictor } = await import('../../tools/predict/train.js');
  const manifest = await trainPredictor({ ...flags, ...corpus });
  corpus.reporter?.info(`Saved the prediction model to ${flags.model}`);
  if (flags.json) await printJson(manifest);
}

function formatEvaluation({ perplexity, keystrokes, milliseconds, ...counts }: PredictorEvaluation): string {
  const rows = [
    ['Sentences', formatCount(counts.sentences)],
    ['Tokens, with sentence ends', formatCount(counts.tokens)],
    ['Unknown words', formatCount(counts.unknownWords)],
    ...Object.entries(perplexity ?? {}).map(([kind, value]) => [
      `Perplexity, ${kind === 'memd' ? 'MEMD' : kind}`,
      value.toFixed(2),
    ]),
    ['Keystrokes from scratch', formatCount(keystrokes.fromScratch)],
    ['Keystrokes with completions', formatCount(keystrokes.typed)],
    ['Keystrokes saved', `${keystrokes.saved.toFixed(1)}%`],
  ];
  if (milliseconds) {
    rows.push(['Completion, median', `${milliseconds.median.toFixed(2)} ms`]);
    rows.push(['Completion, 99th percentile', `${milliseconds.p99.toFixed(2)} ms`]);
  }
  return formatTable(rows);
}

async function runEval(files: string[], flags: PredictFlags & { timing?: boolean }): Promise<void> {
  const corpus = corpusOptions(files, flags);
  const { evaluatePredictor } = await import('../../tools/predict/evaluate.js');
  const report = await evaluatePredictor({ ...flags, ...corpus });
  await (flags.json ? printJson(report) : print(formatEvaluation(report)));
}

export function registerPredict(program: Command): void {
  const predict = program.command('predict').description('Suggest the next words of a translation as it is typed');
  withExample(
    withHelpCommand(predict),
    'smt predict train --source train.en --target train.fr --from en --to fr --model predictor',
    'smt predict type speech.en --model predictor --output speech.fr',
  );

  const train = withCorpusFlags(predict.command('train'))
    .description('Learn a prediction model from sentence pairs')
    .requiredOption('--model <folder>', 'where to save the model')
    .option('--features <n>', `word pairs that the model may use (default: ${DEFAULT_FEATURES})`, wholeNumber(1))
    .addOption(
      new Option('--selection <name>', `how to rank word pairs (default: ${DEFAULT_SELECTION})`).choices(SELECTIONS),
    )
    .addOption(maxLengthOption())
    .option('--json', "print the model's summary as JSON")
    .action(runTrain);
  withExample(withThreadsFlag(train), 'smt predict train memory.tmx --from en --to fr --model predictor');

  const evaluate = withCorpusFlags(predict.command('eval'), { readsModel: 'always' })
    .description('Measure perplexity and the keystrokes saved on held-out pairs')
    .requiredOption('--model <folder>', MODEL_HELP)
    .option('--timing', 'also measure how long a completion takes')
    .option('--json', 'print the report as JSON')
    .action(runEval);
  withExample(evaluate, 'smt predict eval --source test.en --target test.fr --model predictor');

  const next = predict
    .command('next')
    .description('Answer each JSON line of source and prefix with ranked completions')
    .requiredOption('--model <folder>', MODEL_HELP)
    .option('--n-best <n>', 'give up to n completions in an answer (default: 5)', wholeNumber(1, 100))
    .action(async (flags) => (await import('./next.js')).runNext(flags));
  withExample(next, `echo '{"source": "Thank you.", "prefix": "Mer"}' | smt predict next --model predictor`);

  const type = predict
    .command('type')
    .description('Translate a file in the terminal, with Tab to accept a suggestion')
    .argument('<file>', 'the text to translate, one sentence a line')
    .requiredOption('--model <folder>', MODEL_HELP)
    .requiredOption(
      '--output <file>',
      'where each finished sentence is added; a rerun goes on from its end',
      namedOutput,
    )
    .action(async (path, flags) => (await import('./type.js')).runType(path, flags));
  withExample(withReadFlags(type), 'smt predict type speech.en --model predictor --output speech.fr');
}
