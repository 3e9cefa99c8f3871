/** The neural engine's speed and memory, beside CTranslate2 and PyTorch. */

import { readFileSync } from 'node:fs';
import { readBase } from '../../src/engines/neural/base.js';
import { Coder } from '../../src/engines/neural/text/coder.js';
import { adamStep, startAdam } from '../../src/engines/neural/training/adam.js';
import { batchesOf, examplesOf } from '../../src/engines/neural/training/examples.js';
import { RANK } from '../../src/engines/neural/training/fit.js';
import { shortlistFor } from '../../src/engines/neural/training/shortlist.js';
import { TrainingStep } from '../../src/engines/neural/training/step.js';
import { readLines } from '../../src/platform/files/lines.js';
import { openBase } from '../../src/platform/hub/base.js';
import { silentReporter } from '../../src/platform/reporter.js';
import { readDevPairs } from '../../src/training/tuning/guidance.js';
import { readCatalogEntries } from '../catalog.js';
import { medianOf, percentile, python, secondsToFirstAnswer, smt } from '../command.js';
import { megabytes, table, whole } from '../markdown.js';
import { serving, timeRequests } from '../serving.js';
import type { Suite, Workspace } from '../workspace.js';
import { T5_SMALL, trainOnGerman, trainOnManual } from './neural.js';

const [, BASE] = T5_SMALL;
const THREADS = 2;
const TRAINING_STEPS = 20;
const wordsIn = (texts: string[]): number => texts.join(' ').split(/\s+/).length;

async function catalogLines(workspace: Workspace): Promise<string[]> {
  const entries = await readCatalogEntries(workspace, workspace.data('software/de', 'test.po'), 'de');
  return entries.map(({ message }) => message.text.replace(/\s+/g, ' '));
}

/** Neither side's time has its launch. */
async function measureDecoding(workspace: Workspace, set: string): Promise<string> {
  const { model } = await (set === 'de' ? trainOnGerman(workspace) : trainOnManual(workspace));
  const texts = await (set === 'de' ? catalogLines(workspace) : readLines(workspace.data('manual', 'test.en')));
  const decode = ['decode', '--model', model, '--threads', `${THREADS}`];
  const launch = await medianOf(3, () => secondsToFirstAnswer(decode, 'Open'));
  const { seconds, peakBytes } = await smt(...decode, workspace.write('test.txt', texts.join('\n')));
  const unaided =
    set === 'de' ? await smt(...decode, '--no-recall', workspace.write('test.txt', texts.join('\n'))) : undefined;
  const prompt = `translate English to ${set === 'de' ? 'German' : 'French'}: `;
  // One copy of the model for each thread is its fastest setting.
  const [peer] = python<number[]>('ctranslate2_speed.py', {
    base: BASE,
    folder: workspace.path('converted'),
    prompt,
    texts,
    settings: [[THREADS, 1, 32]],
  });
  return table(`Decoding ${set}`, [
    ['Words a second', 'With --no-recall', "CTranslate2's", 'Launch, s', 'Peak MB'],
    [
      whole(wordsIn(texts) / (seconds - launch)),
      unaided ? whole(wordsIn(texts) / (unaided.seconds - launch)) : '',
      whole(wordsIn(texts) / peer),
      launch.toFixed(2),
      megabytes(peakBytes),
    ],
  ]);
}

async function measureScaling(workspace: Workspace): Promise<string> {
  const { model } = await trainOnGerman(workspace);
  const texts = await catalogLines(workspace);
  const rows = [['Copies of the catalog', 'Seconds', 'Peak MB']];
  for (const copies of [1, 10]) {
    const { seconds, peakBytes } = await smt(
      'decode',
      workspace.write('test.txt', `${texts.join('\n')}\n`.repeat(copies)),
      '--model',
      model,
    );
    rows.push([`${copies}`, seconds.toFixed(1), megabytes(peakBytes)]);
  }
  return table('Longer input', rows);
}

async function measureTraining(workspace: Workspace): Promise<string> {
  const files = await openBase(BASE, silentReporter);
  const base = await readBase(BASE, (file) => files.file(file), { source: 'en', target: 'de' });
  const coder = new Coder(base);
  const examples = examplesOf(
    await readDevPairs({ files: [workspace.data('software/de', 'memory')], from: 'en', to: 'de' }),
    coder,
  );
  const batches = batchesOf(examples, 0).slice(0, TRAINING_STEPS + 1);
  const shortlist = shortlistFor(base, examples, coder.standIns);
  const seconds: number[] = [];
  for (const precision of ['int8', 'float32'] as const) {
    const step = await TrainingStep.of(base, { precision, rank: RANK, shortlist, threads: THREADS });
    const state = startAdam(step.parameters);
    step.run(batches[0]);
    const start = performance.now();
    for (const batch of batches.slice(1)) adamStep(step.parameters, step.run(batch).gradients, state, 1e-4);
    seconds.push((performance.now() - start) / 1000);
    step.close();
  }
  seconds.push(python('pytorch_speed.py', { base: BASE, rank: RANK, threads: THREADS, batches }));
  return table('Training, pairs a second', [
    ['int8', 'fp32', 'PyTorch, fp32'],
    seconds.map((each) => whole(batches.slice(1).flat().length / each)),
  ]);
}

async function measureServing(workspace: Workspace): Promise<string> {
  const { model } = await trainOnManual(workspace);
  const [sources, targets] = ['en', 'fr'].map((side) =>
    readFileSync(workspace.data('manual', `test.${side}`), 'utf8').split('\n'),
  );
  const chosen = [...sources.keys()].filter((at) => Math.abs(wordsIn([sources[at]]) - 15) <= 1).slice(0, 40);
  const requests = chosen.map((at) => ({ q: sources[at], source: 'en', target: 'fr' }));
  // Each is asked for anew in the middle of its translation, which is the slowest case.
  const halves = chosen.map((at, index) => ({
    ...requests[index],
    prefix: targets[at].slice(0, targets[at].length >> 1),
  }));
  return serving(model, async (served) => {
    const [alone, completions] = [
      await timeRequests(served, '/translate', requests),
      await timeRequests(served, '/smt/complete', halves),
    ];
    const start = performance.now();
    await timeRequests(served, '/translate', requests, requests.length);
    return table('Serving, ms', [
      ['15 words, at the median', 'Each, when all come at once', 'A first completion, at the median'],
      [percentile(alone, 50), (performance.now() - start) / requests.length, percentile(completions, 50)].map((time) =>
        time.toFixed(0),
      ),
    ]);
  });
}

const PARTS: Record<string, (workspace: Workspace, part: string) => Promise<string>> = {
  de: measureDecoding,
  manual: measureDecoding,
  scaling: measureScaling,
  training: measureTraining,
  serving: measureServing,
};

export const neuralSpeedSuite: Suite = {
  sets: Object.keys(PARTS),
  folderOf: (part) => (part === 'manual' || part === 'serving' ? 'manual' : 'software/de'),
  async run(workspace, parts) {
    const tables: string[] = [];
    for (const part of parts) tables.push(await PARTS[part](workspace, part));
    return tables.join('\n\n');
  },
};
