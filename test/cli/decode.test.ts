import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { copySampleModel, expectFailure, fixtureLines, linesOf, succeed } from './models.js';
import { BIN, fixture, scratchFolder } from './run.js';

const scratch = scratchFolder();
const model = scratch.path('model');
const DOG = 'Le chien est noir.';
const decode = (lines: string[], ...flags: string[]) =>
  linesOf(succeed(['decode', '--model', model, ...flags], lines.map((line) => `${line}\n`).join('')));

function launch(...args: string[]) {
  const child = spawn(process.execPath, [BIN, 'decode', '--model', model, ...args]);
  onTestFinished(() => void child.kill());
  return { child, closed: once(child, 'close') };
}

beforeAll(() => {
  copySampleModel(model);
});

describe('smt decode', () => {
  it('translates new sentences well', () => {
    const output = succeed(['decode', fixture('test.fr'), '--model', model]);
    const scores = JSON.parse(succeed(['eval', '-', '--reference', fixture('test.en'), '--json'], output));
    expect(scores.bleu).toBeGreaterThan(50);
  });

  it('gives a line for each line, in the case of the input', () => {
    const lines = [DOG, '', DOG.toUpperCase(), ' \t', 'le chien est noir', `${DOG} ${DOG}`];
    const black = 'The dog is black.';
    expect(decode(lines)).toEqual([black, '', black.toUpperCase(), '', 'the dog is black', `${black} ${black}`]);
  });

  it('prints nothing for empty input', () => {
    expect(decode([])).toEqual([]);
  });

  it('copies names, numbers and placeholders once', () => {
    const tokens = [
      'Zorglub',
      '1 234',
      '%s',
      '%1$d',
      '{name}',
      '{{count}}',
      '<b>',
      '__proto__',
      '<unk>',
      '|||',
      '&amp;',
      'a@example.org',
      'नमस्ते',
    ];
    const output = decode(tokens.map((token) => `Le chien de ${token} est noir.`));
    expect(tokens.filter((token, at) => output[at].split(token).length !== 2)).toEqual([]);
  });

  it('translates the whole of a line of 2,000 words', () => {
    expect(decode(['le chien est noir, '.repeat(500)], '--beam', '5')[0].match(/dog/g)).toHaveLength(500);
  });

  it('gives the parts of the score and the links with --json', () => {
    const [result, blank] = decode([DOG, ''], '--json').map((line) => JSON.parse(line));
    expect(result).toMatchObject({
      source: DOG,
      text: 'The dog is black.',
      sourceTokens: ['Le', 'chien', 'est', 'noir', '.'],
    });
    expect(result.links).toContainEqual([1, result.targetTokens.indexOf('dog')]);
    const { weights } = JSON.parse(readFileSync(join(model, 'model.json'), 'utf8'));
    const weighted = Object.keys(weights).reduce((sum, name) => sum + weights[name] * result.parts[name], 0);
    expect(result.score).toBeCloseTo(weighted, 2);
    expect(blank).toMatchObject({ text: '', links: [] });
  });

  it('lists distinct translations, best first, with --n-best', () => {
    const rows = decode(['', DOG], '--n-best', '3').map((line) => line.split('\t'));
    expect(rows.map(([line]) => line)).toEqual(['1', '2', '2', '2']);
    const scores = rows.slice(1).map(([, score]) => Number(score));
    const texts = rows.slice(1).map(([, , text]) => text);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    expect(new Set(texts).size).toBe(3);
    const { text, nBest } = JSON.parse(decode([DOG], '--n-best', '3', '--json')[0]);
    expect(nBest).toMatchObject(texts.map((text) => ({ text })));
    expect(text).toBe(texts[0]);
  });

  it("prints the paper's notation with --explain", () => {
    expect(decode([DOG, ''], '--explain')).toEqual(['(Le chien est noir . | The(1) dog(2) is(3) black(4) .(5))', '']);
  });

  it('finds better scores with a wider --beam', () => {
    const total = (beam: string) =>
      decode(fixtureLines('test.fr'), '--json', '--beam', beam).reduce((sum, line) => sum + JSON.parse(line).score, 0);
    expect(total('100')).toBeGreaterThan(total('1'));
  });

  it('reads the --encoding that it is told', () => {
    const file = scratch.write('cyrillic.fr', Uint8Array.of(0xc4, 0xe0, 0x0a));
    expect(succeed(['decode', file, '--model', model, '--encoding', 'windows-1251', '--quiet'])).toContain('Да');
  });

  it('answers each line while standard input stays open', async () => {
    const { child, closed } = launch();
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    for (const [line, answer] of [
      [DOG, /dog/],
      ['', /^$/],
      ['Où est le chat ?', /cat/],
    ] as const) {
      child.stdin.write(`${line}\n`);
      expect((await answers.next()).value).toMatch(answer);
    }
    child.stdin.end();
    expect(await closed).toEqual([0, null]);
  });

  it('ends quietly when its reader goes away', async () => {
    const { child, closed } = launch();
    const errors = child.stderr.toArray();
    child.stdin.write(`${DOG}\n`);
    await once(child.stdout, 'data');
    await once(child.stdout.destroy(), 'close');
    child.stdin.write(`${DOG}\n`);
    expect(await closed).toEqual([0, null]);
    expect(await errors).toEqual([]);
  });

  it.each([
    [['--beam', '0'], 2, /--beam/],
    [['--json', '--explain'], 2, /--explain/],
    [[scratch.path('absent.fr')], 1, /absent\.fr: no such file/],
    [['--model', scratch.path('absent')], 1, /absent: no such model/],
  ])('refuses in one line, case %#', (args, status, message) => {
    expectFailure(['decode', '--model', model, ...args], status, message);
  });

  it.each(['decode', 'inspect'])('%s names the damaged file of a model', (command) => {
    const copy = scratch.path(command);
    cpSync(model, copy, { recursive: true });
    truncateSync(join(copy, 'lexicon.json'), 100);
    expectFailure([command, '--model', copy], 1, /lexicon\.json: .*train again/);
  });
});

describe('smt inspect', () => {
  const inspect = (...args: string[]) => succeed(['inspect', ...args, '--model', model]);

  it("shows a target word's translations and fertilities", () => {
    expect(inspect('not')).toMatch(
      /^not \(target word, en\)\nTranslation +Probability +Fertility +Probability\n(pas|ne) +[01]\.\d{3} +\d/,
    );
  });

  it('gives the --top translations of a source word in any case as JSON', () => {
    expect(JSON.parse(inspect('CHIEN', '--json', '--top', '1')).entries).toMatchObject([
      { word: 'chien', side: 'source', translations: [{ word: 'dog' }] },
    ]);
  });

  it('sums up the model', () => {
    expect(inspect()).toMatch(new RegExp(`pairs +${fixtureLines('train.fr').length}\n`));
    const { statistics, languages } = JSON.parse(inspect('--json'));
    expect(languages).toEqual({ source: 'fr', target: 'en' });
    expect(statistics.tuningPairs).toBeGreaterThan(0);
  });

  it('refuses a word that the model does not know', () => {
    expectFailure(['inspect', 'zorglub', '--model', model], 1, /"zorglub"/);
  });
});
