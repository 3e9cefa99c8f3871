import { expect, it } from 'vitest';
import { Vocabulary } from '../../src/text/vocabulary.js';
import { SourceReader } from '../../src/translator/source-words.js';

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
