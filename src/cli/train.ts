import { type Command, InvalidArgumentError, Option } from 'commander';
import { ENGINE_NAMES } from '../engines/names.js';
import type { ClusterOptions } from '../platform/cluster/options.js';
import { SMOOTHINGS } from '../statistical/language-model/smoothing-names.js';
import type { ModelSettings } from '../training/settings.js';
import { engineAdvice } from './engine-advice.js';
import {
  byteSize,
  type CorpusFlags,
  corpusOptions,
  deviceOption,
  maxLengthOption,
  repeatable,
  toInput,
  toOptionalInput,
  wholeNumber,
  withClusterFlags,
  withCorpusFlags,
  withExample,
  withThreadsFlag,
} from './flags.js';
import { printJson } from './terminal.js';

interface TrainFlags extends CorpusFlags, ModelSettings, ClusterOptions {
  model: string;
  lm?: string;
  labelColumn?: string;
  lmText?: string[];
  dev?: string[];
  devSource?: string;
  devTarget?: string;
  tune: boolean;
  recall: boolean;
  memory?: number;
  threads?: number;
  device?: string;
  json?: boolean;
}

function positiveNumber(value: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(value) && Number(value) > 0) return Number(value);
  throw new InvalidArgumentError('Give a number above 0, such as 5 or 0.5.');
}

async function runTrain(files: string[], flags: TrainFlags): Promise<void> {
  const corpus = corpusOptions(files, flags);
  const { train } = await import('../training/train.js');
  const manifest = await train({
    ...flags,
    ...corpus,
    lm: toOptionalInput(flags.lm),
    lmText: flags.lmText?.map(toInput),
    dev: flags.dev?.map(toInput),
    devSource: toOptionalInput(flags.devSource),
    devTarget: toOptionalInput(flags.devTarget),
  });
  corpus.reporter?.info(`Saved the model to ${flags.model}`);
  const advice = engineAdvice(flags, manifest.statistics.pairs);
  if (advice !== undefined) corpus.reporter?.info(advice);
  if (flags.json) await printJson(manifest);
}

export function registerTrain(program: Command): void {
  const command = withCorpusFlags(program.command('train'))
    .description('Learn a translation model from sentence pairs')
    .requiredOption('--model <folder>', 'where to save the model')
    .addOption(new Option('--engine <name>', 'how to translate (default: ibm)').choices(ENGINE_NAMES))
    .option('--base <name>', 'a pretrained network on the Hugging Face hub or in a folder; implies --engine neural')
    .option('--minutes <number>', 'the longest that the network trains (default: 10)', positiveNumber)
    .addOption(deviceOption())
    .option('--context', 'with the phrase engine, add a small neural model: better, but slower to train')
    .option(
      '--order <n>',
      'order of the language model (default: 5 for the phrase engine, 4 for transducer, else 3)',
      wholeNumber(1, 6),
    )
    .addOption(
      new Option(
        '--smoothing <name>',
        'smoothing of the language model (default: jelinek-mercer for the ibm engine, else kneser-ney)',
      ).choices(SMOOTHINGS),
    )
    .option('--lm <file>', 'an ARPA file to use as the language model')
    .option('--lm-text <file>', 'more target text for the language model; may be repeated', repeatable)
    .addOption(
      new Option('--distortion <name>', "the ibm engine's model of word order (default: relative)").choices([
        'absolute',
        'relative',
      ]),
    )
    .option(
      '--label-column <column>',
      "the example engine's column of labels in a table, by number or name (default: none)",
    )
    .option('--source-vocabulary <n>', 'keep only the most frequent source words (default: all)', wholeNumber(1))
    .option('--target-vocabulary <n>', 'keep only the most frequent target words (default: all)', wholeNumber(1))
    .addOption(maxLengthOption())
    .option('--dev <file>', 'pairs to tune on; may be repeated (default: a held-out slice of the corpus)', repeatable)
    .option('--dev-source <file>', 'sentences to tune on, one a line')
    .option('--dev-target <file>', 'their translations')
    .option('--no-tune', 'keep the untuned weights or threshold')
    .option('--no-recall', 'keep the text of the pairs out of the model, which then has no translation memory')
    .option('--memory <size>', "a limit for training, such as 2G or 500M (default: the machine's)", byteSize)
    .option('--json', "print the model's summary as JSON")
    .action(runTrain);
  withExample(
    withThreadsFlag(withClusterFlags(command)),
    'smt train --source train.fr --target train.en --model model',
    'smt train pairs.csv --from de --to en --engine phrase --model model',
    'smt train memory/ --from en --to de --base google-t5/t5-small --model model',
    'smt train memory.tmx --engine example --model model',
  );
}
