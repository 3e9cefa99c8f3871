import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { beforeAll, expect, it } from 'vitest';
import { evaluatePredictor, loadPredictor } from '../../../src/index.js';
import { expectFailure, FIXTURE_CORPUS, fixtureLines, succeed } from '../models.js';
import { BIN, fixture, scratchFolder } from '../run.js';

const { path } = scratchFolder();
const model = path('model');
const test = { model, source: fixture('test.fr'), target: fixture('test.en') };

beforeAll(() => {
  succeed(['predict', 'train', ...FIXTURE_CORPUS, '--model', model, '--features', '500', '--threads', '1']);
});

it('reports perplexities and keystrokes, as the library does', async () => {
  const args = ['predict', 'eval', '--source', test.source, '--target', test.target, '--model', model];
  const { milliseconds, ...report } = JSON.parse(succeed([...args, '--json', '--timing']));
  expect(report).toEqual(await evaluatePredictor(test));
  expect(Object.keys(milliseconds)).toEqual(['median', 'p99']);
  expect(report.perplexity.memd).toBeLessThan(report.perplexity.trigram);
  const { typed, fromScratch, saved } = report.keystrokes;
  expect(fromScratch).toBe([...fixtureLines('test.en').join('')].length);
  expect(saved).toBeCloseTo((100 * (fromScratch - typed)) / fromScratch);
  expect(saved).toBeGreaterThan(30);
});

it('refuses to evaluate in the other direction', async () => {
  await expect(evaluatePredictor({ ...test, from: 'en', to: 'fr' })).rejects.toThrow(/predicts fr to en, not en to fr/);
});

it('answers each line while the pipe is open, bad lines included', async () => {
  const child = spawn(process.execPath, [BIN, 'predict', 'next', '--model', model]);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (line: string) => {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await answers.next()).value);
  };
  const [source] = fixtureLines('test.fr');
  try {
    expect(await ask('{')).toEqual({ line: 1, error: expect.stringMatching(/^line 1: not valid JSON/) });
    expect((await ask('{"prefix": "a"}')).error).toMatch(/^line 2: "source" must be a string/);
    expect((await ask('{"source": "a", "prefx": "a"}')).error).toMatch(/^line 3: unknown key "prefx"/);
    const { completions } = await ask(JSON.stringify({ source, prefix: 'T' }));
    expect(completions).not.toEqual([]);
    expect(completions).toEqual((await loadPredictor(model)).complete(source, 'T'));
  } finally {
    child.stdin.end();
  }
  expect((await once(child, 'exit'))[0]).toBe(0);
});

it('types only in a terminal', () => {
  expectFailure(['predict', 'type', test.source, '--model', model, '--output', path('out')], 2, /needs a terminal/);
});
