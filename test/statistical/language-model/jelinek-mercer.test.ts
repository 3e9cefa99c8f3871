import { describe, expect, it } from 'vitest';
import { SENTENCE_START, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import { reestimateWeights } from '../../../src/statistical/language-model/jelinek-mercer.js';
import { measurePerplexity } from '../../../src/statistical/language-model/perplexity.js';
import { expectAllClose, expectRising } from '../../platform/collections/closeness.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { predictions, slowJelinekMercer } from './slow-ngrams.js';
import { trainLanguageModel } from './training.js';

const SIZE = 10;
const WORDS = range(0, SIZE).filter((word) => word !== SENTENCE_START);

const TEXTS: Record<string, number[][]> = {
  'one empty sentence': [[]],
  'one word': [[3]],
  'too little to hold any out': new Random(1).text(6, 5, SIZE),
  'one sentence over and over': range(0, 200).map(() => [3, 4, 5]),
  'one word over and over': range(0, 30).map((length) => range(0, length).map(() => 3)),
  'varied text with an unknown word': [[3, UNKNOWN, 4], ...new Random(2).text(150, 8, SIZE - 1)],
};

describe.each(Object.entries(TEXTS))('%s', (_, text) => {
  it.each([1, 2, 3, 4])('sums to 1 from every state at order %i', (order) => {
    const model = trainLanguageModel(text, SIZE, order);
    const states = new Set([model.emptyState, model.startState]);
    for (const state of states) {
      const probabilities = WORDS.map((word) => {
        const probability = Math.exp(model.score(state, word));
        states.add(model.next);
        return probability;
      });
      expect(total(probabilities)).toBeCloseTo(1, 5);
      expect(Math.min(...probabilities)).toBeGreaterThan(0);
    }
  });

  it.each([1, 2, 3, 4])('equals the interpolation formula at order %i, seen history or not', (order) => {
    const model = trainLanguageModel(text, SIZE, order);
    const probability = slowJelinekMercer(text, SIZE, order);
    for (const { history } of predictions([...text.slice(0, 6), ...new Random(3).text(6, 6, SIZE)])) {
      model.scoreWords(model.startState, history.slice(1));
      const state = model.next;
      expectAllClose(
        WORDS.map((word) => model.score(state, word)),
        WORDS.map((word) => Math.log(probability(history, word))),
        1e-5,
      );
    }
  });
});

it('gives the bigram probabilities worked out on paper for the text "a a"', () => {
  // Four ids, three of which can be predicted; with nothing held out, the weights are Witten and Bell's.
  const unigramA = (3 / 7) * (2 / 3) + (4 / 7) * (1 / 3);
  const unigramEnd = (3 / 7) * (1 / 3) + (4 / 7) * (1 / 3);
  const expected = (1 / 2 + unigramA / 2) * (1 / 4 + unigramEnd / 2);
  expect(Math.exp(trainLanguageModel([[3, 3]], 4, 2).scoreSentence([3]))).toBeCloseTo(expected, 6);
});

it('measures perplexity over words and sentence ends, with and without unknown words', () => {
  const text = new Random(4).text(40, 6, SIZE);
  const test = [[3, UNKNOWN, 5], [], [4, 4]];
  const probability = slowJelinekMercer(text, SIZE, 3);
  const perplexityOf = (events: ReturnType<typeof predictions>) =>
    events.reduce((product, { history, word }) => product * probability(history, word), 1) ** (-1 / events.length);
  expect(measurePerplexity(trainLanguageModel(text, SIZE, 3), test)).toEqual({
    sentences: 3,
    tokens: 8,
    unknownWords: 1,
    perplexity: expect.closeTo(perplexityOf(predictions(test)), 4),
    perplexityOfKnownWords: expect.closeTo(perplexityOf(predictions(test).filter(({ word }) => word !== UNKNOWN)), 4),
  });
});

it.each([1, 2, 3, 4])('never lowers the held-out likelihood by an EM step on the weights at order %i', (order) => {
  const random = new Random(order);
  const cells = range(0, 200 * order);
  const bucket = Int32Array.from(cells, (at) => random.pick([-1, ...range(0, 3).map((k) => 3 * (at % order) + k)]));
  const frequency = Float64Array.from(cells, () => random.pick([0, random.between(0, 0.5)]));
  const weights = Float64Array.from(range(0, 3 * order), () => random.between(0.05, 0.95));
  const mix = (shorter: number, at: number) =>
    bucket[at] < 0 ? shorter : weights[bucket[at]] * frequency[at] + (1 - weights[bucket[at]]) * shorter;
  const likelihoods = range(0, 30).map(() => {
    const before = total(range(0, 200).map((at) => Math.log(range(at * order, (at + 1) * order).reduce(mix, 0.05))));
    expect(reestimateWeights({ order, uniform: 0.05, bucket, frequency }, weights).logLikelihood).toBeCloseTo(
      before,
      8,
    );
    return before;
  });
  expectRising(likelihoods, 1e-9);
});
