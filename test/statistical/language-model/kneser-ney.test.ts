import { describe, expect, it } from 'vitest';
import { SENTENCE_START } from '../../../src/platform/collections/vocabulary.js';
import { estimateDiscounts, estimateKneserNey } from '../../../src/statistical/language-model/kneser-ney.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { type Probability, predictions } from './slow-ngrams.js';

const SIZE = 40;
const WORDS = range(0, SIZE).filter((word) => word !== SENTENCE_START);

const train = (text: number[][], order: number, pruning?: object, size = SIZE) =>
  LanguageModel.fromTable(estimateKneserNey(packSentences(text), size, order, pruning), size);

function probability(model: LanguageModel, history: number[], word: number) {
  model.scoreWords(model.startState, history.slice(1));
  return Math.exp(model.score(model.next, word));
}

/** Chen and Goodman's equations, over lists of words. */
function slowKneserNey(text: number[][], order: number): Probability {
  const occurrences = predictions(text).map(({ history, word }) => [...history, word]);
  const levels = range(1, order + 1).map((n) => {
    const witnesses = new Map<string, Set<number>>();
    for (const [at, words] of occurrences.entries()) {
      if (words.length < n) continue;
      const witness = n === order || words.length === n ? at : words[words.length - n - 1];
      witnesses.set(`${words.slice(-n)}`, (witnesses.get(`${words.slice(-n)}`) ?? new Set<number>()).add(witness));
    }
    const [n1, n2, n3, n4] = [1, 2, 3, 4].map((k) => [...witnesses.values()].filter(({ size }) => size === k).length);
    const y = n1 / (n1 + 2 * n2);
    const found = [1 - (2 * y * n2) / n1, 2 - (3 * y * n3) / n2, 3 - (4 * y * n4) / n3];
    const discounts = [0, ...(found.every((discount) => discount > 0) ? found : [0.5, 1, 1.5])];
    const count = (words: number[]) => witnesses.get(`${words}`)?.size ?? 0;
    return { count, discount: (seen: number) => discounts[Math.min(3, seen)] };
  });
  return (history, word) =>
    levels.slice(0, history.length + 1).reduce((shorter, { count, discount }, length) => {
      const context = history.slice(history.length - length);
      const counts = WORDS.map((other) => count([...context, other]));
      if (total(counts) === 0) return shorter;
      const own = count([...context, word]);
      return (own - discount(own) + total(counts.map(discount)) * shorter) / total(counts);
    }, 1 / WORDS.length);
}

it.each([1, 2, 3, 4, 5, 6])('equals the definition at order %i', (order) => {
  const random = new Random(order);
  const text = random.text(300, 8, SIZE - 2);
  const [model, slow] = [train(text, order), slowKneserNey(text, order)];
  for (const { history, word } of predictions([...text.slice(0, 15), ...random.text(15, 8, SIZE), [0, 3]])) {
    expect(probability(model, history, word) / slow(history, word)).toBeCloseTo(1, 5);
  }
});

it('estimates discounts from the counts of counts, or falls back', () => {
  // Y = 6 / (6 + 2 · 3) = 1/2
  expect(estimateDiscounts(Int32Array.of(1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 9, 0))).toEqual([0, 0.5, 1, 2]);
  expect(estimateDiscounts(Int32Array.of(500, 500))).toEqual([0, 0.5, 1, 1.5]);
});

it('gives the probability worked out by hand for the text "a a"', () => {
  // Two words precede "a" and one the end. Half of each count is passed down, to three words at the bottom.
  const [a, end] = [1 / 3 + 1 / 6, 1 / 6 + 1 / 6];
  const expected = (1 / 2 + a / 2) * (1 / 4 + end / 2);
  expect(Math.exp(train([[3, 3]], 2, undefined, 4).scoreSentence([3]))).toBeCloseTo(expected, 6);
});

describe.each([
  ['varied text', new Random(7).text(60, 7, 12)],
  ['one word', [[3]]],
  ['one sentence 500 times', range(0, 500).map(() => [3, 4, 5, 4])],
  ['one word over and over', [range(0, 50).map(() => 3), []]],
])('on %s', (_, text) => {
  it.each([[1], [3], [6], [3, { singlesFrom: 3 }], [5, { singlesFrom: 4, minGain: 1 }]])(
    'sums to 1 from every state, with order and pruning %j %j',
    (...[order, pruning]) => {
      const model = train(text, order, pruning);
      const states = new Set([model.emptyState, model.startState]);
      for (const state of states) {
        const probabilities = WORDS.map((word) => {
          const score = model.score(state, word);
          states.add(model.next);
          return Math.exp(score);
        });
        expect(total(probabilities)).toBeCloseTo(1, 5);
        expect(Math.min(...probabilities)).toBeGreaterThan(0);
      }
    },
  );
});

it('leaves out the n-grams seen once, and those that gain little', () => {
  const text = packSentences([[3, 4], [3, 4], [4]]);
  // Of the three trigrams, only "<s> 4 </s>" occurs once.
  const prunings = [undefined, { singlesFrom: 3 }, { singlesFrom: 3, minGain: 99 }];
  expect(prunings.map((pruning) => estimateKneserNey(text, 5, 3, pruning).word.length)).toEqual([12, 11, 5]);
});

it('gives a repeated trigram its own share in full, though the others are never listed', () => {
  const text = new Random(3).text(300, 8, 12);
  const ownShares = (pruning) => {
    const model = train(text, 3, pruning);
    return predictions(text.slice(0, 20)).flatMap(({ history, word }) => {
      const trigram = `${[...history.slice(-2), word]}`;
      const count = predictions(text).filter(
        (other) => `${[...other.history.slice(-2), other.word]}` === trigram,
      ).length;
      if (history.length < 3 || count < 2) return [];
      // A word that never occurs shows how much backs off.
      const rest = probability(model, history, SIZE - 1) / probability(model, [1, 0, history.at(-1)], SIZE - 1);
      return [probability(model, history, word) - rest * probability(model, [1, 0, history.at(-1)], word)];
    });
  };
  const whole = ownShares(undefined);
  expect(whole.length).toBeGreaterThan(20);
  expect(ownShares({ singlesFrom: 3 })).toEqual(whole.map((share) => expect.closeTo(share, 5)));
});
