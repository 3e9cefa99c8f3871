/** The speed of reading and tokenizing line-aligned text, and the memory that reading a large TMX takes. */
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readLineBatches } from '../../src/platform/files/lines.js';
import { medianOf, smt } from '../command.js';
import { megabytes, table, whole } from '../markdown.js';
import type { Suite, Workspace } from '../workspace.js';

const TIMER = fileURLToPath(new URL('../time-reading.js', import.meta.url));
const RUNS = 3;

const sides = (workspace: Workspace, set: string, part: string): string[] =>
  ['fr', 'en'].map((language) => workspace.data(set, `${part}.${language}`));

/** As `wc -w` counts them. */
async function countWords(files: string[]): Promise<number> {
  let words = 0;
  for (const file of files) {
    for await (const lines of readLineBatches(file)) {
      for (const line of lines) words += line.match(/[^ \t-\r]+/g)?.length ?? 0;
    }
  }
  return words;
}

async function speedRow(workspace: Workspace, set: string): Promise<string[]> {
  console.error(`Reading: ${set}`);
  const files = sides(workspace, set, 'train');
  const words = await countWords(files);
  const time = async (): Promise<number> => Number(execFileSync(process.execPath, [TIMER, ...files]));
  const seconds = await medianOf(RUNS, time);
  return [set, whole(words), seconds.toFixed(2), whole(words / seconds)];
}

async function tmxTable(workspace: Workspace, set: string): Promise<string> {
  console.error(`Writing and reading a TMX: ${set}`);
  const tables: string[] = [];
  for (const part of ['train', 'more']) {
    const [source, target] = sides(workspace, set, part);
    const path = workspace.path(`${part}.tsv`);
    await smt('corpus', '--source', source, '--target', target, '--output', path);
    tables.push(path);
  }
  const tmx = workspace.path('memory.tmx');
  await smt('corpus', ...tables, '--output', tmx);
  const { output, seconds, peakBytes } = await smt('corpus', tmx);
  const units = output.split('\n').length - 1;
  return table(`Reading a TMX of ${set}`, [
    ['Units', 'File (MB)', 'Seconds', 'Peak memory (MB)'],
    [whole(units), megabytes(statSync(tmx).size), seconds.toFixed(1), megabytes(peakBytes)],
  ]);
}

export const readingSuite: Suite = {
  sets: ['hansard', 'europarl'],
  async run(workspace, sets) {
    const rows = [['Set', 'Words, both sides', `Seconds (median of ${RUNS})`, 'Words a second']];
    for (const set of sets) rows.push(await speedRow(workspace, set));
    const speed = table('Reading and tokenizing', rows);
    return sets.includes('europarl') ? `${speed}\n\n${await tmxTable(workspace, 'europarl')}` : speed;
  },
};
