/** The engine as users meet it. Its base is random, so what is right in a draft was learned, guided or enforced. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadPredictor, loadTranslator, serve } from '../../../dist/index.js';
import { expectFailure, fingerprint, fixtureLines, linesOf, succeed } from '../../cli/models.js';
import { BIN, fixture, scratchFolder, smt } from '../../cli/run.js';
import { writeTinyT5 } from './tiny-base.js';

const { path, write } = scratchFolder();
const [base, model, alone] = [path('base'), path('model'), path('alone')];
const [sources, targets] = ['train.fr', 'train.en'].map((name) => fixtureLines(name).slice(0, 150));
const corpus = ['--source', write('train.fr', sources.join('\n')), '--target', write('train.en', targets.join('\n'))];
const dev = ['--dev-source', fixture('dev.fr'), '--dev-target', fixture('dev.en')];
const decode = (folder: string, text: string, ...flags: string[]) =>
  succeed(['decode', '--model', folder, '--threads', '1', ...flags], `${text}\n`).trimEnd();
let report: string;

beforeAll(() => {
  writeTinyT5(base);
  report = smt(['train', ...corpus, ...dev, '--base', base, '--threads', '1', '--model', model]).stderr;
  succeed(['train', '--base', base, '--model', alone]);
});

describe('training', () => {
  it('teaches the network, and records the base', () => {
    const accuracies = Array.from(report.matchAll(/predicts ([\d.]+)%/g), ([, share]) => Number(share));
    expect(accuracies.at(-1), report).toBeGreaterThan(accuracies[0] + 10);
    expect(JSON.parse(succeed(['inspect', '--model', model, '--json']))).toMatchObject({
      formatVersion: 4,
      engine: 'neural',
      network: { base: { name: base, checksum: expect.stringMatching(/^[\da-f]{64}$/) } },
    });
  });

  it('goes on after a kill', async () => {
    const args = ['train', ...corpus, '--no-tune', '--base', base, '--threads', '1', '--model'];
    const child = spawn(process.execPath, [BIN, ...args, path('killed')], { stdio: 'ignore' });
    const closed = once(child, 'close');
    while (!fs.existsSync(path('.killed.unfinished/network')) && child.exitCode === null) await setTimeout(2);
    child.kill('SIGKILL');
    await closed;
    expect(smt([...args, path('killed')]).stderr).toMatch(/Going on from step [1-9]/);
    succeed([...args, path('whole')]);
    expect(fingerprint(path('killed'))).toEqual(fingerprint(path('whole')));
  });

  it('refuses a base that can not serve, and leaves the old model whole', () => {
    const before = fingerprint(model);
    const refuses = (name: string, message: RegExp, ...flags: string[]) =>
      expectFailure(['train', ...corpus, '--base', name, '--model', model, ...flags], 1, message);
    refuses(base, /translates fr to en, en to fr, not fr to ja/, '--to', 'ja');
    refuses(writeTinyT5(path('bert'), { config: { model_type: 'bert' } }), /is a bert model/);
    refuses(writeTinyT5(path('deep'), { config: { num_layers: 3 } }), /has no tensor .*block\.2/);
    refuses(writeTinyT5(path('wide'), { config: { d_model: 64 } }), /does not fit/);
    fs.truncateSync(`${writeTinyT5(path('cut'))}/model.safetensors`, 30_000);
    refuses(path('cut'), /model\.safetensors: cut short/);
    expect(fingerprint(model)).toEqual(before);
  });

  it('refuses flags that do not go together', () => {
    expectFailure(['train', ...corpus, '--engine', 'neural', '--model', path('no')], 2, /needs --base/);
    expectFailure(
      ['train', ...corpus, '--engine', 'phrase', '--base', base, '--model', path('no')],
      2,
      /--base is for the neural/,
    );
    expectFailure(['train', ...corpus, '--minutes', '1', '--model', path('no')], 2, /--minutes is for the neural/);
    expectFailure(['train', ...dev, '--quiet', '--base', base, '--model', path('no')], 2, /no corpus given/);
  });

  it('notices that the base has changed since', () => {
    succeed(['train', '--base', writeTinyT5(path('changing')), '--model', path('stale')]);
    writeTinyT5(path('changing'), { width: 16 });
    expectFailure(['decode', '--model', path('stale')], 1, /base has changed/);
  });
});

describe.each([
  ['a trained model', model],
  ['a base alone', alone],
])('%s', (_, folder) => {
  it('keeps placeholders, tags, keys and what the base can not write', () => {
    const text = decode(folder, '_Le <b>chien</b> de {name} est %s 😀 `a<b`');
    for (const part of ['{name}', '%s', '😀', '`a<b`', '_', '<b>', '</b>'])
      expect(text.split(part), text).toHaveLength(2);
    expect(text.indexOf('<b>')).toBeLessThan(text.indexOf('</b>'));
  });

  it('enforces terms', () => {
    const terms = write('terms.csv', 'fr,en\nchien,Wuff hound\n');
    expect(decode(folder, 'Le chien est noir.', '--terms', terms, '--no-recall')).toContain('Wuff hound');
  });

  it('lists candidates, with the same first, and parts that add up to the score', async () => {
    const translator = await loadTranslator(folder, { threads: 1 });
    const list = translator.nBest('Le chat dort ici.', 3);
    expect(new Set(list.map(({ text }) => text)).size).toBeGreaterThan(1);
    expect(list[0]).toEqual(translator.translate('Le chat dort ici.'));
    const { weights } = JSON.parse(fs.readFileSync(`${folder}/model.json`, 'utf8')).network;
    for (const { parts, score, confidence } of list) {
      expect(
        parts.network + weights.length * parts.length + weights.guidance * parts.guidance + parts.checks,
      ).toBeCloseTo(score);
      expect(parts.checks).toBeLessThan(1e-3);
      expect(confidence).toBeLessThan(1);
    }
  });

  it('gives back a correction, also as a sentence of a longer text', () => {
    const copy = `${folder}-taught`;
    fs.cpSync(folder, copy, { recursive: true });
    succeed(['learn', write('fix.csv', 'fr,en\nLe zèbre dort.,The zebra naps.\n'), '--model', copy]);
    expect(decode(copy, 'Le zèbre dort. Le zèbre dort.')).toBe('The zebra naps. The zebra naps.');
  });

  it('copies what has no words, and keeps blank lines', () => {
    expect(decode(folder, '%d / 12\n\n(3)')).toBe('%d / 12\n\n(3)');
  });

  it('explains a draft and diagnoses a miss', () => {
    expect(decode(folder, 'Le chat dort ici.', '--explain')).toMatch(/^\(Le chat dort ici \. \| .*\(\d/);
    const output = write('out.en', decode(folder, 'Le chat dort ici.'));
    const flags = [
      '--reference',
      write('ref.en', 'The cat sleeps right here.'),
      '--source',
      write('one.fr', 'Le chat dort ici.'),
    ];
    const { diagnosis } = JSON.parse(succeed(['eval', output, ...flags, '--model', folder, '--json']));
    expect(diagnosis.lines[0]).toMatchObject({
      verdict: expect.stringMatching(/Error/),
      referenceScore: expect.any(Number),
    });
  });
});

it('answers from the memory first', () => {
  expect(linesOf(`${decode(model, sources.slice(0, 20).join('\n'))}\n`)).toEqual(targets.slice(0, 20));
});

it('loses no negation without a warning, though the network is too small to know one', () => {
  const negative = fixtureLines('test.fr').filter((line) => / pas /.test(line));
  const drafts = linesOf(`${decode(model, negative.join('\n'), '--json')}\n`).map((line) => JSON.parse(line));
  expect(drafts.length).toBeGreaterThan(3);
  expect(drafts.filter(({ text }) => !/not|n't|\bno\b/i.test(text))).toEqual([]);
});

it('completes what is typed, also within a word and after a placeholder', async () => {
  const predictor = await loadPredictor(model);
  const source = 'Mon frère a %s dans le jardin.';
  expect(predictor.complete(source, 'My brother has %s in the gar')[0].text).toMatch(/^den/);
  const lone = await loadPredictor(alone);
  for (const prefix of ['', 'My bro', 'My brother has %s ', 'Zz. Ö']) {
    const completions = lone.complete(source, prefix, 3);
    expect(completions.reduce((sum, { probability }) => sum + probability, 0)).toBeLessThanOrEqual(1.0001);
    expect(completions.length > 0).toBe(!prefix.includes('Ö'));
  }
});

it('is served, to many clients at once, as it decodes', async () => {
  const lines = fixtureLines('test.fr').slice(0, 12);
  const server = await serve({ models: [model], port: 0, threads: 1 });
  const ask = async (q) =>
    (
      await fetch(`${server.url}/translate`, {
        method: 'POST',
        body: new URLSearchParams({ q, source: 'fr', target: 'en' }),
      })
    ).json();
  const answers = await Promise.all(lines.map(ask)).finally(server.close);
  expect(answers.map(({ translatedText }) => translatedText).join('\n')).toBe(decode(model, lines.join('\n')));
});
