/** Word prediction from English to French: the counterparts of Table 3 and Figure 2 of Foster 2000. */

import { DEFAULT_MAX_LENGTH, readTrainingCorpus, readUsablePairs } from '../../src/corpus/training-corpus.js';
import { SENTENCE_END } from '../../src/platform/collections/vocabulary.js';
import { readLines } from '../../src/platform/files/lines.js';
import { WorkerPool } from '../../src/platform/parallel/pool.js';
import { silentReporter } from '../../src/platform/reporter.js';
import { ModelReader } from '../../src/platform/store/model-reader.js';
import { estimateJelinekMercer } from '../../src/statistical/language-model/jelinek-mercer.js';
import { foldCase } from '../../src/text/packed-text.js';
import { wordOf } from '../../src/text/tokenizer.js';
import { rankFeatures, type TrainingJob, trainBaseline } from '../../src/tools/predict/baseline-and-features.js';
import { groupPairs, ORDER } from '../../src/tools/predict/folds.js';
import { fitWeights } from '../../src/tools/predict/memd/training.js';
import type { ModelKind } from '../../src/tools/predict/model.js';
import { createScorer } from '../../src/tools/predict/scorer.js';
import { DEFAULT_FEATURES, SELECTIONS } from '../../src/tools/predict/selection/names.js';
import { type ScoredPair, tabulate } from '../../src/tools/predict/selection/ranking.js';
import { Trigram } from '../../src/tools/predict/trigram.js';
import { smt, smtJson } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import { folderBytes, type Suite, type Workspace } from '../workspace.js';

const SET = 'hansard';
const SAMPLE_PAIRS = 40_000;
const FEATURE_COUNTS = [100, 1000, 3000, 10_000, DEFAULT_FEATURES];
const LANGUAGES = { from: 'en', to: 'fr' };

interface Report {
  perplexity: Record<ModelKind, number>;
  keystrokes: { saved: number; typed: number; fromScratch: number };
  milliseconds: { p99: number };
}

function corpusFlags(workspace: Workspace, part: string): string[] {
  return ['--source', workspace.data(SET, `${part}.en`), '--target', workspace.data(SET, `${part}.fr`)];
}

async function modelTable(workspace: Workspace): Promise<string> {
  console.error(`Training the predictor: ${SET}`);
  const model = workspace.path('model');
  const languages = ['--from', LANGUAGES.from, '--to', LANGUAGES.to];
  const training = await smt('predict', 'train', ...corpusFlags(workspace, 'train'), ...languages, '--model', model);
  const test = [...corpusFlags(workspace, 'test'), '--model', model, '--timing'];
  const { perplexity, keystrokes, milliseconds } = await smtJson<Report>('predict', 'eval', ...test);
  const { wordPairs, features } = ModelReader.open(model).manifest.statistics;
  const drop = percent(perplexity.linear - perplexity.memd, perplexity.linear);
  const models = table('Word prediction', [
    ['Model', 'Word pairs', 'Perplexity', 'Below the linear model'],
    ['Trigram', '', perplexity.trigram.toFixed(1), ''],
    ['Trigram and Model 1', whole(wordPairs), perplexity.linear.toFixed(1), ''],
    ['MEMD', whole(features), perplexity.memd.toFixed(1), drop],
  ]);
  const use = table('Word prediction in use', [
    ['', SET],
    ['Training, s', training.seconds.toFixed(1)],
    ['Peak memory in training, MB', megabytes(training.peakBytes)],
    ['Model size, MB', megabytes(folderBytes(model))],
    ['Keystrokes saved', percent(keystrokes.fromScratch - keystrokes.typed, keystrokes.fromScratch)],
    ['Completion at the 99th percentile, ms', milliseconds.p99.toFixed(1)],
  ]);
  return `${models}\n\n${use}`;
}

/** Pairs spread evenly over the training set. */
async function sampleJob(workspace: Workspace): Promise<TrainingJob> {
  const sample = async (language: string): Promise<string> => {
    const lines = await readLines(workspace.data(SET, `train.${language}`));
    const length = Math.min(SAMPLE_PAIRS, lines.length);
    const chosen = Array.from({ length }, (_, at) => lines[Math.floor((at * lines.length) / length)]);
    return workspace.write(`sample.${language}`, `${chosen.join('\n')}\n`);
  };
  const files = { source: await sample('en'), target: await sample('fr') };
  const corpus = await readTrainingCorpus({ ...files, ...LANGUAGES }, DEFAULT_MAX_LENGTH);
  const [source, target] = [foldCase(corpus.source), foldCase(corpus.target)];
  return {
    bitext: { source: source.sentences, target: target.sentences },
    vocabularies: [source.vocabulary, target.vocabulary],
    pool: new WorkerPool(1),
    reporter: silentReporter,
  };
}

/** In this process, so that all the points share one baseline, and those of a selection one ranking. */
async function curve(workspace: Workspace): Promise<string> {
  const job = await sampleJob(workspace);
  const { bitext, vocabularies } = job;
  const [{ size: sourceSize }, { size: targetSize }] = vocabularies;
  const test: number[][][] = [];
  const files = { source: workspace.data(SET, 'test.en'), target: workspace.data(SET, 'test.fr') };
  await readUsablePairs({ ...files, ...LANGUAGES }, DEFAULT_MAX_LENGTH, (source, target) => {
    test.push([source, target].map((tokens, side) => tokens.map((token) => vocabularies[side].id(wordOf(token)))));
  });
  const baseline = await trainBaseline(job, groupPairs(bitext.source));
  const trigram = new Trigram(estimateJelinekMercer(bitext.target, targetSize, ORDER));
  const perplexity = (kind: ModelKind, ranked: ScoredPair[]): string => {
    const features = tabulate(ranked, sourceSize, targetSize);
    const weights = fitWeights(bitext, baseline.folds, features, silentReporter);
    const forSentence = createScorer({ ...baseline, lexicon: () => baseline.lexicon, trigram, features, weights });
    const logarithms = test.flatMap(([source, target]) => {
      const { probability } = forSentence(source);
      return [...target, SENTENCE_END].map((word, at) => Math.log(probability(kind, target.slice(0, at), word)));
    });
    return Math.exp(-logarithms.reduce((total, value) => total + value) / logarithms.length).toFixed(1);
  };
  const rows = [['Features', ...FEATURE_COUNTS.map(whole)]];
  for (const selection of SELECTIONS) {
    console.error(`Fitting features: ${selection}`);
    const ranked = await rankFeatures(job, baseline, selection, DEFAULT_FEATURES);
    rows.push([selection, ...FEATURE_COUNTS.map((count) => perplexity('memd', ranked.slice(0, count)))]);
  }
  const baselines = `trigram ${perplexity('trigram', [])}, linear ${perplexity('linear', [])}`;
  return table(`Perplexity by feature selection, on ${whole(SAMPLE_PAIRS)} pairs (${baselines})`, rows);
}

const PARTS: Record<string, (workspace: Workspace) => Promise<string>> = { table: modelTable, curve };

export const predictionSuite: Suite = {
  sets: Object.keys(PARTS),
  folderOf: (): string => SET,
  async run(workspace, parts) {
    const tables: string[] = [];
    for (const part of parts) tables.push(await PARTS[part](workspace));
    return tables.join('\n\n');
  },
};
