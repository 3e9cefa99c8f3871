import { expect, it } from 'vitest';
import { tokenize13a } from '../../../src/evaluation/metrics/tokenize-13a.js';

it.each([
  ['Hello, "world" (again)!', 'Hello , " world " ( again ) !'],
  ["Don't re-enter.", "Don't re-enter ."],
  ['$1,000.50 in 1990.', '$ 1,000.50 in 1990 .'],
  ['.5 on pages 3-4, A-4', '. 5 on pages 3 - 4 , A-4'],
  ['Wait... e.g.', 'Wait . . . e . g .'],
  ['R&amp;D &lt;b&gt; &quot;x&quot;', 'R & D < b > " x "'],
  ['a <skipped> b', 'a b'],
  ['«\u00a0oui\u202f» l’eau… 😀!', '« oui » l’eau… 😀 !'],
  [' a\tb\u0085c\x1fd ', 'a b c d'],
])('tokenizes %j', (sentence, expected) => {
  expect(tokenize13a(sentence)).toEqual(expected.split(' '));
});

it('finds no token in a blank line', () => {
  expect(tokenize13a(' \t')).toEqual([]);
});
