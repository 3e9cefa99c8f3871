import { type Command, Option } from 'commander';
import type { ClusterOptions } from '../platform/cluster/options.js';
import { plural } from '../platform/report-numbers.js';
import { SYMMETRIZATIONS, type Symmetrization } from '../statistical/translation-model/links/symmetrization-names.js';
import {
  byteSize,
  type CorpusFlags,
  corpusOptions,
  maxLengthOption,
  namedOutput,
  toOptionalInput,
  withClusterFlags,
  withCorpusFlags,
  withExample,
  withThreadsFlag,
} from './flags.js';
import { streams } from './streams.js';
import { clearProgress, print } from './terminal.js';

interface AlignFlags extends CorpusFlags, ClusterOptions {
  pretokenized?: boolean;
  symmetrize?: Symmetrization;
  hierarchical?: boolean;
  json?: boolean;
  save?: string;
  model?: string;
  gold?: string;
  html?: string;
  maxLength?: number;
  memory?: number;
  threads?: number;
}

async function runAlign(files: string[], flags: AlignFlags): Promise<void> {
  const readsStandardInput = flags.model !== undefined && files.length === 0 && !flags.source && !flags.target;
  const corpus = corpusOptions(readsStandardInput ? ['-'] : files, flags);
  const gold = toOptionalInput(flags.gold);
  const { printAlignments } = await import('../tools/align/report.js');
  const scores = await printAlignments({ ...flags, ...corpus, gold }, print);
  if (scores === undefined) return;
  const [precision, recall, aer] = [scores.precision, scores.recall, scores.aer].map((rate) => rate.toFixed(2));
  const report = flags.json
    ? JSON.stringify(scores)
    : `Precision ${precision}, recall ${recall}, AER ${aer} on ${scores.pairs} ${plural(scores.pairs, 'pair')}`;
  // The scores go to standard error, as standard output has only the pairs' lines. --quiet does not hide them.
  clearProgress();
  streams().stderr.write(`${report}\n`);
}

export function registerAlign(program: Command): void {
  const command = withCorpusFlags(program.command('align'), { readsModel: 'optionally' })
    .description('Link the words of sentence pairs: a line of i-j links for each pair, from 0, source first')
    .option('--pretokenized', 'keep your own tokens, divided by spaces')
    .addOption(
      new Option('--symmetrize <name>', 'how to join the two directions (default: posterior)').choices(SYMMETRIZATIONS),
    )
    .option('--hierarchical', 'link by synchronized dependency trees, which --json and --html show')
    .option('--json', 'print a JSON object for each pair, with tokens, offsets, probabilities and a score')
    .option('--save <folder>', 'keep the aligner, for --model')
    .option('--model <folder>', 'align without training, with a model from --save or smt train')
    .option('--gold <file>', 'report precision, recall and AER against these links of the first pairs')
    .option('--html <file>', 'draw the first pairs in a web page', namedOutput)
    .addOption(maxLengthOption())
    .option('--memory <size>', 'a limit for training, such as 2G or 500M', byteSize)
    .action(runAlign);
  withExample(
    withThreadsFlag(withClusterFlags(command)),
    'smt align corpus.fr-en --pretokenized > links.txt',
    'smt align --source train.fr --target train.en --save aligner --html links.html > links.txt',
    'smt align corpus.tsv --hierarchical --json --html trees.html > trees.jsonl',
    'echo "Le chien dort. ||| The dog sleeps." | smt align --model aligner --json',
  );
}
