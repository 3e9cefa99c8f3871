import { expect, it } from 'vitest';
import { learnReorderingLimit } from '../../../src/statistical/decoder/reordering-limit.js';
import { packSentences } from '../../../src/text/packed-text.js';

it.each([
  [[0, -1, 1, 2], 3],
  [[7, -1, 0, 1], 7],
  [[40, 0], 12],
])('gives the links %j a limit of %d', (links, limit) => {
  const sentences = packSentences([links]);
  expect(learnReorderingLimit(sentences, sentences.words)).toBe(limit);
});

it('ignores a jump that is rare', () => {
  const sentences = packSentences([[9, 0], ...Array(50).fill([0, 1])]);
  expect(learnReorderingLimit(sentences, sentences.words)).toBe(3);
});
