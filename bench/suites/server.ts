/** `smt serve` on loopback, and the completions of a translation model. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { readLines } from '../../src/platform/files/lines.js';
import type { PredictorEvaluation } from '../../src/tools/predict/evaluate.js';
import { LAUNCHER, medianOf, percentile, secondsToFirstAnswer, smt, smtJson } from '../command.js';
import { megabytes, percent, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const SET = 'hansard';
const CLIENTS = 50;
const REQUESTS = 100_000;

function translate(url: string, agent: Agent, q: string): Promise<void> {
  return new Promise((resolve, reject) => {
    request(
      `${url}/translate`,
      { method: 'POST', agent, headers: { 'content-type': 'application/json' } },
      (response) =>
        response
          .resume()
          .on('end', () =>
            response.statusCode === 200 ? resolve() : reject(new Error(`status ${response.statusCode}`)),
          ),
    )
      .on('error', reject)
      .end(JSON.stringify({ q, source: 'fr', target: 'en' }));
  });
}

async function measureLoad(workspace: Workspace): Promise<string> {
  const { model } = await workspace.train(SET, 'phrase');
  const test = workspace.data(SET, 'test.fr');
  const [lines, others] = await Promise.all([readLines(test), readLines(workspace.data('tatoeba', 'train.fr'))]);
  const launch = await medianOf(3, () => secondsToFirstAnswer(['decode', '--model', model], lines[0]));
  const decoding = (await medianOf(3, async () => (await smt('decode', test, '--model', model)).seconds)) - launch;
  const child = spawn(process.execPath, [LAUNCHER, 'serve', '--model', model, '--port', '0', '--json']);
  try {
    const { url } = JSON.parse((await once(child.stdout, 'data'))[0]);
    const agent = new Agent({ keepAlive: true });
    const times: number[] = [];
    const secondsFor = async (texts: string[], clients: number): Promise<number> => {
      const [start, waiting] = [performance.now(), texts.values()];
      times.length = 0;
      await Promise.all(
        Array.from({ length: clients }, async () => {
          for (const text of waiting) {
            const sent = performance.now();
            await translate(url, agent, text);
            times.push(performance.now() - sent);
          }
        }),
      );
      return (performance.now() - start) / 1000;
    };
    const rows = [
      ['', SET],
      [`${CLIENTS} clients' throughput, against decode's`, percent(decoding, await secondsFor(lines, CLIENTS))],
    ];
    await secondsFor(await readLines(workspace.data(SET, 'dev.fr')), 1);
    rows.push(['One sentence at the median, ms', percentile(times, 50).toFixed(1)]);
    const resident: string[] = [];
    for (let done = 0; done < REQUESTS; done += REQUESTS / 5) {
      await secondsFor(others.slice(done, done + REQUESTS / 5), CLIENTS);
      resident.push(
        megabytes(1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1])),
      );
    }
    return table('The server', [
      ...rows,
      [`Resident MB after each ${whole(REQUESTS / 5)} requests`, resident.join(', ')],
    ]);
  } finally {
    child.kill();
  }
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

const PARTS: Record<string, (workspace: Workspace) => Promise<string>> = { load: measureLoad, typist: measureTypist };

export const serverSuite: Suite = {
  sets: Object.keys(PARTS),
  folderOf: (): string => SET,
  async run(workspace, parts) {
    const tables: string[] = [];
    for (const part of parts) tables.push(await PARTS[part](workspace));
    return tables.join('\n\n');
  },
};
