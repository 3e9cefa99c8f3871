import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { AWKWARD, filled, open, SAMPLES } from './samples.js';

const shout = (text) => text.replace(/(?<![%<{/\w])[A-Za-z][a-z']+\b(?![>}])/g, (word) => word.toUpperCase());
const text = async (...args) => (await filled(...args)).toString();
const NAMES = Object.keys(SAMPLES);
const KEYED = NAMES.filter((name) => !name.endsWith('.xcstrings'));

async function translationsOf(name, source, bytes, to = 'de') {
  const isCatalog = name.endsWith('.xcstrings');
  const { details } = await open(name, isCatalog ? bytes : source, {
    to,
    entries: 'all',
    existing: isCatalog ? undefined : bytes,
  });
  return details.map(({ translation }) => translation);
}

describe.each(NAMES)('%s', (name) => {
  it('comes back byte for byte if nothing is drafted', async () => {
    for (const content of [SAMPLES[name], `\ufeff${SAMPLES[name].replaceAll('\n', '\r\n')}`]) {
      const { messages, fill } = await open(name, content, { to: 'en' });
      expect(Buffer.from(fill(messages.map(() => undefined)).bytes).toString()).toBe(content);
    }
  });

  it('gives back any text that is written into it', async () => {
    const texts = fc
      .array(fc.constantFrom(...AWKWARD, ' ', '\n'), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join(''))
      .filter((own) => own.trim() !== '');
    await fc.assert(
      fc.asyncProperty(texts, fc.constantFrom('de', 'ru', 'ja', 'ar'), async (own, to) => {
        const found = await translationsOf(
          name,
          SAMPLES[name],
          await filled(name, SAMPLES[name], () => own, { to }),
          to,
        );
        expect(new Set(found)).toEqual(new Set([own]));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe.each(KEYED)("%s, into a locale's own file", (name) => {
  const EMPTY = {
    json: '{}',
    arb: '{\n}\n',
    yml: 'de:\n',
    xml: '<resources/>\n',
    strings: '/* Header */',
    properties: '# Header',
  };

  it('adds every key to an empty one, and then has nothing to add', async () => {
    const bytes = await filled(name, SAMPLES[name], shout, { existing: EMPTY[name.split('.')[1]] });
    const { messages } = await open(name, SAMPLES[name], { entries: 'all' });
    expect(await translationsOf(name, SAMPLES[name], bytes)).toEqual(messages.map(({ text: own }) => shout(own)));
    expect((await filled(name, SAMPLES[name], () => 'other', { existing: bytes })).toString()).toBe(bytes.toString());
  });
});

it('keeps the translations that are there, and puts a new key after its neighbour', async () => {
  const source = '{\n  "a": "One",\n  "b": { "c": "Two", "d": "Three" },\n  "e": { "f": "Four" },\n  "g": "Five"\n}';
  const existing = '{\n\t"g": "",\n\t"a": "Eins",\n\t"old": "Alt",\n\t"b": {\n\t\t"c": "Zwei"\n\t}\n}\n';
  expect(await text('en.json', source, shout, { existing })).toBe(
    '{\n\t"g": "FIVE",\n\t"a": "Eins",\n\t"old": "Alt",\n\t"b": {\n\t\t"c": "Zwei",\n\t\t"d": "THREE"\n\t},\n\t"e": {\n\t\t"f": "FOUR"\n\t}\n}\n',
  );
});

describe('plural forms', () => {
  const named = (own, _, { plural }) => (plural ? `${own}/${plural.form}` : own);
  const source = '{"n_one": "One file", "n_other": "{{count}} files", "kind_other": "Other"}';

  it.each([
    ['de', { n_one: 'One file/0', n_other: '{{count}} files/1' }],
    [
      'ru',
      {
        n_one: '{{count}} file/0',
        n_few: '{{count}} files/1',
        n_many: '{{count}} files/2',
        n_other: '{{count}} files/1',
      },
    ],
    ['ja', { n_other: '{{count}} files/0' }],
  ])('are those of %s', async (to, forms) => {
    expect(JSON.parse(await text('en.json', source, named, { to }))).toEqual({ ...forms, kind_other: 'Other' });
  });

  it("are added beside a person's, unless only fractions or millions take them", async () => {
    const existing = '{"n_one": "a", "n_other": "b", "kind_other": "c"}';
    expect(await text('en.json', source, () => 'x', { to: 'fr', existing })).toBe(existing);
    expect(await text('en.json', source, () => 'x', { to: 'ru', existing })).toBe(
      '{"n_one": "a", "n_few": "x", "n_many": "x", "n_other": "b", "kind_other": "c"}',
    );
  });

  it('are six for Arabic on Android, and in a string catalog wait for review', async () => {
    expect((await text('strings.xml', undefined, named, { to: 'ar' })).match(/(?<=quantity=")\w+/g).sort()).toEqual([
      'few',
      'many',
      'one',
      'other',
      'two',
      'zero',
    ]);
    const { strings } = JSON.parse(await text('Localizable.xcstrings', undefined, shout, { to: 'ru' }));
    expect(strings.Open).toEqual({
      comment: 'A button',
      localizations: { ru: { stringUnit: { state: 'needs_review', value: 'OPEN' } } },
    });
    expect(strings.Brand).toEqual({ shouldTranslate: false });
    expect(Object.keys(strings['%lld files'].localizations.ru.variations.plural)).toEqual([
      'one',
      'few',
      'many',
      'other',
    ]);
  });
});

it('changes only the texts and the language of ARB', async () => {
  expect(await text('app_en.arb', undefined, shout, { to: 'pt-BR' })).toBe(
    SAMPLES['app_en.arb'].replace('"en"', '"pt_BR"').replace('"Open"', '"OPEN"').replace('"Close"', '"CLOSE"'),
  );
});

it("keeps YAML's anchors, comments, styles and symbols, under the target's root key", async () => {
  expect(await text('en.yml', undefined, shout, { to: 'no' })).toBe(
    '"no":\n  # The menu\n  menu: &menu\n    open: OPEN # a verb\n    help: |\n      FIRST LINE\n      SECOND LINE\n  other: *menu\n  files:\n    one: \'ONE FILE\'\n    other: "%{count} FILES"\n  order: [:day, "MONTH"]\n',
  );
  for (const own of AWKWARD)
    expect(parse(await text('en.yml', 'a: b\n', () => own), { version: '1.1' })).toEqual({ a: own });
});

it("reads Android's escapes and markup, and leaves what is not to be translated", async () => {
  const { messages, details } = await open('strings.xml');
  expect(messages.map(({ text: own }) => own)).toEqual([
    "Don't <b>open</b>",
    '%1$s left',
    '%d file',
    '%d files',
    'Monday',
    'Tuesday',
  ]);
  expect(details[0].notes).toEqual(['A button']);
  const written = await text('strings.xml', undefined, (own) => own.replace('left', "l'an & <i"));
  expect(written).toBe(SAMPLES['strings.xml'].replace('> left', "> l\\'an &amp; &lt;i"));
});

it('writes a file in the encoding and with the escapes that it has', async () => {
  const wide = (own) => Buffer.from(`\ufeff"a" = "${own}";\n`, 'utf16le');
  expect(await filled('a.strings', wide('One'), () => 'Один')).toEqual(wide('Один'));
  expect(await text('a.properties', 'a=One\n', () => 'é')).toBe('a=\\u00e9\n');
  expect(await filled('a.properties', Buffer.from('a=Café crème\n', 'latin1'), () => 'ü д')).toEqual(
    Buffer.from('a=ü \\u0434\n', 'latin1'),
  );
});

it.each([
  ['a.yml', 'a: b\n c: d\n', /a.yml: line \d is not valid YAML/],
  ['a.yml', 'fr:\n  a: b\n', /a.yml: says that it is in fr, not in en/],
  ['a.strings', '"a" = "b";\n"c" = "d"\n"e" = "f";', /a.strings: line 2 lacks ";"/],
  ['a.xml', '<root><data/></root>', /a.xml: line 1: this is not Android's strings.xml/],
  ['a.xcstrings', '{}', /no "sourceLanguage"/],
])('refuses a faulty %s', async (name, content, message) => {
  await expect(open(name, content)).rejects.toThrow(message);
});
