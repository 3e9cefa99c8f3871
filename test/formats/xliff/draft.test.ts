import { expect, it } from 'vitest';
import type { Marks } from '../../../src/formats/draft-marks.js';
import { openXliffDraft } from '../../../src/formats/xliff/draft.js';
import { readXliffPairs } from '../../../src/formats/xliff/pairs.js';
import { readXliffStrings } from '../../../src/formats/xliff/strings.js';
import type { Draft } from '../../../src/text/message/message.js';
import { collect, streamOf } from '../../corpus/reading.js';
import { drafted } from '../drafting.js';

const LANGUAGES = { from: 'fr', to: 'en' };
const MARKS = 'state="needs-review-translation" state-qualifier="mt-suggestion"';
const version1 = (body: string) =>
  `<xliff version='1.2'>\r\n<file source-language="fr-CA" target-language="EN"><body>${body}</body></file></xliff>`;
const unit = (content: string, attributes = '') => version1(`<trans-unit${attributes}>${content}</trans-unit>`);
const withoutConfidence = (draft: string | Partial<Draft>) => ({ ...drafted(draft), confidence: undefined });
const open = async (content: string | Uint8Array) => {
  const { messages, fill } = await openXliffDraft(streamOf(content), LANGUAGES);
  return {
    sources: messages.map(({ text }) => text),
    fill: (drafts: (string | Partial<Draft>)[]) => fill(drafts.map(withoutConfidence)).bytes,
  };
};
const fill = async (content: string, ...translations: (string | Partial<Draft>)[]) => {
  const draft = await open(content);
  expect(draft.sources).toHaveLength(translations.length);
  return Buffer.from(draft.fill(translations)).toString();
};

it.each(['', '\r\n <target/>', '\r\n <target state="new"> </target>'])('fills the target %j', async (target) => {
  expect(await fill(unit(`\r\n <source>R&amp;D</source>${target}<note>é</note>`), 'R&D <')).toBe(
    unit(`\r\n <source>R&amp;D</source>\r\n <target ${MARKS}>R&amp;D &lt;</target><note>é</note>`),
  );
});

it.each([
  unit('<source>un</source><target>one</target>'),
  unit('<source>un</source>', ' translate="no"'),
  unit('<source>un</source>', ' mq:locked="locked"'),
])('leaves %j alone', async (file) => {
  expect(await fill(file)).toBe(file);
});

it('stands in for inline markup, and stays well-formed whatever comes back', async () => {
  const [bold, plain] = ['<bpt id="1">&lt;b></bpt>', '<ept id="1">&lt;/b></ept>'];
  const file = unit(`<source>${bold}chat${plain} <g id="2">noir</g><x id="3"/> &lt;g1></source>`);
  expect((await open(file)).sources).toEqual(['<g1>chat</g1> <g2>noir</g2><x3/> <x4/>']);
  expect(await fill(file, '<g2>black</g2> <g1>cat</g1><x3/> <x4/>')).toContain(
    `><g id="2">black</g> ${bold}cat${plain}<x id="3"/> &lt;g1&gt;</target>`,
  );
  expect(await fill(file, '</g2>cat')).toContain(`>cat${bold}${plain}<g id="2"></g><x id="3"/>&lt;g1&gt;</target>`);
});

it('keeps significant line breaks', async () => {
  const file = unit('<source>un\ndeux </source>', ' xml:space="preserve"');
  expect((await open(file)).sources).toEqual(['un\ndeux']);
  expect(await fill(file, 'one\ntwo')).toContain('>one\r\ntwo </target>');
});

it('fills segment by segment, except the locked ones', async () => {
  const marks = (...texts: string[]) => texts.map((text, at) => `<mrk mtype="seg" mid="${at}">${text}</mrk>`).join(' ');
  const file = (target: string, status = '') =>
    unit(
      `<source/><seg-source>${marks('Un', 'Deux', 'Trois')}</seg-source>${target}` +
        `<sdl:seg-defs><sdl:seg id="1"${status}/><sdl:seg id="2" locked="true"/></sdl:seg-defs>`,
    );
  const filled = file(`<target ${MARKS}>${marks('One', 'Two', '')}</target>`, ' conf="Draft" origin="mt"');
  expect(await fill(file(`<target>${marks('One', '', '')}</target>`), 'Two')).toBe(filled);
  expect(await fill(file(''), 'One', 'Two')).toBe(filled);
});

it('fills 2.0, and its drafts are not read as a corpus', async () => {
  const filled = await fill(
    '<xliff srcLang="fr"><file><unit><segment state="initial"><source>un</source></segment></unit></file></xliff>',
    'one',
  );
  expect(filled).toBe(
    '<xliff srcLang="fr" trgLang="en"><file><unit><segment state="initial" subState="smt:needs-review">' +
      '<source>un</source><target>one</target></segment></unit></file></xliff>',
  );
  await expect(collect(readXliffPairs(streamOf(filled), LANGUAGES))).rejects.toThrow('unreviewed machine translation');
});

it.each([
  ['café', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['café', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['café', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['caf&#233;', (text: string) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1')],
])('keeps the encoding (%#)', async (written, encode) => {
  const draft = await open(encode(unit('<source>été</source>')));
  expect(draft.sources).toEqual(['été']);
  expect(draft.fill(['café'])).toEqual(encode(unit(`<source>été</source><target ${MARKS}>${written}</target>`)));
});

const version2 = (content: string) => `<xliff srcLang="fr" trgLang="en"><file><unit>${content}</unit></file></xliff>`;
const segment = (source: string) => version2(`<segment><source>${source}</source></segment>`);

it("takes Angular's placeholders for pairs", async () => {
  const [start, close] = ['<x id="START_LINK_1"/>', '<x id="CLOSE_LINK"/>'];
  const file = unit(`<source>chat ${start}noir${close}</source>`);
  expect((await open(file)).sources).toEqual(['chat <g1>noir</g1>']);
  expect(await fill(file, '<g1>black</g1> cat')).toContain(`>${start}black${close} cat</target>`);
});

it.each([
  ['Voir <sm id="m" translate="no"/>Le Monde<em startRef="m"/>.', 'Voir <x1/>.'],
  ['Un<ph id="1" type="fmt" subType="xlf:lb"/>deux', 'Un\n<x1/>\ndeux'],
  ['<![CDATA[ Nom : ]]>', 'Nom :'],
])('asks only for the words of %j, and restores the rest', async (source, asked) => {
  expect((await open(segment(source))).sources).toEqual([asked]);
  expect(await fill(segment(source), asked)).toContain(`<target>${source.replace(/<!\[CDATA\[|]]>/g, '')}</target>`);
});

it('takes a line break of 1.2 for one', async () => {
  const content = 'Un<x id="1" ctype="lb"/>deux';
  const file = unit(`<source>${content}</source>`);
  const { sources } = await open(file);
  expect(sources).toEqual(['Un\n<x1/>\ndeux']);
  expect(await fill(file, sources[0])).toContain(`>${content}</target>`);
});

it('keeps the order of codes that may not be reordered, with their words', async () => {
  const [first, second] = ['<pc id="1" canReorder="firstNo">', '<pc id="2" canReorder="no">'];
  const filled = await fill(segment(`${first}chat</pc> ${second}noir</pc>`), '<g2>black</g2> <g1>cat</g1>');
  expect(filled).toContain(`<target>${first}cat</pc> ${second}black</pc></target>`);
  expect(filled).toContain('warning: placeholder: ');
});

it.each([
  unit('<source>un</source><target state="new">un</target>'),
  unit('<source>un</source><target state="needs-translation">un</target>'),
  version2('<segment state="initial"><source>un</source><target>un</target></segment>'),
  unit('<source>un</source><target>un</target>').replace('"EN"', '"fr-CA"'),
])('fills a copy of the source, which a corpus skips: %s', async (file) => {
  expect(await fill(file, 'one')).toMatch(/(target-language|trgLang)="en".*>one<\/target>/i);
  await expect(collect(readXliffPairs(streamOf(file), LANGUAGES))).rejects.toThrow();
});

it.each([
  [unit('<source>un</source>'), 'state="needs-review-translation"', 'state="final"'],
  [segment('un'), 'state="initial"', 'state="final"'],
])('marks the origin and warnings in %s until the draft is reviewed or redrafted', async (file, state, reviewed) => {
  const marks: Marks = { origin: 'memory', warnings: [{ kind: 'term', message: '<b> is missing' }] };
  const filled = await fill(file, { text: 'one', ...marks });
  expect(await readXliffStrings(streamOf(filled), {})).toMatchObject([{ ...marks, isFinished: false }]);
  expect(await fill(filled)).toBe(filled);
  expect(await fill(filled.replace(state, reviewed))).not.toContain('<note');
  expect(await fill(filled.replace('>one<', '><'), 'a')).toBe(await fill(file, 'a'));
});

it("refuses languages other than the model's", async () => {
  await expect(openXliffDraft(streamOf(unit('<source>un</source>')), { from: 'en', to: 'fr' })).rejects.toThrow(
    'runs from fr-CA to EN, but the model translates from en to fr',
  );
});

it('still knows the drafts that earlier releases marked as translated', async () => {
  const filled = (await fill(segment('un'), 'one')).replace('state="initial"', 'state="translated"');
  expect(await readXliffStrings(streamOf(filled), {})).toMatchObject([{ origin: 'engine', isFinished: false }]);
});
