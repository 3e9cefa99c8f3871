import { expect, it } from 'vitest';
import { LearnedModel } from '../../../src/engines/phrase/learned/ngrams.js';
import { LearnedPhrases } from '../../../src/engines/phrase/learned/phrases.js';
import { SENTENCE_END } from '../../../src/platform/collections/vocabulary.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';

it('keeps the language model a distribution after any history, and favours what was learned', () => {
  const random = new Random(1);
  const model = new LearnedModel();
  for (let count = 0; count < 30; count++) model.add(random.sentence(6, 7));
  model.add([7, 8, 9]);
  const words = range(SENTENCE_END, 12);
  const trained = words.map((word) => word / total(words));
  const probabilities = (state) =>
    words.map((word, at) => trained[at] * Math.exp(model.gain(state, word, Math.log(trained[at]))));
  let state = model.startState;
  for (const word of [...random.sentence(20, 7), 11, 7, 8]) {
    expect(total(probabilities(state))).toBeCloseTo(1, 9);
    model.gain(state, word, -1);
    state = model.next;
  }
  expect(probabilities(state)[words.indexOf(9)]).toBeGreaterThan(0.5);
});

it('weighs the latest translation of a phrase most', () => {
  const phrases = new LearnedPhrases();
  for (const word of [10, 11, 10]) phrases.add({ source: [3], target: [word], links: [[0, 0]] });
  expect(phrases.translations(phrases.extend(0, 3), [3])).toEqual([
    { words: [10], origins: [0], weight: expect.closeTo(1 + 0.64) },
    { words: [11], origins: [0], weight: expect.closeTo(0.8) },
  ]);
  expect(phrases.linkShares(3).get(11)).toBeCloseTo(0.8 / (1 + 1 + 0.8 + 0.64));
});
