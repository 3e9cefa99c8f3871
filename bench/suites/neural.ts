/** The neural engine's drafts. It downloads its bases, and its training takes as long on any machine. */

import { readPairBatches } from '../../src/corpus/pairs.js';
import { evaluate, loadTranslator } from '../../src/index.js';
import { readLines } from '../../src/platform/files/lines.js';
import { ModelReader } from '../../src/platform/store/model-reader.js';
import { draftTogether, readCatalogEntries, readStored } from '../catalog.js';
import { smt } from '../command.js';
import { comparison, table } from '../markdown.js';
import type { Suite, Training, Workspace } from '../workspace.js';
import { CODE_SPAN, keepsSpan, type Result, ROWS } from './trust.js';

export const T5_SMALL = ['--base', 'google-t5/t5-small'];
const CATALOGS = 'software/de';
const GERMAN = ['--from', 'en', '--to', 'de'];
const FEW_PAIRS = 300;

export const trainOnGerman = (workspace: Workspace, flags: string[] = T5_SMALL): Promise<Training> =>
  workspace.trainOnce(`${CATALOGS} ${flags}`, [
    workspace.data(CATALOGS, 'memory'),
    '--dev',
    workspace.data(CATALOGS, 'dev.po'),
    ...GERMAN,
    ...flags,
  ]);

export const trainOnManual = (workspace: Workspace): Promise<Training> =>
  workspace.train('manual', 'neural', ['--from', 'en', '--to', 'fr', ...T5_SMALL]);

const PRINTF = /%(?:\d+\$)?[-+#0']*\d*(?:\.\d+)?(?:hh|ll|[hlzjt])?[a-zA-Z]/g;
const codesOf = (text: string): string =>
  `${(text.match(PRINTF) ?? []).map((code) => code.replace(/\d+\$/, '')).sort()}`;

export const CATALOG_ROWS: typeof ROWS = {
  ...ROWS,
  'Format codes changed': ({ strings }) =>
    `${strings.filter(({ source, output, translation }) => translation.origin === 'engine' && codesOf(source) !== codesOf(output)).length}`,
};

export async function draftCatalog(
  workspace: Workspace,
  { model, seconds }: Pick<Training, 'model' | 'seconds'>,
): Promise<Result> {
  const entries = await readCatalogEntries(workspace, workspace.data(CATALOGS, 'test.po'), 'de');
  // Worker threads can't load the sources, and only a network has threads of its own.
  const isNeural = ModelReader.open(model).manifest.network !== undefined;
  const strings = await draftTogether(await loadTranslator(model, { threads: isNeural ? undefined : 1 }), entries);
  return {
    language: 'de',
    strings,
    stored: await readStored(workspace.data(CATALOGS, 'memory'), 'de'),
    trainingSeconds: seconds,
  };
}

/** Evenly spaced pairs of the memory, as a TSV file. */
export async function fewPairs(workspace: Workspace): Promise<string> {
  const rows: string[] = [];
  for await (const pairs of readPairBatches({ files: [workspace.data(CATALOGS, 'memory')], from: 'en', to: 'de' }))
    for (const { source, target } of pairs) if (!/[\t\n"]/.test(source + target)) rows.push(`${source}\t${target}\n`);
  const chosen = Array.from({ length: FEW_PAIRS }, (_, at) => rows[Math.floor((at * rows.length) / FEW_PAIRS)]);
  return workspace.write('few.tsv', `en\tde\n${chosen.join('')}`);
}

export async function scoreLines(
  workspace: Workspace,
  set: string,
  from: string,
  to: string,
  model: string,
): Promise<string[]> {
  const [sources, references] = await Promise.all(
    [from, to].map((side) => readLines(workspace.data(set, `test.${side}`))),
  );
  const outputs = (await smt('decode', workspace.data(set, `test.${from}`), '--model', model)).output
    .split('\n')
    .slice(0, -1);
  const spans = sources.flatMap((source, line) =>
    (source.match(CODE_SPAN) ?? []).map((span) => keepsSpan(span, source, outputs[line])),
  );
  const { bleu, chrf } = evaluate(outputs, references, { metrics: ['bleu', 'chrf'] });
  return [bleu.toFixed(2), chrf.toFixed(2), `${spans.filter((isKept) => !isKept).length} of ${spans.length}`];
}

async function measure(workspace: Workspace, set: string): Promise<string> {
  const title = `The neural engine on ${set}`;
  if (set === 'manual' || set === 'tatoeba') {
    const flan = ['--base', 'google/flan-t5-small', '--minutes', '3'];
    const { model, seconds, peakBytes } = await (set === 'manual'
      ? trainOnManual(workspace)
      : workspace.train(set, 'neural', flan));
    const [from, to] = set === 'manual' ? ['en', 'fr'] : ['fr', 'en'];
    return table(title, [
      ['BLEU', 'chrF', 'Code spans and roles changed', 'Training, s', 'Peak MB'],
      [...(await scoreLines(workspace, set, from, to, model)), seconds.toFixed(0), (peakBytes / 1e6).toFixed(0)],
    ]);
  }
  const trainings = new Map<string, Training>();
  if (set === 'few') {
    const pairs = await fewPairs(workspace);
    trainings.set('phrase', await workspace.trainOnce('few phrase', [pairs, ...GERMAN, '--engine', 'phrase']));
    trainings.set('t5-small', await workspace.trainOnce('few neural', [pairs, ...GERMAN, ...T5_SMALL]));
    trainings.set('t5-small alone', await workspace.trainOnce('alone', [...GERMAN, ...T5_SMALL]));
  } else
    trainings.set(
      set,
      await trainOnGerman(workspace, set === 'de' ? T5_SMALL : ['--base', 'google-t5/t5-base', '--minutes', '4']),
    );
  const results = new Map<string, Result>();
  for (const [name, training] of trainings) results.set(name, await draftCatalog(workspace, training));
  const peaks = Array.from(trainings.values(), ({ peakBytes }) => (peakBytes / 1e6).toFixed(0));
  return `${comparison(title, results, CATALOG_ROWS)}\n\nPeak MB of training: ${peaks.join(', ')}`;
}

export const neuralSuite: Suite = {
  sets: ['de', 'few', 't5-base', 'manual', 'tatoeba'],
  folderOf: (set) => (set === 'manual' || set === 'tatoeba' ? set : CATALOGS),
  async run(workspace, sets) {
    const tables: string[] = [];
    for (const set of sets) tables.push(await measure(workspace, set));
    return tables.join('\n\n');
  },
};
