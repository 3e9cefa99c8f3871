import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { evaluate } from '../../../src/evaluation/evaluate.js';
import { lengthBands } from '../../../src/evaluation/review/plot.js';
import { review } from '../../../src/evaluation/review/review.js';
import { scratchFolder } from '../../cli/run.js';

const { write, path } = scratchFolder();
const MARKUP = '</script><script>document.title="ran"</script><!--<img src=x>';
const hasChromium = (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, 'chromium')));

async function pageOf(outputs: string[], references: string[]) {
  await review({
    outputs,
    references: [references],
    inputs: [],
    names: { output: '<b>.en', reference: 'test.en' },
    evaluation: evaluate(outputs, references),
    readOptions: {},
    judgements: [],
    page: path('report.html'),
    findMarks: async () =>
      outputs.map((output) => ({ warnings: output.includes(MARKUP) ? [{ kind: 'number', message: MARKUP }] : [] })),
  });
  return readFileSync(path('report.html'), 'utf8');
}

it('averages the scores by length, with outliers in the last band', () => {
  const sentences = Array.from({ length: 100 }, (_, at) => ({ words: 1 + (at % 2), bleu: at, chrf: 10 }));
  expect(lengthBands([...sentences, { words: 900, bleu: 50, chrf: 61 }])).toEqual([
    { label: '1', sentences: 50, bleu: 49, chrf: 10 },
    { label: '2–900', sentences: 51, bleu: 50, chrf: 11 },
  ]);
});

it('keeps markup as text, and copes with blank lines', async () => {
  const page = await pageOf([MARKUP, ''], ['', '']);
  expect(page.match(/<script/g)).toHaveLength(2);
  expect(page).not.toMatch(/<img|<b>|<!--|NaN|https?:/);
});

const DRIVER = `<script>{
  const one = (selector) => document.querySelector(selector);
  const set = (id, value, event) => Object.assign(one(id), { value }).dispatchEvent(new Event(event));
  const look = () => [one('#status').textContent, one('#rows td')?.textContent];
  const seen = { rows: one('#rows').children.length, start: look() };
  one('#next').click();
  seen.next = look();
  one('[data-key=keystrokes] button').click();
  one('[data-key=keystrokes] button').click();
  seen.sorted = look();
  seen.markup = one('#rows del').textContent;
  set('#category', 'unjudged', 'change');
  seen.unjudged = look();
  set('#label', 'Warning: number', 'change');
  seen.warned = [...look(), one('#rows .warning').textContent];
  set('#label', 'No warning', 'change');
  set('#search', 'CAT', 'input');
  seen.searched = [...look(), one('#rows del').textContent, one('#rows ins').textContent];
  seen.title = document.title;
  document.body.textContent = 'seen:' + encodeURIComponent(JSON.stringify(seen));
}</script>`;

it.skipIf(!hasChromium)('pages, sorts and filters 5,000 sentences in Chromium', { timeout: 60_000 }, async () => {
  const references = Array.from({ length: 5000 }, () => 'A hat.');
  const outputs = references.with(3000, 'A cat.').with(4000, `A hat.${MARKUP}`);
  const url = pathToFileURL(write('driven.html', (await pageOf(outputs, references)) + DRIVER)).href;
  const flags = ['--headless', '--no-sandbox', '--disable-background-networking', `--user-data-dir=${path('profile')}`];
  const { stdout } = spawnSync('chromium', [...flags, '--dump-dom', url], { encoding: 'utf8', timeout: 50_000 });
  expect(JSON.parse(decodeURIComponent(/seen:(%[^<\s]+)/.exec(stdout)?.[1] ?? 'null'))).toEqual({
    rows: 100,
    start: ['1–100 of 5,000', '1'],
    next: ['101–200 of 5,000', '101'],
    sorted: ['1–100 of 5,000', '4001'],
    markup: MARKUP,
    unjudged: ['1–2 of 2', '4001'],
    warned: ['1–1 of 1', '4001', `number ${MARKUP}`],
    searched: ['1–1 of 1', '3001', 'cat', 'hat'],
    title: 'Evaluation of <b>.en',
  });
});
