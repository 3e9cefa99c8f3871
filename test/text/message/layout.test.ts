import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cutMessage } from '../../../src/text/message/layout.js';
import type { Message } from '../../../src/text/message/message.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';

function rewrite(message: Message, translate: (segment: string) => string) {
  const { segments, assemble } = cutMessage(message, tokenizerFor('en'));
  return assemble(segments.map(translate));
}
const bracket = (segment: string) => `[${segment}]`;

it.each([
  ['    The door. ', '    [The door.] '],
  ['## The house', '## [The house]'],
  ['> - [x] Done', '> - [x] [Done]'],
  [String.raw`One.\n\n  - Two\tthree\n`, String.raw`[One.]\n\n  - [Two]\t[three]\n`],
  [
    '{n, plural, offset:1 =0 {none} one {# book} other { # books}}',
    '[{n, plural, offset:1 =0 {[none]} one {[# book]} other { [# books]}}]',
  ],
  [
    'I see {g, select, m {him} other {{n, plural, one {it} other {them}}}}.',
    '[I see {g, select, m {[him]} other {[{n, plural, one {[it]} other {[them]}}]}}.]',
  ],
  ['{n, plural, one {# book} other {# books}', '{n, plural, one {# book} other {# books}'],
])('translates the texts of %s alone', (text, expected) => expect(rewrite({ text }, bracket)).toBe(expected));

it('keeps lines and columns only in a message whose layout counts', () => {
  const text = '  -f   do it\nor  not\n';
  expect(rewrite({ text, keepsLayout: true }, bracket)).toBe('  [-f]   [do it]\n[or]  [not]\n');
  expect(rewrite({ text: 'do it\nor not' }, bracket)).toBe('[do it or not]');
});

it.each([
  [{ text: 'The water in {0}', format: 'java' }, "L''eau de {0}"],
  [{ text: 'The water in {0}' }, "L'eau de {0}"],
  [{ text: String.raw`The water isn\'t {0}` }, String.raw`L\'eau de {0}`],
  [{ text: 'The water isn&apos;t {0}' }, 'L&apos;eau de {0}'],
])('writes an apostrophe as %o needs it', (message, expected) => {
  expect(rewrite(message, () => "L'eau de {0}")).toBe(expected);
});

it('keeps an apostrophe from quoting the braces of an ICU message', () => {
  const text = '{n, plural, other {water of {who}}}';
  expect(rewrite({ text }, (segment) => segment.replace('water of ', "l'eau d'"))).toBe(
    "{n, plural, other {l'eau d''{who}}}",
  );
});

it("translates the branches of Java's choice", () => {
  const text = '{0,choice,0#no files|1<{0} files}';
  expect(rewrite({ text, format: 'java' }, bracket)).toBe('[{0,choice,0#[no files]|1<[{0} files]}]');
});

it('numbers the arguments that moved, where the format allows it', () => {
  const swap = (segment: string) => segment.split(' ').reverse().join(' ');
  expect(rewrite({ text: '%s has %d', format: 'c' }, swap)).toBe('%2$d has %1$s');
  expect(rewrite({ text: '%s has %d', format: 'c' }, bracket)).toBe('[%s has %d]');
  expect(cutMessage({ text: '%s has %d', format: 'python' }, tokenizerFor('en')).segments).toEqual(['%s has %d']);
});

it('hides the codes that only the format reveals', () => {
  const shout = (segment: string) =>
    segment.replace(/<.*?>|\w/g, (text) => (text.length > 1 ? text : text.toUpperCase()));
  expect(rewrite({ text: 'is % d or 1%s', format: 'python' }, shout)).toBe('IS % d OR 1%s');
  expect(rewrite({ text: '50% of it', format: 'none' }, shout)).toBe('50% OF IT');
});

it('gives back any message whose segments are unchanged', () => {
  const pieces = [
    'a',
    'Word',
    ' ',
    '  ',
    '\n',
    '\t',
    '\\n',
    '- ',
    '# ',
    '%s',
    '%d',
    '% d',
    '{',
    '}',
    '{n, plural, other {',
    '#',
    '<b>',
  ];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12, size: 'max' });
  const property = fc.property(texts, fc.constantFrom(undefined, 'c', 'qt'), (text, format) => {
    expect(rewrite({ text, format, keepsLayout: true }, (segment) => segment)).toBe(text);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});
