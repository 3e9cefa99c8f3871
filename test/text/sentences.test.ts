import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pieceEnds, sentenceEnds } from '../../src/text/sentences.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';

it.each([
  ['fr', ['Il dort.', 'Où est-il ?!', 'Ici']],
  ['fr', ['M. Dupont a 3.5 ans... ou plus.']],
  ['fr', ['« Oui ! » dit-il.', '« Non. »', 'Il part.']],
  ['en', ['He said "no."', '"Why?"', '(Nobody knows.)', 'So do I.', 'Mr. J. Smith uses ASP.NET.']],
  ['zh', ['你好。', '再见！']],
  ['en', ['We met on Feb. 9, 2021.', 'See pp. 4-7.', 'It was in Jan.', 'I am 3.', 'May I go?', '7.', 'So it is.']],
  ['fr', ['Le 9 févr. 2021, il pleut.', 'Voir p. 40.']],
  ['de', ['Am 8. Juni kommt z. B. Anna.', 'Es gibt u. a. 4 Tassen im 2. Stock.', 'Sie ist 8.', 'Er auch.']],
  ['en', ['1. Boil water.', '2. Add tea.']],
  ['en', ['Do this: 1. Boil water.', '2. Add tea.']],
  ['en', []],
])('finds the sentences in %s: %j', (language, sentences) => {
  const text = sentences.join(language === 'zh' ? '' : ' ');
  const tokens = tokenizerFor(language).tokenize(text);
  const found = sentenceEnds(tokens).map((end, at, ends) =>
    text.slice(tokens[ends[at - 1] ?? 0].start, tokens[end - 1].end),
  );
  expect(found).toEqual(sentences);
});

it('cuts a long sentence after a clause, or else at the limit', () => {
  expect(pieceEnds(tokenizerFor('en').tokenize('a b c, d e f g h i j k'), 6)).toEqual([4, 10, 12]);
});

it("translates an item's number apart from the item", () => {
  expect(pieceEnds(tokenizerFor('en').tokenize('1. Boil water.'), 100)).toEqual([2, 5]);
});

it('covers any line with pieces that are neither empty nor too long', () => {
  const lines = fc.array(fc.constantFrom('word', 'Word', ',', '.', '?', '»'), {
    minLength: 1,
    maxLength: 60,
    size: 'max',
  });
  const property = fc.property(lines, fc.integer({ min: 1, max: 12 }), (words, limit) => {
    const tokens = tokenizerFor('en').tokenize(words.join(' '));
    const ends = pieceEnds(tokens, limit);
    const lengths = ends.map((end, at) => end - (ends[at - 1] ?? 0));
    expect(ends.at(-1)).toBe(tokens.length);
    expect(lengths.filter((length) => length < 1 || length > limit)).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});
