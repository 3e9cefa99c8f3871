import { expect, it } from 'vitest';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { learnStems, spellingKeys, toStems } from '../../../src/statistical/translation-model/stems.js';
import { countWords, packSentences } from '../../../src/text/packed-text.js';

it('keeps frequent words apart, and gives rare and new ones their stem', () => {
  const words = new Vocabulary(['commission', 'comme', 'commissaire', 'commissions', 'commis', 'zèbre', '123456']);
  const text = packSentences([[...Array(300).fill(3), ...Array(200).fill(4), ...Array(100).fill(5), 6, 9]]);
  const stems = learnStems(countWords(text, words.size), words);
  const stemmed = toStems(packSentences([[3, 4, 5, 6, 7, 8, 9]]), words, stems);
  expect([...stemmed.words].map((id) => stems.word(id))).toEqual([
    'commi…',
    'comme…',
    'commissaire',
    'commi…',
    'commi…',
    '',
    '123456',
  ]);
});

it('reads a part of a word as that word, unless the aligner is older than parts', () => {
  const words = new Vocabulary(['tag', 'tag⁀']);
  const text = packSentences([[3, 4]]);
  const stems = learnStems(countWords(text, words.size), words);
  expect(stems.words).toEqual(['tag…']);
  expect([...toStems(text, words, stems).words]).toEqual([3, 3]);
  expect([...toStems(text, words, stems, false).words]).toEqual([3, 0]);
  expect(new Set(spellingKeys(words).subarray(3)).size).toBe(1);
  expect(new Set(spellingKeys(words, false).subarray(3)).size).toBe(2);
});

it('gives one key to words that are spelled alike', () => {
  const keys = spellingKeys(new Vocabulary(['élect…', 'election', '1 000', '1,000', '1001', 'on'])).subarray(3);
  expect([...keys].map((key) => (key === 0 ? -1 : keys.indexOf(key)))).toEqual([0, 0, 2, 2, 4, -1]);
});
