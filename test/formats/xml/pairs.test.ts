import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTmxPairs } from '../../../src/formats/tmx/pairs.js';
import { readXliffPairs } from '../../../src/formats/xliff/pairs.js';
import { escapeXml } from '../../../src/formats/xml/escape.js';
import { collect, recorder, streamOf } from '../../corpus/reading.js';

const reader =
  (read: typeof readTmxPairs) =>
  async (content: string | Uint8Array, from = 'fr', to = 'en', size = 1 << 16) => {
    const { reporter, warnings } = recorder();
    const pairs = await collect(read(streamOf(content, size), { from, to, reporter }));
    return { pairs: pairs.map(({ source, target }) => [source, target]), warnings };
  };
const [readTmx, readXliff] = [reader(readTmxPairs), reader(readXliffPairs)];

const unit = (texts: Record<string, string>, attribute = 'xml:lang') =>
  `<tu>${Object.entries(texts)
    .map(([language, text]) => `<tuv ${attribute}="${language}"><note>no</note><seg>${text}</seg></tuv>`)
    .join('')}</tu>`;
const tmx = (...units: string[]) => `<tmx version="1.4"><header/><body>\n${units.join('\n')}\n</body></tmx>`;
const declared = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;

describe('TMX', () => {
  const summer = tmx(unit({ fr: 'un été', en: 'a summer' }));
  it.each([
    ['a BOM', Buffer.from(`\ufeff${declared('UTF-8')}${summer}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${declared('UTF-16')}${summer}`, 'utf16le')],
    ['UTF-16BE with no BOM', Buffer.from(declared('UTF-16') + summer, 'utf16le').swap16()],
    ['a declared code page', Buffer.from(declared('macintosh') + summer.replaceAll('é', '\x8e'), 'latin1')],
    ['undeclared Windows-1252', Buffer.from(summer, 'latin1')],
    ['UTF-8 that claims to be UTF-16', Buffer.from(declared('UTF-16') + summer)],
    ['UTF-8 that claims to be Latin-1', Buffer.from(declared('ISO-8859-1') + summer)],
    ['gzip', gzipSync(summer)],
    ['a blank line and a DOCTYPE', `\n${declared('UTF-8')}<!DOCTYPE tmx SYSTEM "absent.dtd">${summer}`],
  ])('reads %s, in chunks of any size', async (_, content) => {
    for (const size of [1, 7, 4096]) {
      expect((await readTmx(content, 'fr', 'en', size)).pairs).toEqual([['un été', 'a summer']]);
    }
  });

  it('chooses among languages and reports the units that lack one', async () => {
    const file = tmx(
      unit({ de: 'Hund', EN_us: 'dog', 'FR-ca': 'chien' }, 'lang'),
      unit({ de: 'Katze', en: 'cat' }),
      unit({ 'fr-CA': 'char', fr: 'voiture', 'en-US': 'automobile', 'en-GB': 'car' }),
    );
    expect(await readTmx(file)).toEqual({
      pairs: [
        ['chien', 'dog'],
        ['voiture', 'automobile'],
      ],
      warnings: ['in: skipped 1 segment without both fr and en (line 3)'],
    });
    expect((await readTmx(file, 'en', 'en-US')).pairs).toEqual([['car', 'automobile']]);
    await expect(readTmx(file, 'es')).rejects.toThrow('languages found: de, en, en-GB, en-US, fr, fr-CA;');
  });

  it.each([
    ['<bpt i="1">&lt;b></bpt>G<ept i="1">&lt;/b></ept>ros <hi>chat</hi> <g>noir</g>', 'Gros chat noir'],
    ['un<ph>&lt;br/></ph>deux <ph>&lt;img alt="<sub>photo</sub>"></ph> trois<ph/>.', 'un deux trois.'],
    ['deux\r\n    lignes', 'deux lignes'],
    ['<![CDATA[a & b]]><!-- c --> &amp;amp;', 'a & b &amp;'],
    ['un&#xB;deux\x1ftrois', 'un deux trois'],
  ])('reads the words of %j', async (fr, words) => {
    expect((await readTmx(tmx(unit({ fr, en: 'x' })))).pairs).toEqual([[words, 'x']]);
  });

  it.each([
    ['is empty', ''],
    ['this is not TMX', 'bonjour\thello\n'],
    ['opens with <html>', '<html></html>'],
    ['cut short', summer.slice(0, -20)],
    ['line 2: the XML is not well-formed', tmx(unit({ fr: '<hi>', en: 'x' }))],
    ['line 2: in the unit that begins here, an "&"', tmx(unit({ fr: 'R&D', en: 'x' }), unit({ fr: 'a;' }))],
    ['DTDs are not read', `<!DOCTYPE tmx [<!ENTITY e SYSTEM "absent.txt">]>${tmx(unit({ fr: '&e;', en: 'x' }))}`],
    ['nested over 200 deep', tmx(unit({ fr: '<hi>'.repeat(300) }))],
    ['line 2: a unit is longer than 4 million', tmx(unit({ fr: 'a'.repeat(4_100_000) }))],
    ['unknown encoding "klingon"', declared('klingon') + tmx()],
  ])('refuses: %s', async (message, content) => {
    await expect(readTmx(content)).rejects.toThrow(message);
  });

  it('reads a document on one line longer than any line of text may be', async () => {
    const file = tmx(unit({ fr: 'é'.repeat(1000), en: 'e' }).repeat(2500));
    expect((await readTmx(file)).pairs).toHaveLength(2500);
  });

  it('reads back what escapeXml wrote', async () => {
    const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })).map((inner) => `a${inner}z`);
    const property = fc.asyncProperty(text, async (fr) => {
      expect((await readTmx(tmx(unit({ fr: escapeXml(fr), en: 'x' })))).pairs).toEqual([[fr, 'x']]);
    });
    await fc.assert(property, { seed: 1 });
  });
});

describe('XLIFF', () => {
  const mark = (id: number, text: string) => `<mrk mtype="seg" mid="${id}">${text}</mrk>`;
  const version1 = `<xliff version="1.2"><file source-language="en-US" target-language="fr-FR"><body>
<trans-unit><source>One. Two. Three.</source><seg-source><g id="1">${mark(1, 'One.')} ${mark(2, 'Two.')}</g>${mark(3, 'Three.')}</seg-source>
<target>${mark(2, 'Deux<mrk mtype="x-sdl-deleted"> fois</mrk>.')}${mark(1, '<mrk mtype="x-sdl-added">Un</mrk>.')}${mark(3, '')}</target></trans-unit>
<trans-unit><source>cat</source><alt-trans><source>cats</source><target>chats</target></alt-trans></trans-unit>
<trans-unit><source>dog</source><target><mrk mtype="x-mq-tc" mq:tctype="del">loup</mrk>chien</target></trans-unit>
<trans-unit><source>bird</source><target state="needs-translation">bird</target></trans-unit>
<group translate="no"><trans-unit><source>ID</source><target>ID</target></trans-unit></group>
</body></file></xliff>`;

  it('reads 1.2 by segment, against its direction', async () => {
    expect(await readXliff(version1)).toEqual({
      pairs: [
        ['Un.', 'One.'],
        ['Deux.', 'Two.'],
        ['chien', 'dog'],
      ],
      warnings: [
        'in: skipped 2 segments with no translation (lines 2, 4)',
        'in: skipped 1 segment marked as untranslated (line 6)',
        'in: skipped 1 segment marked as not to be translated (line 7)',
      ],
    });
    await expect(readXliff(version1, 'de')).rejects.toThrow('languages found: en-US, fr-FR;');
  });

  it('reads 2.0, and warns when it infers a language', async () => {
    const file = `<xliff version="2.0" srcLang="fr"><file><skeleton>${'A'.repeat(4_200_000)}</skeleton><unit>
<mtc:matches><mtc:match><source>non</source><target>no</target></mtc:match></mtc:matches>
<segment><source><pc id="1">Oui</pc><ph id="2"/></source><target><pc id="1">Yes</pc></target></segment>
<ignorable><source>-</source><target>-</target></ignorable></unit></file></xliff>`;
    expect(await readXliff(file)).toEqual({
      pairs: [['Oui', 'Yes']],
      warnings: ['in: names only one of its languages; the other is taken to be en'],
    });
  });
});
