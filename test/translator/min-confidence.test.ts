import { describe, expect, it } from 'vitest';
import { draftFormatOf } from '../../src/formats/draft-formats.js';
import { inputOf } from '../../src/platform/files/bytes.js';
import { pretranslate } from '../../src/translator/pretranslate.js';
import { recorder } from '../corpus/reading.js';
import { drafted } from '../formats/drafting.js';

const translator = {
  languages: { source: 'en', target: 'fr' },
  async *translateAll(messages) {
    for (const { text } of messages) {
      yield [drafted({ text: text.replace(/good|poor/g, 'bon'), confidence: text.includes('poor') ? 0.299 : 0.57 })];
    }
  },
};

async function draft(name: string, content: string, minConfidence?: number) {
  const { reporter, infos } = recorder();
  const bytes = await pretranslate(inputOf(name, Buffer.from(content)), translator, { reporter, minConfidence });
  const input = inputOf(name, bytes);
  const strings = await draftFormatOf(input).readStrings?.(input, {});
  const read = strings?.map(({ translation, confidence }) => [translation, confidence]);
  return { text: Buffer.from(bytes).toString(), read, summary: infos.at(-1) };
}

const version1 = (body: string, target = 'fr') =>
  `<xliff version="1.2"><file source-language="en" target-language="${target}"><body>${body}</body></file></xliff>`;
const unit = (source: string, rest = '') => `<trans-unit><source>${source}</source>${rest}</trans-unit>`;
const version2 = (...sources: string[]) =>
  `<xliff srcLang="en" trgLang="fr"><file><unit>${sources.map((text) => `<segment><source>${text}</source></segment>`).join('')}</unit></file></xliff>`;
const EMPTY = ['', undefined];

describe.each([
  ['a.po', 'msgid "good"\nmsgstr ""\n\nmsgid "poor"\nmsgstr ""\n'],
  ['1.xlf', version1(unit('good') + unit('poor'))],
  ['2.xlf', version2('good', 'poor')],
])('the confidence in %s', (name, file) => {
  it('is written rounded down, and read back', async () => {
    expect((await draft(name, file)).read).toEqual([
      ['bon', 0.57],
      ['bon', 0.29],
    ]);
  });

  it('leaves a weaker entry for a later run', async () => {
    const { text, read, summary } = await draft(name, file, 0.57);
    expect(read).toEqual([['bon', 0.57], EMPTY]);
    expect(summary).toMatch(/translated 1 segment.*; left 1 empty for low confidence$/);
    expect((await draft(name, text)).text).toBe((await draft(name, file)).text);
    expect(await draft(name, file, 1)).toMatchObject({ text: file, summary: expect.stringContaining('left 2 empty') });
  });

  it('goes once the entry is reviewed', async () => {
    const { text } = await draft(name, file);
    const reviewed = text.replaceAll('#, fuzzy\n', '').replace(/ state="[^"]*"/g, ' state="final"');
    expect((await draft(name, reviewed)).text).not.toContain('confidence');
  });

  it('goes with every other mark from an emptied draft that is now too weak', async () => {
    const emptied = (await draft(name, file)).text.replaceAll('bon', '');
    expect((await draft(name, emptied, 1)).text).not.toMatch(/smt|fuzzy|review|suggestion|"translated"|<notes/);
  });
});

it.each([
  ['a.po', 'msgid "good"\nmsgid_plural "poor"\nmsgstr[0] ""\nmsgstr[1] ""\n'],
  ['a.xlf', version1(`<group restype="x-gettext-plurals">${unit('good')}${unit('poor')}</group>`)],
])('judges plural forms together in %s', async (name, file) => {
  expect((await draft(name, file)).read).toEqual([
    ['bon', 0.29],
    ['bon', 0.29],
  ]);
  expect((await draft(name, file, 0.5)).text).toBe(file);
});

it("does not let a template's copy pass for a translation", async () => {
  const file = version1(unit('good', '<target>good</target>') + unit('poor', '<target>poor</target>'), 'en');
  expect((await draft('a.xlf', file, 0.5)).read).toEqual([['bon', 0.57], EMPTY]);
});

it('leaves one segment of a Trados unit, without its old status', async () => {
  const segments = (...texts: string[]) =>
    texts.map((text, at) => `<mrk mtype="seg" mid="${at}">${text}</mrk>`).join('');
  const statuses = '<sdl:seg-defs><sdl:seg id="0"/><sdl:seg id="1" conf="Draft" origin="mt"/></sdl:seg-defs>';
  const rest = `<seg-source>${segments('good', 'poor')}</seg-source><target>${segments('', '')}</target>${statuses}`;
  const { text, read } = await draft('a.sdlxliff', version1(unit('', rest)), 0.5);
  expect(read).toEqual([['bon', 0.57], EMPTY]);
  expect(text).toContain('<sdl:seg id="0" conf="Draft" origin="mt"/><sdl:seg id="1"/>');
});

it.each([
  ['a.html', '<p>good</p><p>poor <b>one</b></p>'],
  ['a.md', '# good\n\npoor *one*\n'],
  ['a.json', '{"a": "good", "b": "poor"}'],
  ['a.srt', '1\n00:00:01,000 --> 00:00:02,000\ngood\n\n2\n00:00:03,000 --> 00:00:04,000\npoor\n'],
])('keeps the source text of a weaker passage in %s', async (name, file) => {
  const { text, summary } = await draft(name, file, 0.5);
  expect(text).toBe(file.replace('good', 'bon'));
  expect(summary).toMatch(/translated 1 segment.*; left 1 untranslated for low confidence$/);
});

it.each([-1, 60, Number.NaN, '0.5'])('refuses a minimum of %j', async (minimum) => {
  await expect(draft('a.json', '{}', minimum)).rejects.toThrow('minConfidence: must be a number from 0 to 1');
});
