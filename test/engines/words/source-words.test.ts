import { expect, it } from 'vitest';
import { SourceReader } from '../../../src/engines/words/source-words.js';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';

it.each([
  ['Hasn’t', ['has', 'not']],
  ["won't", ['will', 'not']],
  ["don't", ["don't"]],
])('reads %s as words that the model knows', (text, expected) => {
  const source = new Vocabulary();
  for (const word of ['has', 'will', 'do', 'not', "don't"]) source.add(word);
  const words = new SourceReader(source, new Vocabulary()).read([{ text, start: 0, end: text.length }]);
  expect(words.map(({ word }) => source.word(word))).toEqual(expected);
});
