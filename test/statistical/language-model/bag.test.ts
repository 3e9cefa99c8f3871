import { expect, it } from 'vitest';
import { bestOrder, EXACT_BAG_SIZE } from '../../../src/statistical/language-model/bag.js';
import { permutations, range } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { trainLanguageModel } from './training.js';

it.each([1, 2, 3, 4])('finds the best of all permutations at order %i, repeated words included', (order) => {
  const random = new Random(order);
  const model = trainLanguageModel(random.text(80, 8, 12), 12, order);
  for (const length of [0, 1, 2, 3, 4, 5, 5, 6, 6, 7]) {
    const bag = random.sentence(length, 12);
    const positions = bestOrder(model, bag);
    expect(positions.toSorted()).toEqual(range(0, length));
    const best = Math.max(...permutations(bag).map((words) => model.scoreSentence(words)));
    expect(model.scoreSentence(positions.map((at) => bag[at]))).toBeCloseTo(best, 9);
  }
});

it('takes no hint from the order given, even when all orders tie', () => {
  const model = trainLanguageModel([[3, 4, 5, 6]], 7, 1);
  const answers = permutations([3, 4, 5, 6]).map((bag) => `${bestOrder(model, bag).map((at) => bag[at])}`);
  expect(new Set(answers).size).toBe(1);
});

it('recovers a familiar sentence too long for the exact search', () => {
  const sentence = range(0, EXACT_BAG_SIZE + 2).map((at) => 3 + ((7 * at) % 20));
  const model = trainLanguageModel([sentence, sentence, sentence], 23, 2);
  const bag = sentence.toReversed();
  expect(bestOrder(model, bag).map((at) => bag[at])).toEqual(sentence);
});
