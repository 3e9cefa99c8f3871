/** Small Marian models that the transformers library trains and saves. With `SMT_DATA`, they learn from the benchmarks' data. */
import { expect, it } from 'vitest';
import { readPairBatches } from '../../../src/corpus/pairs.js';
import { succeed } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';
import { python } from '../../python.js';
import { expectAsTransformers } from './reference.js';
import { baseAt } from './tiny-base.js';

const { path } = scratchFolder();
const data = process.env.SMT_DATA;
const sample = { source: fixture('train.fr'), target: fixture('train.en'), from: 'fr', to: 'en' };
const size = data ? { width: 64, pieces: 2000, steps: 500 } : { width: 32, pieces: 300, steps: 200 };

it.each([
  {
    name: 'with one vocabulary and several target languages',
    corpus: data ? { ...sample, source: `${data}/tatoeba/train.fr.gz`, target: `${data}/tatoeba/train.en.gz` } : sample,
    options: { activation: 'swish', codes: ['>>deu<<', '>>eng<<'], prompt: '>>eng<< ', languages: ['fr', 'gmw'] },
  },
  {
    name: 'with two vocabularies',
    corpus: data ? { files: [`${data}/software/ru/memory`], from: 'en', to: 'ru' } : sample,
    options: { activation: 'relu', separate: true, languages: data ? ['en', 'ru'] : ['fr', 'en'] },
  },
])('a model $name matches in every layout', async ({ name, corpus, options }) => {
  const all = [];
  for await (const batch of readPairBatches(corpus))
    for (const { source, target } of batch) if (source.length < 80 && !/\n/.test(source)) all.push([source, target]);
  const folder = path(name);
  const layouts = python('engines/neural/marian_models.py', {
    ...size,
    ...options,
    folder,
    layers: 2,
    pairs: all.filter((_, at) => at % Math.ceil(all.length / 40_000) === 0),
  });
  const bases = layouts.map((layout) => `${folder}/${layout}`);
  const pairs = [
    ...all.filter((_, at) => at % Math.ceil(all.length / (data ? 60 : 8)) === 1),
    ['Ｌe  ﬁlm… ２ ☃☃ e\u0301te\u00a0!', 'The ﬁlm™ ☃'],
  ];
  // PyTorch no longer loads its older layout safely, and the newer has the same tensors.
  const readable = bases.map((base) => base.replace(/legacy$/, 'zip'));
  const expected = python('engines/neural/reference.py', { bases: readable, pairs, prompt: options.prompt });
  for (const [at, base] of bases.entries())
    await expectAsTransformers(await baseAt(base, corpus.from, corpus.to), pairs, expected[at]);
  succeed(['train', '--from', corpus.from, '--to', corpus.to, '--base', bases.at(-1), '--model', path('model')]);
  expect(succeed(['decode', '--model', path('model')], `${pairs[0][0]} {name}\n`)).toMatch(
    /\p{L}.*\{name\}|\{name\}.*\p{L}/u,
  );
});
