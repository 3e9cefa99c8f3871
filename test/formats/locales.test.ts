// The samples here are model-written.
import { describe, expect, it } from 'vitest';
import { readPairBatches } from '../../src/corpus/pairs.js';
import { readAlternates } from '../../src/evaluation/alternates.js';
import { openPoDraft } from '../../src/formats/po/draft.js';
import { openXliffDraft } from '../../src/formats/xliff/draft.js';
import { readLines } from '../../src/platform/files/lines.js';
import { collect, recorder, streamOf } from '../corpus/reading.js';
import { drafted } from './drafting.js';

async function pairsOf(name: string, content: string | Buffer, to: string, reporter = recorder().reporter) {
  const pairs = await collect(readPairBatches({ files: [streamOf(content, 1 << 16, name)], from: 'en', to, reporter }));
  return pairs.map(({ source, target }) => [source, target]);
}

const po = (fields: string[], body = 'msgid "Tea"\nmsgstr "T"\n') =>
  `msgid ""\nmsgstr ""\n${fields.map((field) => `"${field}\\n"\n`).join('')}\n${body}`;
const xliff = (language: string, unit: string) =>
  `<xliff version="1.2"><file source-language="en" target-language="${language}"><body><trans-unit id="1">${unit}</trans-unit></body></file></xliff>`;
const tmx = (language: string) =>
  `<tmx><body><tu><tuv xml:lang="en"><seg>Tea</seg></tuv><tuv xml:lang="${language}"><seg>T</seg></tuv></tu></body></tmx>`;

describe('scripts and regions', () => {
  const files = (tag: string) =>
    Object.entries({
      'a.po': po([`Language: ${tag}`]),
      [`${tag}.po`]: po([]),
      [`${tag}/LC_MESSAGES/a.po`]: po([`Language: ${tag.slice(0, 2)}`]),
      'a.csv': `en,${tag}\nTea,T\n`,
      'a.tmx': tmx(tag),
      'a.xlf': xliff(tag, '<source>Tea</source><target>T</target>'),
    });

  it.each([
    ['zh_CN', 'zh'],
    ['zh_TW', 'zh-Hant'],
    ['zh-Hans', 'zh_CN'],
    ['sr@latin', 'sr-Latn'],
    ['sr-Latn-RS', 'sr@latin'],
    ['pt', 'pt_BR'],
    ['pt_BR', 'pt'],
  ])('reads %s as %s in every format', async (tag, asked) => {
    for (const [name, text] of files(tag)) expect(await pairsOf(name, text, asked), name).toEqual([['Tea', 'T']]);
  });

  it.each([
    ['zh_TW', 'zh_CN'],
    ['zh_TW', 'zh'],
    ['sr@latin', 'sr'],
    ['sr', 'sr@latin'],
    ['pt_PT', 'pt_BR'],
  ])('does not take %s for %s in any format', async (tag, asked) => {
    for (const [name, text] of files(tag)) await expect(pairsOf(name, text, asked), name).rejects.toThrow('--to');
  });

  it('reads a variety that a heading spells out', async () => {
    const table =
      'English (US),Chinese (Simplified),Chinese (Traditional),Portuguese (Portugal),Portuguese (Brazil)\nTea,a,b,c,d';
    for (const [to, cell] of Object.entries({ zh: 'a', zh_TW: 'b', 'pt-BR': 'd' })) {
      expect(await pairsOf('a.csv', table, to)).toEqual([['Tea', cell]]);
    }
  });

  it('drafts into no other variety', async () => {
    const options = { from: 'en', to: 'zh_CN' };
    await expect(openPoDraft(streamOf(po(['Language: zh_TW'])), options)).rejects.toThrow('into zh-TW');
    await expect(openXliffDraft(streamOf(xliff('zh-TW', '<source>Tea</source>')), options)).rejects.toThrow('to zh-TW');
  });

  it('writes pt_BR as pt-BR in XLIFF', async () => {
    const document = await openXliffDraft(streamOf(xliff('en', '<source>Tea</source>')), { from: 'en', to: 'pt_BR' });
    expect(Buffer.from(document.fill([drafted('Chá')]).bytes).toString()).toContain('target-language="pt-BR"');
  });
});

describe('PO headers', () => {
  it.each([
    ['sl', 4, 'n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0', '1', '0'],
    ['ar', 6, 'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5', '1', '4'],
    ['pl', 3, 'n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2', '0', '2'],
  ])('pairs the plural forms of %s', async (language, count, rule, singular, general) => {
    const forms = Array.from({ length: count }, (_, form) => `msgstr[${form}] "${form}"\n`).join('');
    const header = [`Language: ${language}`, `Plural-Forms: nplurals=${count}; plural=${rule};`];
    expect(await pairsOf('a.po', po(header, `msgid "cup"\nmsgid_plural "cups"\n${forms}`), language)).toEqual([
      ['cup', singular],
      ['cups', general],
    ]);
  });

  it.each(['C', 'POSIX', 'C.UTF-8'])('takes the source language %s for English', async (locale) => {
    expect(await pairsOf('a.po', po(['Language: fr', `X-Source-Language: ${locale}`]), 'fr')).toEqual([['Tea', 'T']]);
  });

  const inCharset = (charset: string, bytes: Buffer, before = '') => {
    const header = ['Language: fr', `Content-Type: text/plain; charset=${charset}`];
    return Buffer.concat([Buffer.from(before + po(header, 'msgid "Tea"\nmsgstr "')), bytes, Buffer.from('"')]);
  };

  // The bytes are those of glibc's iconv.
  it.each([
    ['CP949', '8c63b9e6', '똠방'],
    ['CP950', 'b35ca55c', '許功'],
    ['CP874', 'aad2', 'ชา'],
    ['ISO-8859-16', 'bafe', 'șț'],
    ['CP850', '82', 'é'],
    ['ISO-2022-JP', '1b244243631b2842', '茶'],
  ])('reads %s in PO, XML and text', async (charset, hex, text) => {
    const bytes = Buffer.from(hex, 'hex');
    expect(await pairsOf('a.po', inCharset(charset, bytes), 'fr')).toEqual([['Tea', text]]);
    const xml = `<?xml version="1.0" encoding="${charset}"?>${tmx('fr').replace('>T<', () => `>${bytes.toString('latin1')}<`)}`;
    expect(await pairsOf('a.tmx', Buffer.from(xml, 'latin1'), 'fr')).toEqual([['Tea', text]]);
    expect(await readLines(streamOf(bytes, 1), { encoding: charset })).toEqual([text]);
  });

  it.each(['base64', 'hex', 'utf-7'])('takes %s for no encoding of text', async (encoding) => {
    await expect(readLines(streamOf('a'), { encoding })).rejects.toThrow('unknown encoding');
  });

  it('reads UTF-8 under a stale charset, however late it shows', async () => {
    const bytes = Buffer.from(`${'a'.repeat(100_000)}thé`);
    expect(await pairsOf('a.po', inCharset('ISO-8859-1', bytes), 'fr')).toEqual([['Tea', bytes.toString()]]);
  });

  it('finds the header after 100,000 blank lines', async () => {
    const file = inCharset('ISO-8859-16', Buffer.from([0xba]), '\n'.repeat(100_000));
    expect(await pairsOf('a.po', file, 'fr')).toEqual([['Tea', 'ș']]);
  });
});

describe('tables', () => {
  it('skips fuzzy rows, and says so', async () => {
    const { reporter, infos } = recorder();
    const table = 'source,target,Fuzzy\nTea,Thé,False\nMilk,Thé,True\nSalt,Thé,1\nRice,Riz,\n';
    expect((await pairsOf('a.csv', table, 'fr', reporter)).join(' ')).toBe('Tea,Thé Rice,Riz');
    expect(infos).toContain('a.csv: rows skipped: 2 fuzzy');
  });

  it('trims cells', async () => {
    expect(await pairsOf('a.csv', 'fr, en\nThé , Tea\nOui, "Yes, do"\nfr,en\n', 'fr')).toEqual([
      ['Tea', 'Thé'],
      ['Yes, do', 'Oui'],
    ]);
  });

  it('names the limit that a cell passes', async () => {
    const table = `en,fr\nTea,Thé\nMilk,"${'lait\n'.repeat(1001)}"\n`;
    await expect(pairsOf('a.csv', table, 'fr')).rejects.toThrow(/line 3 .* 1,000 lines/);
  });

  it.each([
    'Accepted in 2024\n\nline,alternate\n2,"Tea, please"\n',
    'Accepted,March\nline,alternate\n2,"Tea, please"\n',
    'alternate,line\n"Tea, please",2\n',
    'id;Line;source;Alternate\n7;2,0;Du thé;Tea, please\n',
    'Tea, please\t2\n',
    '2.0\t Tea, please\n',
  ])('reads the alternates in %j', async (table) => {
    expect(await readAlternates(streamOf(table), 2)).toEqual([[], ['Tea, please']]);
  });

  it.each(['', 'line,alternate\n', 'line,alternate\n1,\n'])('warns that %j lists no alternate', async (table) => {
    const { reporter, warnings } = recorder();
    await readAlternates(streamOf(table), 1, { reporter });
    expect(warnings).toEqual(['in: lists no translation']);
  });

  it('names a bad cell among alternates', async () => {
    await expect(readAlternates(streamOf('alternate,line\nTea,2.5\n'), 3)).rejects.toThrow(
      /line 2: .*column 2 has "2.5"/,
    );
  });
});

describe('XLIFF', () => {
  it.each([
    ['en', ''],
    ['en', '<target>Tea</target>'],
    ['fr', '<target state="new">Tea</target>'],
  ])('says that nothing is translated yet into %s with %j', async (language, target) => {
    const file = xliff(language, `<source>Tea</source>${target}`);
    await expect(pairsOf('a.xlf', file, 'fr')).rejects.toThrow('nothing is translated yet');
  });

  it.each([
    ['tea<ex id="1"/> is', 'thé <x1/> est', 'thé<ex id="1"/> est'],
    ['hot <bx id="1"/>tea', 'thé <x1/> chaud', 'thé <bx id="1"/>chaud'],
    ['hot <bx id="1"/>tea', 'thé<x1/> chaud', 'thé <bx id="1"/>chaud'],
    ['tea<ex id="1"/> is<ex id="2"/> hot', 'thé <x1/> <x2/> chaud', 'thé<ex id="1"/> <ex id="2"/>chaud'],
    ['tea<ex id="1"/> cools.', 'le thé <x1/>.', 'le thé<ex id="1"/>.'],
    ['a <bx id="1"/> b', 'c <x1/> d', 'c <bx id="1"/> d'],
    ['tea<x id="1"/> is', 'thé <x1/> est', 'thé <x id="1"/> est'],
  ])('adds no space around the lone codes of %s', async (source, draft, expected) => {
    const document = await openXliffDraft(streamOf(xliff('fr', `<source>${source}</source>`)), {
      from: 'en',
      to: 'fr',
    });
    expect(Buffer.from(document.fill([drafted(draft)]).bytes).toString()).toContain(`>${expected}</target>`);
  });
});
