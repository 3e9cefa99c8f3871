import { expect, it } from 'vitest';
import { tokenizerFor } from '../../../src/text/tokenizer.js';
import { linesAsSentences, splitSentences } from '../../../src/tools/align-sentences/splitting.js';

const english = tokenizerFor('en');
const split = (lines: string[]) => splitSentences(lines, english).map(({ line, text }) => `${line} ${text}`);

it('joins hard-wrapped lines, but not a heading, a list item or the next paragraph', () => {
  const lines = [
    'The harbour',
    'The ferry leaves at six, and Mr. Brown of',
    'Dover is on it. It is a long and a well-',
    'known crossing. Bring along these things',
    '- a coat',
    '',
    'nothing else',
  ];
  expect(split(lines)).toEqual([
    '1 The harbour',
    '2 The ferry leaves at six, and Mr. Brown of Dover is on it.',
    '3 It is a long and a well-known crossing.',
    '4 Bring along these things',
    '5 - a coat',
    '7 nothing else',
  ]);
});

it('ends a sentence at a line break in text that is not wrapped', () => {
  const lines = ['A heading with no full stop', 'It rains. We stay in.', 'Then it clears up.', 'We go out.'];
  expect(split(lines)).toEqual([
    '1 A heading with no full stop',
    '2 It rains.',
    '2 We stay in.',
    '3 Then it clears up.',
    '4 We go out.',
  ]);
});

it('puts no space into a wrapped script that has none', () => {
  expect(split(['今天下雨。我们', '在家里看书和喝', '茶。'])).toEqual(['1 今天下雨。', '1 我们在家里看书和喝茶。']);
});

it('keeps the numbers of presplit lines across blank ones', () => {
  expect(linesAsSentences(['One. Two.', ' ', 'Three'], english).map(({ number }) => number)).toEqual([1, 3]);
});
