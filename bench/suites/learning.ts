/** Plays a translator, who corrects each draft before asking for the next. */

import { cpSync, readFileSync } from 'node:fs';
import { OUTPUT_FORMATS } from '../../src/corpus/output-formats.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { UsageError } from '../../src/platform/errors.js';
import { readLines } from '../../src/platform/files/lines.js';
import { loadTranslator, type Translator } from '../../src/translator/translator.js';
import type { CatalogEntry } from '../catalog.js';
import { readCatalogEntries } from '../catalog.js';
import { medianOf, percentile, secondsToFirstAnswer, smt } from '../command.js';
import { table } from '../markdown.js';
import type { Suite, Training, Workspace } from '../workspace.js';

const LEARNED_PAIRS = 20_000;

interface Trial {
  model: string;
  /** Trains anew, with this file of pairs added. */
  retrain(pairs: string): Promise<Training>;
  entries: CatalogEntry[];
  metric: 'bleu' | 'chrf';
}

const scoreOf = ({ metric }: Trial, outputs: string[], entries: CatalogEntry[]): string =>
  evaluate(
    outputs,
    entries.map(({ reference }) => reference),
    { metrics: [metric] },
  )[metric].toFixed(2);

function copyOf(workspace: Workspace, model: string): string {
  const copy = workspace.path('copy');
  cpSync(model, copy, { recursive: true });
  return copy;
}

/** False for a pair that is known, or that is refused as broken. */
function teach(translator: Translator, { message, reference }: CatalogEntry): boolean {
  try {
    return translator.learn(message, reference);
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/** The forms of a plural entry are all drafted before any is corrected. */
export function play(translator: Translator, entries: CatalogEntry[]): string[] {
  const waiting: CatalogEntry[] = [];
  return entries.map((entry) => {
    const { message } = entry;
    const { text } = translator.translate(message);
    waiting.push(entry);
    if (message.plural === undefined || message.plural.form + 1 === message.plural.forms)
      for (const each of waiting.splice(0)) teach(translator, each);
    return text;
  });
}

export async function readEntries(
  workspace: Pick<Workspace, 'data' | 'write'>,
  set: string,
  part: string,
): Promise<CatalogEntry[]> {
  if (set !== 'manual') return readCatalogEntries(workspace, workspace.data(`software/${set}`, `${part}.po`), set);
  const [sources, references] = await Promise.all(
    ['en', 'fr'].map((side) => readLines(workspace.data(set, `${part}.${side}`))),
  );
  return sources.map((text, line) => ({ message: { text }, reference: references[line] }));
}

async function trialOf(workspace: Workspace, set: string): Promise<Trial> {
  const train = (...flags: string[]): Promise<Training> =>
    set === 'manual'
      ? workspace.train('europarl', 'phrase', ['--from', 'en', '--to', 'fr', ...flags])
      : workspace.trainOnCatalogs(set, flags);
  return {
    model: (await train()).model,
    retrain: train,
    entries: await readEntries(workspace, set, 'test'),
    metric: set === 'manual' ? 'bleu' : 'chrf',
  };
}

async function measureGain(workspace: Workspace, set: string): Promise<string[]> {
  const trial = await trialOf(workspace, set);
  const { entries, model } = trial;
  const [first, second] = [entries.slice(0, entries.length >> 1), entries.slice(entries.length >> 1)];
  const draft = (translator: Translator, part: CatalogEntry[]): string =>
    scoreOf(
      trial,
      part.map(({ message }) => translator.translate(message).text),
      part,
    );
  const taught = await loadTranslator(copyOf(workspace, model));
  for (const entry of first) teach(taught, entry);
  const { csv } = OUTPUT_FORMATS;
  const languages = taught.languages;
  const rows = first.map(
    ({ message, reference }) => csv.pair({ source: message.text, target: reference, file: '', line: 0 })[0],
  );
  const retrained = await trial.retrain(workspace.write('half.csv', csv.header(languages)[0] + rows.join('')));
  const plain = await loadTranslator(model);
  return [
    set,
    trial.metric === 'bleu' ? 'BLEU' : 'chrF',
    draft(plain, entries),
    scoreOf(trial, play(await loadTranslator(copyOf(workspace, model)), entries), entries),
    draft(plain, second),
    draft(taught, second),
    draft(await loadTranslator(retrained.model), second),
  ];
}

/** The learned pairs are the first of `tatoeba`, which are new to the model and about as long as its own. */
async function measureCost(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train('hansard', 'phrase');
  const taught = copyOf(workspace, model);
  const [sources, targets] = await Promise.all(
    ['fr', 'en'].map((side) => readLines(workspace.data('tatoeba', `train.${side}`))),
  );
  const translator = await loadTranslator(taught);
  translator.translate(sources[0]);
  const times: number[] = [];
  for (let line = 0; times.length < LEARNED_PAIRS; line++) {
    const start = performance.now();
    if (teach(translator, { message: { text: sources[line] }, reference: targets[line] }))
      times.push(performance.now() - start);
  }
  const test = workspace.data('hansard', 'test.fr');
  const [line] = readFileSync(test, 'utf8').split('\n');
  const rows = [['Learned pairs', 'Launch, s', 'Decoding without the launch, s']];
  for (const [count, folder] of [
    [0, model],
    [LEARNED_PAIRS, taught],
  ] as const) {
    const launch = await medianOf(5, () => secondsToFirstAnswer(['decode', '--model', folder], line));
    const whole = await medianOf(3, async () => (await smt('decode', test, '--model', folder)).seconds);
    rows.push([String(count), launch.toFixed(2), (whole - launch).toFixed(2)]);
  }
  return `${table('The cost of learning', rows)}\n\nms to learn a pair: median ${percentile(times, 50).toFixed(1)}, 99th percentile ${percentile(times, 99).toFixed(1)}`;
}

export const learningSuite: Suite = {
  sets: ['manual', 'de', 'ru', 'ja', 'hansard'],
  folderOf: (set) => (set.length === 2 ? `software/${set}` : set),
  async run(workspace, sets) {
    const rows = [
      [
        'Set',
        'Metric',
        'Without learning',
        'With',
        'Second half: without',
        'After learning the first',
        'After training anew',
      ],
    ];
    for (const set of sets) if (set !== 'hansard') rows.push(await measureGain(workspace, set));
    return [
      ...(rows.length > 1 ? [table('Learning', rows)] : []),
      ...(sets.includes('hansard') ? [await measureCost(workspace)] : []),
    ].join('\n\n');
  },
};
