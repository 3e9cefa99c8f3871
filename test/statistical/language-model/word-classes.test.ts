import { expect, it } from 'vitest';
import { learnWordClasses } from '../../../src/statistical/language-model/word-classes.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { range } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';

it('finds the parts of speech of a made-up language', () => {
  const random = new Random(1);
  const parts = [
    [3, 6, 9],
    [4, 7, 10, 12],
    [5, 8, 11],
  ];
  const text = range(0, 300).map(() => parts.map((words) => random.pick(words)));
  const classOf = learnWordClasses(packSentences(text), 13, 3);
  expect(parts.map((words) => new Set(words.map((word) => classOf[word])).size)).toEqual([1, 1, 1]);
  expect(new Set(classOf).size).toBe(6);
});
