/** `smt serve` on loopback, and the completions of a translation model. */

import { readLines } from '../../src/platform/files/lines.js';
import type { PredictorEvaluation } from '../../src/tools/predict/evaluate.js';
import { medianOf, percentile, secondsToFirstAnswer, smt, smtJson } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import { type Served, serving, timeRequests } from '../serving.js';
import type { Suite, Workspace } from '../workspace.js';

const SET = 'hansard';
const CLIENTS = 50;
const REQUESTS = 100_000;
const CRASHES = 3;
const PAIR = { source: 'fr', target: 'en' };

const translate = (served: Served, texts: string[], clients: number): Promise<number[]> =>
  timeRequests(
    served,
    '/translate',
    texts.map((q) => ({ q, ...PAIR })),
    clients,
  );

async function measureLoad(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train(SET, 'phrase');
  const test = workspace.data(SET, 'test.fr');
  const [lines, others] = await Promise.all([readLines(test), readLines(workspace.data('tatoeba', 'train.fr'))]);
  const launch = await medianOf(3, () => secondsToFirstAnswer(['decode', '--model', model], lines[0]));
  const decoding = (await medianOf(3, async () => (await smt('decode', test, '--model', model)).seconds)) - launch;
  return serving(model, async (served) => {
    const start = performance.now();
    await translate(served, lines, CLIENTS);
    const throughput = percent(decoding, (performance.now() - start) / 1000);
    const times = await translate(served, await readLines(workspace.data(SET, 'dev.fr')), 1);
    const resident: string[] = [];
    for (let done = 0; done < REQUESTS; done += REQUESTS / 5) {
      await translate(served, others.slice(done, done + REQUESTS / 5), CLIENTS);
      resident.push(megabytes(served.residentBytes()));
    }
    return table('The server', [
      ['', SET],
      [`${CLIENTS} clients' throughput, against decode's`, throughput],
      ['One sentence at the median, ms', percentile(times, 50).toFixed(1)],
      [`Resident MB after each ${whole(REQUESTS / 5)} requests`, resident.join(', ')],
    ]);
  });
}

/** A table of 8 MB takes more memory than a file may. Any sentence that fails meanwhile stops the run. */
async function measureCrashes(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train(SET, 'phrase');
  const lines = await readLines(workspace.data(SET, 'dev.fr'));
  const file = Buffer.from(`| a | b |\n|---|---|\n${'| un chien | un chat |\n'.repeat(350_000)}`).toString('base64');
  return serving(model, async (served) => {
    const [statuses, times] = [[] as number[], [] as number[]];
    while (statuses.length < CRASHES) {
      const { length } = statuses;
      void served.post('/smt/open', { name: 'table.md', file, ...PAIR }).then((status) => statuses.push(status));
      while (statuses.length === length) times.push(...(await translate(served, lines.slice(0, 20), 1)));
    }
    return table('Workers that run out of memory', [
      ['Their statuses', 'Sentences translated meanwhile', 'Slowest, ms', 'Resident MB after'],
      [statuses.join(', '), whole(times.length), percentile(times, 100).toFixed(0), megabytes(served.residentBytes())],
    ]);
  });
}

async function measureTypist(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train(SET, 'phrase', ['--from', 'en', '--to', 'fr']);
  const test = ['--source', workspace.data(SET, 'test.en'), '--target', workspace.data(SET, 'test.fr')];
  const { keystrokes, milliseconds } = await smtJson<Required<PredictorEvaluation>>(
    'predict',
    'eval',
    ...test,
    '--model',
    model,
    '--timing',
  );
  return table('Completions from a translation model', [
    ['Keystrokes saved', 'ms at the 99th percentile'],
    [`${keystrokes.saved.toFixed(1)}%`, milliseconds.p99.toFixed(1)],
  ]);
}

const PARTS: Record<string, (workspace: Workspace) => Promise<string>> = {
  load: measureLoad,
  crashes: measureCrashes,
  typist: measureTypist,
};

export const serverSuite: Suite = {
  sets: Object.keys(PARTS),
  folderOf: (): string => SET,
  async run(workspace, parts) {
    const tables: string[] = [];
    for (const part of parts) tables.push(await PARTS[part](workspace));
    return tables.join('\n\n');
  },
};
