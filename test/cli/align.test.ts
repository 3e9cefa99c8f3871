import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { beforeAll, expect, it } from 'vitest';
import { byteSize } from '../../src/cli/flags.js';
import { printCorpus } from '../../src/corpus/convert.js';
import { align, loadAligner, type PairAlignment, train } from '../../src/index.js';
import { dropMisaligned } from '../../src/tools/align/misaligned-filter.js';
import { type AlignReportOptions, printAlignments } from '../../src/tools/align/report.js';
import { recorder, streamOf } from '../corpus/reading.js';
import { fixtureLines, linesOf, succeed } from './models.js';
import { BIN, scratchFolder, smt } from './run.js';

const scratch = scratchFolder();
const model = scratch.path('aligner');
const [french, english] = ['train.fr', 'train.en'].map(fixtureLines);
const pairs = french.map((source, at) => ({ source, target: english[at] }));
const asPipes = (list: typeof pairs) => list.map(({ source, target }) => `${source} ||| ${target}\n`).join('');
const RED_CAR = { source: 'Ma sœur aime la voiture rouge.', target: 'My sister likes the red car.' };
const RED_CAR_LINKS = '0-0 1-1 2-2 3-3 4-5 5-4 6-6';
const pharaoh = ({ links }: PairAlignment) => links.map(({ source, target }) => `${source}-${target}`).join(' ');
const trained: PairAlignment[] = [];

async function printed(text: string, options: AlignReportOptions = {}) {
  const lines: string[] = [];
  await printAlignments({ files: [streamOf(text)], threads: 1, ...options }, async (shard) => {
    lines.push(...shard.split('\n'));
  });
  return lines;
}

beforeAll(async () => {
  for await (const pair of align({ files: [streamOf(asPipes(pairs))], save: model, threads: 1 })) trained.push(pair);
});

it('gives a pair the same result in training, in a batch and alone', async () => {
  expect(trained).toMatchObject(pairs);
  const aligner = await loadAligner(model, { threads: 1 });
  const batch: PairAlignment[] = [];
  for await (const pair of aligner.alignAll(pairs)) batch.push(pair);
  expect(batch).toEqual(trained);
  for (const pair of trained.slice(0, 50)) expect(await aligner.align(pair.source, pair.target)).toEqual(pair);
});

it('gives tokens with offsets, and scores a translation above other text', async () => {
  const [line] = await printed(asPipes([RED_CAR]), { model, json: true });
  const pair: PairAlignment = JSON.parse(line);
  expect(pair.sourceTokens[4]).toEqual({ text: 'voiture', start: 16, end: 23 });
  expect(pharaoh(pair)).toBe(RED_CAR_LINKS);
  expect(pair.links.every(({ probability }) => probability > 0.3 && probability <= 1)).toBe(true);
  const wrong = await (await loadAligner(model)).align(RED_CAR.source, 'Where is the dog?');
  expect(wrong.score).toBeLessThan(Math.min(0, pair.score));
});

it('aligns with a translation model', async () => {
  const folder = scratch.path('translator');
  await train({ files: [streamOf(asPipes(pairs))], model: folder, tune: false, threads: 1 });
  expect(await printed(asPipes([RED_CAR]), { model: folder })).toEqual([RED_CAR_LINKS]);
});

it('keeps a line for blank, long and lopsided pairs', async () => {
  const long = (words: number) => `${'chien '.repeat(words)}||| ${'dog '.repeat(words)}\n`;
  const text = `chien ||| dog\n\nchat |||\n${long(1001)}${long(12)}chien ||| ${'dog '.repeat(10)}\nchien ||| dog\n`;
  const { reporter, warnings } = recorder();
  const lines = await printed(text, { maxLength: 10, reporter });
  expect(lines).toEqual(['0-0', '', '', '', expect.any(String), expect.any(String), '0-0']);
  expect(warnings.join('\n')).toMatch(/2 pairs with a blank side: in line 2, in line 3.*--max-length.*1000 tokens/s);
  expect(await printed(text, { model })).toHaveLength(7);
  expect(await printed('|||\n|||\n', { model })).toEqual(['', '']);
});

it("keeps the user's tokens, and shows them as text in the page", async () => {
  const html = scratch.path('page.html');
  const text = `<script> l'eau, __proto__ ||| &amp; water, constructor\n${'oui ||| yes\n'.repeat(500)}`;
  const [line] = await printed(text, { pretokenized: true, json: true, html });
  expect(JSON.parse(line).sourceTokens).toMatchObject([
    { text: '<script>' },
    { text: "l'eau," },
    { text: '__proto__' },
  ]);
  const page = readFileSync(html, 'utf8');
  expect(page).toMatch(/first 500 of 501 pairs.*>&lt;script&gt;<.*>&amp;amp;</s);
  expect(page).not.toMatch(/<script|Pair 501/);
});

it('refuses what it cannot do before any work', async () => {
  const gold = scratch.write('kept.txt', '0-0\n');
  await expect(printed('a ||| b\n', { gold, html: gold })).rejects.toThrow(/would replace the input/);
  await expect(printed('a ||| b\n', { save: gold })).rejects.toThrow(/is a file/);
  await expect(printed('a ||| b\n', { model, maxLength: 5 })).rejects.toHaveProperty('name', 'UsageError');
  await expect(printed('a ||| b\n', { model, from: 'en', to: 'fr' })).rejects.toThrow(/aligns fr to en, not en to fr/);
  await expect(printed('a |||\n')).rejects.toThrow(/no pair is usable/);
});

it('reads sizes', () => {
  expect(['2G', '500M', '1.5gb'].map(byteSize)).toEqual([2_147_483_648, 524_288_000, 1_610_612_736]);
  for (const size of ['2', '0G', 'G']) expect(() => byteSize(size)).toThrow(/such as 2G/);
});

it('reports gold scores apart from the links', () => {
  const gold = scratch.write('gold.txt', '0-0 1-1 2-2 3-3 4-4 5-5 6-6 4?5\n');
  // 5 of the 7 links are sure and 1 more is possible: 6/7, 5/7 and 1 - 11/14.
  expect(smt(['align', '--model', model, '--gold', gold, '--quiet'], asPipes([RED_CAR, RED_CAR]))).toEqual({
    status: 0,
    stdout: `${RED_CAR_LINKS}\n${RED_CAR_LINKS}\n`,
    stderr: 'Precision 85.71, recall 71.43, AER 21.43 on 1 pair\n',
  });
});

it('answers each line of an open pipe', async () => {
  const child = spawn(process.execPath, [BIN, 'align', '--model', model, '--quiet']);
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  for (const [line, links] of [
    [asPipes([RED_CAR]), RED_CAR_LINKS],
    ['\n', ''],
    ['chien ||| dog\n', '0-0'],
  ]) {
    child.stdin.write(line);
    expect((await answers.next()).value).toBe(links);
  }
  child.stdin.end();
  expect(await once(child, 'close')).toEqual([0, null]);
});

it('prints the same with one thread and with two', () => {
  const corpus = scratch.write('large.txt', asPipes(pairs).repeat(3));
  const [one, two] = ['1', '2'].map((threads) => succeed(['align', corpus, '--json', '--threads', threads]));
  expect(linesOf(one)).toHaveLength(3 * pairs.length);
  expect(one === two).toBe(true);
});

it('drops pairs with swapped targets', () => {
  const mixed = pairs.map((pair, at) => (at % 20 === 0 ? { ...pair, target: english[(at + 500) % 1000] } : pair));
  const kept = new Set(linesOf(succeed(['corpus', '-', '--drop-misaligned'], asPipes(mixed))));
  const dropped = [...mixed.keys()].filter((at) => !kept.has(`${mixed[at].source}\t${mixed[at].target}`));
  expect(dropped.filter((at) => at % 20 === 0).length).toBeGreaterThanOrEqual(40);
  expect(dropped.filter((at) => at % 20 !== 0).length).toBeLessThanOrEqual(40);
});

it.each([[pairs.slice(0, 30)], [new Array(500).fill(RED_CAR)]])('drops nothing from too little text', async (few) => {
  const { reporter, warnings } = recorder();
  const options = { files: [streamOf(asPipes(few))], reporter };
  const output: string[] = [];
  await printCorpus({ ...options, filters: [dropMisaligned(options)] }, { write: (text) => void output.push(text) });
  expect(linesOf(output.join(''))).toHaveLength(few.length);
  expect(warnings).toEqual([expect.stringMatching(/dropped no pair/)]);
});
