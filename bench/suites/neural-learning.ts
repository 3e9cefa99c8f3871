/** The neural engine beside a translator: learning each correction, and completing what is typed. */

import { cpSync } from 'node:fs';
import { evaluate, loadTranslator } from '../../src/index.js';
import { readLines } from '../../src/platform/files/lines.js';
import type { PredictorEvaluation } from '../../src/tools/predict/evaluate.js';
import { smtJson } from '../command.js';
import { table } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';
import { play, readEntries } from './learning.js';
import { T5_SMALL, trainOnGerman } from './neural.js';

const TYPED_SENTENCES = 200;

async function measureLearning(workspace: Workspace): Promise<string> {
  const copy = workspace.path('copy');
  cpSync((await trainOnGerman(workspace)).model, copy, { recursive: true });
  const entries = await readEntries(workspace, 'de', 'test');
  const { chrf } = evaluate(
    play(await loadTranslator(copy), entries),
    entries.map(({ reference }) => reference),
    { metrics: ['chrf'] },
  );
  return table('Learning each entry after drafting it', [['chrF'], [chrf.toFixed(2)]]);
}

async function measureTypist(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train('hansard', 'neural', [
    '--from',
    'en',
    '--to',
    'fr',
    ...T5_SMALL,
    '--minutes',
    '2',
  ]);
  const test: string[] = [];
  for (const [flag, side] of [
    ['--source', 'en'],
    ['--target', 'fr'],
  ]) {
    const lines = await readLines(workspace.data('hansard', `test.${side}`));
    test.push(
      flag,
      workspace.write(side, lines.filter((_, at) => at % (lines.length / TYPED_SENTENCES) === 0).join('\n')),
    );
  }
  const { keystrokes, milliseconds } = await smtJson<Required<PredictorEvaluation>>(
    'predict',
    'eval',
    ...test,
    '--model',
    model,
    '--timing',
  );
  return table('Completions from a neural model', [
    ['Keystrokes saved', 'ms at the 99th percentile'],
    [`${keystrokes.saved.toFixed(1)}%`, milliseconds.p99.toFixed(0)],
  ]);
}

export const neuralLearningSuite: Suite = {
  sets: ['de', 'hansard'],
  folderOf: (set) => (set === 'de' ? 'software/de' : set),
  async run(workspace, sets) {
    const tables: string[] = [];
    for (const set of sets) tables.push(await (set === 'de' ? measureLearning : measureTypist)(workspace));
    return tables.join('\n\n');
  },
};
