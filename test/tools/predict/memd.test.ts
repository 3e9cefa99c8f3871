import { expect, it } from 'vitest';
import { sum } from '../../../src/platform/collections/sums.js';
import { SENTENCE_END, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import { estimateJelinekMercer } from '../../../src/statistical/language-model/jelinek-mercer.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { findSlot } from '../../../src/statistical/translation-model/word-pairs.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { rankFeatures } from '../../../src/tools/predict/baseline-and-features.js';
import { groupPairs, makeFolds } from '../../../src/tools/predict/folds.js';
import { PairGradient, PRIOR_VARIANCE } from '../../../src/tools/predict/memd/training.js';
import { tabulate } from '../../../src/tools/predict/selection/ranking.js';
import { Trigram } from '../../../src/tools/predict/trigram.js';
import { expectAllClose } from '../../platform/collections/closeness.js';
import { Random } from '../../platform/collections/random.js';
import { randomTraining, SIZE } from './training-data.js';

const { sources, targets, job, baseline } = await randomTraining();

it('has the gradient that finite differences give for the formula, summed over the whole vocabulary', async () => {
  const features = tabulate(await rankFeatures(job, baseline, 'mutual-information', 20), SIZE, SIZE);
  const random = new Random(1);
  const weights = Float64Array.from(features.targets, () => random.between(-2, 2));
  const loss = (point: Float64Array) => {
    let total = sum(point.map((weight) => weight ** 2)) / (2 * PRIOR_VARIANCE);
    for (const { pairs, trigram } of baseline.folds) {
      for (const pair of pairs) {
        const factors = Array.from({ length: SIZE }, (_, word) =>
          Math.exp(sum([...new Set(sources[pair])].map((source) => point[findSlot(features, source, word)] ?? 0))),
        );
        for (const [at, word] of [...targets[pair], SENTENCE_END].entries()) {
          const scores = factors.map((factor, other) => factor * trigram.probability(targets[pair], at, other));
          total -= Math.log(scores[word] / sum(scores));
        }
      }
    }
    return total;
  };
  const gradient = new Float64Array(weights.length);
  const term = new PairGradient(job.bitext, baseline.folds, features);
  for (const { pairs, trigram } of baseline.folds) {
    for (const pair of pairs) {
      term.compute(pair, trigram, weights);
      for (const [at, slot] of term.active.slots.view().entries()) gradient[slot] += term.slopes[at];
    }
  }
  const differences = weights.map(
    (weight, slot) => (loss(weights.with(slot, weight + 1e-4)) - loss(weights.with(slot, weight - 1e-4))) / 2e-4,
  );
  expectAllClose(gradient, differences, 1e-3);
});

it('fills in the probabilities of the language model, after short and long lists of followers', () => {
  const random = new Random(2);
  const size = 900;
  const text = random.text(3000, 5, size).map((sentence) => [3, ...sentence]);
  const table = estimateJelinekMercer(packSentences(text), size, 3);
  const [trigram, model] = [new Trigram(table), LanguageModel.fromTable(table, size)];
  const words = Int32Array.from(new Set([UNKNOWN, SENTENCE_END, 31, 32, ...random.sentence(100, size)]));
  const placeOf = Int32Array.from({ length: size }, (_, word) => words.indexOf(word));
  const filled = new Float64Array(words.length);
  for (const history of [[], [3], [4, 3], [UNKNOWN], ...text.slice(0, 20), ...random.text(20, 3, size)]) {
    model.scoreWords(model.startState, history);
    const state = model.next;
    const expected = Array.from(words, (word) => model.score(state, word));
    trigram.fill(history, history.length, { size: words.length, words, placeOf }, filled);
    expectAllClose(filled.map(Math.log), expected, 1e-5);
  }
});

it('hides from the trigram of a fold its sentences, and their repeats', async () => {
  const text = packSentences([[3], [4], [3], [5], [3]]);
  const folds = await makeFolds(text, 7, groupPairs(text), job.pool, job.reporter);
  expect(folds.map(({ pairs }) => pairs)).toEqual([[0], [1], [3]]);
  const timesUnseen = ({ trigram }: (typeof folds)[0]) => trigram.probability([], 0, 3) / trigram.probability([], 0, 6);
  expect(timesUnseen(folds[0])).toBe(1);
  expect(timesUnseen(folds[1])).toBeGreaterThan(5);
});
