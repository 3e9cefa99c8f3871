import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { silentReporter } from '../../src/platform/reporter.js';
import { fixtureLines, succeed } from './models.js';
import { fixture, scratchFolder } from './run.js';

const library: typeof import('../../src/index.js') = await import(new URL('../../dist/index.js', import.meta.url).href);
const scratch = scratchFolder();
const [model, arpa] = [scratch.path('lm'), scratch.path('lm.arpa')];
const corpus = { source: fixture('dev.fr'), target: fixture('dev.en'), tune: false };
const perplexity = async (path: string, lines = fixtureLines('test.en')) =>
  (await library.loadLanguageModel(path)).perplexity(lines);

beforeAll(() => {
  succeed([
    'lm',
    'train',
    fixture('train.en'),
    '--model',
    model,
    '--order',
    '4',
    '--smoothing',
    'kneser-ney',
    '--arpa',
    arpa,
  ]);
});

it('holds the same model in the folder, its ARPA file and an import of that', async () => {
  const [packed, imported] = [scratch.path('lm.arpa.gz'), scratch.path('imported')];
  expect(succeed(['lm', 'export', '--model', model])).toBe(readFileSync(arpa, 'utf8'));
  expect(succeed(['lm', 'export', '--model', model, '--output', '-'])).toBe(readFileSync(arpa, 'utf8'));
  await library.exportLanguageModel({ model, arpa: packed });
  succeed(['lm', 'import', packed, '--model', imported]);
  expect(await perplexity(arpa)).toEqual(await perplexity(model));
  expect(await perplexity(imported)).toEqual(await perplexity(model));
});

it('remembers that tokens are as given, in the folder and in the ARPA file', async () => {
  const given = { model: scratch.path('given'), arpa: scratch.path('given.arpa') };
  await library.trainLanguageModel({
    ...given,
    files: [scratch.write('given.en', "It's <s> OK.\n")],
    pretokenized: true,
  });
  for (const path of Object.values(given)) {
    expect(await perplexity(path, ["It's <s> ok. OK."])).toMatchObject({ tokens: 5, unknownWords: 1 });
  }
});

it.each(['ibm', 'phrase'] as const)('trains the %s engine with an ARPA file as its language model', async (engine) => {
  const warnings: string[] = [];
  const reporter = { ...silentReporter, warn: (message: string) => void warnings.push(message) };
  const manifest = await library.train({ ...corpus, engine, lm: arpa, model: scratch.path(engine), reporter });
  expect(manifest.settings).toMatchObject({ order: 4, smoothing: 'imported' });
  const lines = fixtureLines('dev.en');
  expect((await perplexity(scratch.path(engine), lines)).perplexity).toBeCloseTo(
    (await perplexity(arpa, lines)).perplexity,
    5,
  );
  expect(warnings).toEqual([]);
});

it('refuses options that conflict', async () => {
  await expect(library.train({ ...corpus, model, lm: arpa, order: 2 })).rejects.toThrow(/drop --order/);
  await expect(library.train({ ...corpus, model, engine: 'phrase', distortion: 'absolute' })).rejects.toThrow(
    /ibm engine/,
  );
  await expect(library.exportLanguageModel({ model, arpa: `${model}/model.json` })).rejects.toThrow(/elsewhere/);
  await expect(library.trainLanguageModel({ files: [arpa], model, arpa })).rejects.toThrow(/would replace the input/);
});
