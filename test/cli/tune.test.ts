import { readdirSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { copySampleModel, fingerprint, fixtureLines, succeed } from './models.js';
import { fixture, scratchFolder } from './run.js';

const library: typeof import('../../src/index.js') = await import(new URL('../../dist/index.js', import.meta.url).href);
const scratch = scratchFolder();
const model = scratch.path('model');
const dev = { source: fixture('dev.fr'), target: fixture('dev.en') };

async function devBleu() {
  const translator = await library.loadTranslator(model);
  const output = fixtureLines('dev.fr').map((line) => translator.translate(line).text);
  return library.evaluate(output, fixtureLines('dev.en')).bleu;
}

beforeAll(async () => {
  copySampleModel(model, 'ibm', { tune: false });
});

it('leaves the model alone when it refuses', async () => {
  const before = fingerprint(model);
  await expect(library.tune({ ...dev, model, from: 'en', to: 'fr' })).rejects.toThrow(/translates fr to en/);
  await expect(library.tune({ ...dev, model, target: fixture('train.en') })).rejects.toBeInstanceOf(library.DataError);
  await expect(library.tune({ model })).rejects.toBeInstanceOf(library.UsageError);
  expect(fingerprint(model)).toEqual(before);
});

it('raises BLEU on the dev set, and changes model.json alone', async () => {
  const [before, bleu] = [fingerprint(model), await devBleu()];
  const printed = succeed([
    'tune',
    '--source',
    dev.source,
    '--target',
    dev.target,
    '--model',
    model,
    '--threads',
    '1',
    '--json',
  ]);
  expect(JSON.parse(printed)).toEqual(library.inspectModel(model));
  expect(JSON.parse(printed).statistics.tuningPairs).toBe(60);
  expect(await devBleu()).toBeGreaterThan(bleu);
  expect(fingerprint(model)).toEqual({ ...before, 'model.json': expect.not.stringMatching(before['model.json']) });
  expect(readdirSync(scratch.root)).toEqual(['model']);
});
