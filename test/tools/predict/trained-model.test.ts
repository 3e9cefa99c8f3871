import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { readUsablePairs } from '../../../src/corpus/training-corpus.js';
import { sum } from '../../../src/platform/collections/sums.js';
import { SENTENCE_END, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import { ModelReader } from '../../../src/platform/store/model-reader.js';
import { wordOf } from '../../../src/text/tokenizer.js';
import type { ModelKind, PredictionModel } from '../../../src/tools/predict/model.js';
import { loadPredictionModel } from '../../../src/tools/predict/model-files.js';
import { trainPredictor } from '../../../src/tools/predict/train.js';
import { fixture, scratchFolder, smt } from '../../cli/run.js';
import { expectAllClose } from '../../platform/collections/closeness.js';
import { Random } from '../../platform/collections/random.js';

const { path, write } = scratchFolder();
const KINDS: ModelKind[] = ['trigram', 'linear', 'memd'];
const corpus = { source: fixture('train.fr'), target: fixture('train.en') };
const open = (folder: string) => loadPredictionModel(ModelReader.open(folder));
const ids = ({ vocabularies }: PredictionModel, side: 0 | 1, text: string) =>
  text.split(' ').map((word) => vocabularies[side].id(word));

let model: PredictionModel;
beforeAll(async () => {
  await trainPredictor({ ...corpus, model: path('model') });
  model = open(path('model'));
});

it.each(KINDS)('%s sums to 1, with unknown words and with no source', (kind) => {
  const everyWord = Array.from({ length: model.vocabularies[1].size }, (_, word) => word);
  for (const source of [ids(model, 0, 'le chien est noir .'), ids(model, 0, 'le xyzzy le'), []]) {
    const predictor = model.forSentence(source);
    for (const history of [[], [UNKNOWN], ids(model, 1, 'the dog'), ids(model, 1, 'the dog is black .')]) {
      expect(sum(everyWord.map((word) => predictor.probability(kind, history, word)))).toBeCloseTo(1, 3);
    }
  }
});

it('gives many words at once the probabilities that it gives each, with two sentences open', () => {
  const words = Array.from({ length: 500 }, (_, at) => at % model.vocabularies[1].size);
  const [dog, cat] = ['le chien', 'le chat'].map((source) => model.forSentence(ids(model, 0, source)));
  const history = ids(model, 1, 'the');
  const together = dog.probabilities(history, words);
  expect(cat.probabilities(history, words)).not.toEqual(together);
  const apart = words.map((word) => dog.probability('memd', history, word));
  expectAllClose(together, apart, 1e-12);
});

it('predicts unseen translations best with MEMD, then with the linear model, even from a small corpus', async () => {
  const totals = { trigram: 0, linear: 0, memd: 0 };
  await readUsablePairs({ source: fixture('dev.fr'), target: fixture('dev.en') }, 100, (sourceTokens, tokens) => {
    const predictor = model.forSentence(ids(model, 0, sourceTokens.map(wordOf).join(' ')));
    const target = [...ids(model, 1, tokens.map(wordOf).join(' ')), SENTENCE_END];
    for (const [at, word] of target.entries()) {
      for (const kind of KINDS) totals[kind] += Math.log(predictor.probability(kind, target.slice(0, at), word));
    }
  });
  expect(totals.linear).toBeGreaterThan(totals.trigram);
  expect(totals.memd).toBeGreaterThan(totals.linear);
});

it('saves the same model on one thread and on two', () => {
  const text = new Random(3).text(3000, 14, 60);
  const [source, target] = ['s', 't'].map((side) =>
    write(side, text.map((words) => `${words.map((word) => side + word).join(' ')}\n`).join('')),
  );
  const [one, two] = ['1', '2'].map((threads) => {
    const flags = ['--source', source, '--target', target, '--features', '200', '--threads', threads];
    expect(smt(['predict', 'train', ...flags, '--model', path(threads)]).status).toBe(0);
    return readFileSync(path(`${threads}/model.json`), 'utf8');
  });
  expect(two).toBe(one);
});

it('learns from two sentences, and refuses one', async () => {
  await trainPredictor({ source: write('2.fr', 'oui\nnon\n'), target: write('2.en', 'yes\nno\n'), model: path('two') });
  const tiny = open(path('two'));
  const [yes, no] = tiny.forSentence(ids(tiny, 0, 'oui')).probabilities([], ids(tiny, 1, 'yes no'));
  expect(yes).toBeGreaterThan(no);
  const one = { source: write('1.fr', 'oui\noui\n'), target: write('1.en', 'yes\naye\n'), model: path('one') };
  await expect(trainPredictor(one)).rejects.toThrow('only one distinct source sentence');
});

it('refuses a count of no features, and a model of another kind', async () => {
  await expect(trainPredictor({ ...corpus, model: path('none'), features: 0 })).rejects.toThrow(/^features: /);
  expect(() => open(fixture('models/v1-ibm'))).toThrow('make one with smt predict train');
});

// Models saved by released versions must keep opening. This folder is never regenerated.
it.each(['linear', 'memd'] as const)('opens the %s model of format version 1', (kind) => {
  const saved = open(fixture('prediction-models/v1'));
  const after = (source: string, word: string) =>
    saved.forSentence(ids(saved, 0, source)).probability(kind, ids(saved, 1, 'the'), saved.vocabularies[1].id(word));
  expect(after('le chien est noir .', 'dog')).toBeGreaterThan(after('le chien est noir .', 'cat'));
  expect(after('le chat est noir .', 'cat')).toBeGreaterThan(after('le chat est noir .', 'dog'));
});
