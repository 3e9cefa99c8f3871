import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FIRST_WORD, UNKNOWN, Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import {
  allocateTable,
  decimal,
  decodeRows,
  encodeRows,
  integer,
  type Layout,
  word,
} from '../../../src/platform/store/table.js';

function decode<L extends Layout>(bytes: Buffer, layout: L, rows: number) {
  const table = allocateTable(layout, rows);
  decodeRows(bytes, layout, table, 0, rows);
  return table;
}

function expectWordsToSurvive(words: string[]) {
  const layout = { word: word(new Vocabulary(words)) };
  const ids = [UNKNOWN, ...words.map((_, at) => FIRST_WORD + at)];
  const bytes = encodeRows(layout, { word: ids }, 0, ids.length);
  expect(JSON.parse(bytes.toString())).toEqual({ columns: ['word'], rows: [null, ...words].map((cell) => [cell]) });
  expect([...decode(bytes, layout, ids.length).word]).toEqual(ids);
}

it('keeps awkward words, in plain JSON', () => {
  expectWordsToSurvive([
    'null',
    '__proto__',
    'constructor',
    '<unk>',
    '"',
    '\\',
    '\\"',
    '],[',
    '\n',
    '\u2028',
    '\ud800',
    '😀',
    '語'.repeat(5000),
  ]);
});

it('keeps any words', () => {
  fc.assert(fc.property(fc.uniqueArray(fc.string({ unit: 'binary', minLength: 1 })), expectWordsToSurvive), {
    seed: 1,
  });
});

it('keeps integers exactly, and decimals to their digits', () => {
  const layout = { count: integer(), weight: decimal(4) };
  const rows = fc.array(fc.tuple(fc.nat(2 ** 31 - 1), fc.double({ min: -100, max: 100, noNaN: true })));
  const property = fc.property(rows, (cells) => {
    const values = { count: cells.map(([count]) => count), weight: cells.map(([, weight]) => weight) };
    const bytes = encodeRows(layout, values, 0, cells.length);
    const rounded = cells.map(([count, weight]) => [count, Math.round(weight * 1e4) / 1e4 + 0]);
    const table = decode(bytes, layout, cells.length);
    expect(JSON.parse(bytes.toString()).rows).toEqual(rounded);
    expect([...table.count]).toEqual(values.count);
    expect([...table.weight]).toEqual(rounded.map(([, weight]) => Math.fround(weight)));
  });
  fc.assert(property, { seed: 1 });
});

it.each([Number.NaN, Number.NEGATIVE_INFINITY, 1e9])('refuses to write %d', (value) => {
  expect(() => encodeRows({ weight: decimal(4) }, { weight: [value] }, 0, 1)).toThrow('does not fit');
});

it.each([
  ['"count"', '"other"', /line 1: not the expected columns/],
  ['"b"', '"c"', /line 3: .*"word"/],
  ['2]', '10]', /line 3: .*"count"/],
  ['2]', '-2]', /line 3: .*"count"/],
  ['2]', '2.5]', /line 3: .*"count"/],
  ['1]', '1,1]', /line 2: too many cells/],
  [',\n["b",2]', '', /line 3/],
  ['2]', '2],\n["a",3]', /more rows/],
])('refuses %j changed to %j', (before, after, message) => {
  const layout = { word: word(new Vocabulary(['a', 'b'])), count: integer(10) };
  const text = encodeRows(layout, { word: [FIRST_WORD, FIRST_WORD + 1], count: [1, 2] }, 0, 2).toString();
  expect(() => decode(Buffer.from(text.replace(before, after)), layout, 2)).toThrow(message);
});
