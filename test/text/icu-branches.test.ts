import { expect, it } from 'vitest';
import { missingBranches, pluralOfPair, withBranchesOf } from '../../src/text/plurals/icu-branches.js';

const FILES = 'Has {n, plural, =0{no files} one{one file} other{# files}} now';

it.each([
  ['de', FILES],
  ['ru', 'Has {n, plural, =0{no files} one{# file} few{# files} many{# files} other{# files}} now'],
  ['ja', 'Has {n, plural, =0{no files} other{# files}} now'],
])('gives a message the branches of %s, and then none is missing', (language, expected) => {
  expect(withBranchesOf(language, FILES)).toBe(expected);
  expect(missingBranches(expected, language)).toEqual([]);
});

it('reaches a plural inside a select', () => {
  const text = '{g, select, f {{n, plural, offset:1 one {# a} other {# b}}} other {c}}';
  expect(missingBranches(text, 'pl')).toEqual(['few', 'many']);
  expect(withBranchesOf('pl', text)).toBe(
    '{g, select, f {{n, plural, offset:1 one {# a} few {# b} many {# b} other {# b}}} other {c}}',
  );
});

it("takes a pair's branches for the forms of an entry", () => {
  const target = '{n, plural, one {# файл} few {# файла} many {# файлов} other {# файла}}';
  expect(pluralOfPair({ source: FILES, target }, 'ru')).toEqual({
    singular: 'one file',
    plural: '%d files',
    forms: ['%d файл', '%d файла', '%d файлов'],
  });
});
