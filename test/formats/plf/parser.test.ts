import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parsePlf } from '../../../src/formats/plf/parser.js';
import { DataError } from '../../../src/platform/errors.js';

const raw = String.raw;
const parse = (line: string) => parsePlf(line, 'in: line 7');
const arcsOf = (line: string) => parse(line).arcs.map(({ from, to, word }) => `${from} ${word} ${to}`);
const CHOICE = "((('le',1,1),),(('chaton',0.5,2),('chat',0.25,1),),(('*EPS*',1.0,1),),)";

it('reads nodes, jumps, probabilities and the empty word', () => {
  expect(parse(CHOICE)).toEqual({
    nodes: 4,
    arcs: [
      { from: 0, to: 1, word: 'le', logProbability: 0 },
      { from: 1, to: 3, word: 'chaton', logProbability: expect.closeTo(-Math.LN2, 12) },
      { from: 1, to: 2, word: 'chat', logProbability: expect.closeTo(-2 * Math.LN2, 12) },
      { from: 2, to: 3, word: '', logProbability: 0 },
    ],
  });
});

it.each(['', ' \t', '()', ' ( ) '])('reads %j as the empty lattice', (line) => {
  expect(parse(line)).toEqual({ nodes: 1, arcs: [] });
});

it.each([
  [`"l'eau"`, "l'eau"],
  [raw`'l\'eau'`, "l'eau"],
  [raw`'\\'`, '\\'],
  [raw`'\\x41'`, raw`\x41`],
  [raw`'a\b'`, raw`a\b`],
  [`'),('`, '),('],
  [raw`'\xc3\xa9t\xc3\xa9'`, 'été'],
  [raw`b'\303\251'`, 'é'],
  [raw`'\xe9t\xe9'`, 'été'],
  [raw`u'\xc3\xa9'`, 'Ã©'],
  ["u'c\\u0153ur'", 'cœur'],
  ["U'\\U0001f600\\ud83d\\ude00'", '😀😀'],
  [`'l&apos;'`, "l'"],
  [`'&#91;&lt;&#124;&quot;&gt;&#93;'`, '[<|">]'],
  [`'&amp;apos;'`, '&apos;'],
  [`'R&D;&eacute;'`, 'R&D;&eacute;'],
  [`'*eps*'`, ''],
])('reads the word %s', (written, word) => {
  expect(parse(`(((${written},1,1),),)`).arcs[0].word).toBe(word);
});

it.each([
  ['1', 1],
  ['.5', 0.5],
  ['+2.5E-3', 0.0025],
  ['1.00002', 1],
  ['0.5, 0.2, 1.', 0.1],
])('reads the scores %s', (scores, probability) => {
  expect(Math.exp(parse(`((('a',${scores},1)))`).arcs[0].logProbability)).toBeCloseTo(probability, 12);
});

it('multiplies small scores without underflow', () => {
  expect(parse("((('a',1e-200,1e-200,1)))").arcs[0].logProbability).toBeCloseTo(-400 * Math.LN10, 9);
});

it('drops impossible arcs, and those that only they lead to or that lead nowhere', () => {
  expect(arcsOf("((('a',0,1),('b',1,2)),(('c',1,1)),(('d',1,1)))")).toEqual(['0 b 2', '2 d 3']);
  expect(arcsOf("((('a',1,1),('b',1,3)),(('c',1,1)),())")).toEqual(['0 b 3']);
});

it.each([
  ['le chat dort', /^in: line 7, column 1: this is not a lattice/],
  ['(le chat) dort', /column 1: this is not a lattice/],
  ["((('a',1,0),),)", /column 10: a jump of 0/],
  ["((('a',1,0.5),),)", /column 10: a jump of 0.5/],
  ["((('😀',1,3),),(('b',1,1),),)", /column 10: a jump of 3 goes past the end/],
  ["((('a',-0.7,1),),)", /column 8: .*negative.*not log-probabilities/],
  ["((('a',2.3,1),),)", /column 8: the score 2.3 is over 1/],
  ["((('a',0,5,1),),)", /column 10: the score 5 is over 1/],
  ["((('a',nan,1),),)", /column 8: expected a number, but found "n"/],
  ["((('a',1),),)", /column 3: an arc needs three parts/],
  ["(('a',1,1),)", /column 3: expected "\(" to open an arc/],
  ['(((a,1,1),),)', /column 4: expected a word in quotes/],
  ["((('l'eau',1,1),),)", /column 6: this quote ends the word too early/],
  [raw`((('a\xe',1,1),),)`, /column 6: \\x lacks a valid character code/],
  [raw`((('\U00110000',1,1),),)`, /column 5: \\U lacks/],
  ["((('a',1,1),),", /column 15: the lattice is cut short/],
  ["((('a", /column 4: this quote is never closed/],
  ['() ()', /column 4: text follows/],
  ["((('a',1,1),),(),)", /^in: line 7: no path leads/],
  ["((('a',0,1),),)", /every path .* score of 0.*not log-probabilities/],
])('refuses %s', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

it('refuses a line that is cut anywhere', () => {
  for (let end = 1; end < CHOICE.length; end++) expect(() => parse(CHOICE.slice(0, end))).toThrow(/cut short/);
});

it('takes long lines, and refuses deep nesting', () => {
  expect(parse(`(${"(('a',1,1),),".repeat(50_000)})`).arcs).toHaveLength(50_000);
  expect(parse(`((('${raw`\xe2\x82\xac`.repeat(50_000)}',1,1)))`).arcs[0].word).toBe('€'.repeat(50_000));
  expect(() => parse('('.repeat(100_000))).toThrow(DataError);
});

it('reads back any lattice, however it is spelled', () => {
  const hex = (code: number, digits: number) => code.toString(16).padStart(digits, '0');
  const spellings = [
    (word: string) => `'${word.replace(/['\\]/g, '\\$&')}'`,
    (word: string) => `"${word.replace(/["\\]/g, '\\$&')}"`,
    (word: string) => `'${[...Buffer.from(word)].map((byte) => `\\x${hex(byte, 2)}`).join('')}'`,
    (word: string) => `u'${word.replace(/./gs, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`)}'`,
  ];
  const arc = fc.record({
    word: fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })),
    probability: fc.double({ min: 1e-30, max: 1, noNaN: true }),
    jump: fc.integer({ min: 1, max: 4 }),
    spell: fc.constantFrom(...spellings),
  });
  const lattice = fc.array(fc.array(arc, { minLength: 1, maxLength: 4 }), { minLength: 1 });
  const property = fc.property(
    lattice,
    fc.constantFrom('', ' ', '\t'),
    fc.constantFrom('', ','),
    (nodes, gap, last) => {
      const tuple = (items: unknown[]) => `(${gap}${items.join(`${gap},${gap}`)}${last}${gap})`;
      // Each node's first arc goes to the next, so that there is no dead end.
      const placed = nodes.map((arcs, from) =>
        arcs.map((arc, at) => ({ ...arc, from, to: Math.min(nodes.length, from + (at === 0 ? 1 : arc.jump)) })),
      );
      const written = placed.map((arcs) =>
        arcs.map(({ spell, word, probability, from, to }) =>
          tuple([spell(word.replaceAll('&', '&amp;') || '*EPS*'), probability, to - from]),
        ),
      );
      expect(parse(tuple(written.map(tuple)))).toEqual({
        nodes: nodes.length + 1,
        arcs: placed
          .flat()
          .map(({ from, to, word, probability }) => ({ from, to, word, logProbability: Math.log(probability) })),
      });
    },
  );
  fc.assert(property, { seed: 2002 });
});
