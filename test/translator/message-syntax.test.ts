/** Words and syntax told apart, from a file or a line through a trained model to the translation. */

import { beforeAll, describe, expect, it } from 'vitest';
import { WORD_ENGINE_NAMES } from '../../src/engines/names.js';
import { loadTranslator, type Message, pretranslate, type Translator, train } from '../../src/index.js';
import { scratchFolder } from '../cli/run.js';

const { path, write } = scratchFolder();
const entries = (text: string) => text.split(', ').map((entry) => entry.split('='));

const NOUNS = entries('file=Datei, folder=Ordner, photos=Fotos, videos=Filme, images=Bilder, size=Größe, start=Anfang');
const VERBS = entries('Open=Öffne, Copy=Kopiere, Print=Drucke, Delete=Lösche');
const PAIRS = [
  ...VERBS.flatMap(([verb, german]) =>
    NOUNS.flatMap(([noun, nomen]) => [
      [`${verb} ${noun}`, `${german} ${nomen}`],
      [`${verb} the ${noun}.`, `${german} die ${nomen}.`],
      [`${verb} the ${noun} in %s`, `${german} die ${nomen} in %s`],
      [`They are in the ${noun}`, `Sie sind in die ${nomen}`],
    ]),
  ),
  ['Cannot open %s in %s: %d', '%s geht in %s nicht auf (%d)'],
  ['%s of %s', 'Von %2$s: %1$s'],
  ['{a} of {b} done', 'Von {b} ist {a} fertig'],
  ['Zoom to %dpx', 'Auf %d Pixel vergrößern'],
  ['See <b>this</b> first', 'Zuerst <b>das</b> ansehen'],
  ["the door's size", "die Tür's Größe"],
];

async function translatorOf(name: string, pairs: string[][], to: string, engine = 'phrase') {
  const [source, target] = [0, 1].map((side) =>
    write(`${name}.${side}`, pairs.map((pair) => `${pair[side]}\n`).join('')),
  );
  await train({
    source,
    target,
    from: 'en',
    to,
    engine,
    model: path(name),
    threads: 1,
    ...(engine !== 'word' && { tune: false }),
  });
  return loadTranslator(path(name), { threads: 1 });
}

let translator: Translator;
beforeAll(async () => {
  translator = await translatorOf('de', PAIRS, 'de');
});
const translate = (message: string | Message) => translator.translate(message).text;
const draft = async (name: string, content: string) =>
  Buffer.from(await pretranslate(write(name, content), translator)).toString();

describe('placeholders spelled otherwise', () => {
  it.each([
    ['Cannot open [X12X] in [X18X]: [X22X]', '[X12X] geht in [X18X] nicht auf ([X22X])'],
    ['Cannot open {a} in {b}: {c}', '{a} geht in {b} nicht auf ({c})'],
    ['[X0X] of [X7X] done', 'Von [X7X] ist [X0X] fertig'],
    ['{x} of {y}', 'Von {y}: {x}'],
    ['Zoom to [X8X]px', 'Auf [X8X] Pixel vergrößern'],
    ['See [X4X]this[X11X] first', 'Zuerst [X4X]das[X11X] ansehen'],
  ])('get the stored translation: %s', (text, expected) => {
    expect(translator.translate(text)).toMatchObject({ text: expected, origin: 'memory' });
  });

  it('do not, if that would swap values that go by position', () => {
    expect(translator.translate('%s of %d done')).toMatchObject({
      text: expect.stringMatching(/%s.*%d/),
      origin: 'engine',
    });
    expect(translate('[X0X] of [X6X]')).toMatch(/\[X0X\].*\[X6X\]/);
  });

  it('get the same draft', () => {
    expect(translate('Copy [X5X] in the folder')).toBe(translate('Copy %s in the folder').replace('%s', '[X5X]'));
  });
});

describe('an access key', () => {
  it('is not found in a sentence', () => {
    expect(translate('open the file in _start in %s')).toContain(' _start ');
    expect(translate('Open the _file')).toMatch(/^[^_]*_[^_]*$/);
    expect(translate('Open the _file')).not.toContain('file');
  });

  it.each([
    ['a.html', '<p>Open F&amp;ile</p>', 'F&amp;ile'],
    ['a.md', 'Open F&ile\n', 'ile'],
    ['a.srt', '1\n00:00:01,000 --> 00:00:02,000\nOpen F&ile\n', 'F&ile'],
  ])('is not found in %s', async (name, content, kept) => {
    expect(translate('Open F&ile')).not.toContain('ile');
    expect(await draft(name, content)).toContain(kept);
  });
});

it.each([
  ['Print --size <size in images>', 'Drucke --size <Größe in Bilder>'],
  ['Delete the file(s).', 'Lösche die Datei(s).'],
  ['Copy [SIZE]... [FILE]...', 'Kopiere [GRÖSSE]... [DATEI]...'],
  ['Copy the photos/videos', 'Kopiere die Fotos/Filme'],
  ['Open the text/html file', expect.stringContaining('text/html')],
  ['‣ Open the folder now', expect.stringMatching(/^‣ Öffne/)],
  ['Print 24 × 40 images', 'Drucke 24 × 40 Bilder'],
  ['Copy 1,500 photos in 12,345.678 images', 'Kopiere 1.500 Fotos in 12.345,678 Bilder'],
  ['Copy 12,345.678 images', 'Kopiere 12,345.678 Bilder'],
  ["They're in the folder", 'Sie sind in die Ordner'],
  ["Open the door''s size in ''{0}''", expect.stringMatching(/^Öffne die Tür''s Größe in ''\{0\}''$/)],
])('translates the words of %s', (text, expected) => expect(translate(text)).toEqual(expected));

it('warns of an ending that it has to copy', () => {
  expect(translator.translate("They'll open").warnings).toContainEqual({
    kind: 'untranslated',
    message: expect.stringContaining("'ll"),
  });
});

it.each(WORD_ENGINE_NAMES)('ends a sentence that has an end mark with one: %s', async (engine) => {
  const careless = PAIRS.map(([source, target]) => [source, target.replace(/\.$/, '')]);
  const own = await translatorOf(`careless-${engine}`, careless, 'de', engine);
  for (const mark of ['.', '?', '!'])
    expect(own.translate(`Open the photos in the folder${mark}`).text.at(-1)).toBe(mark);
});

it('writes a label in Title Case where the memory does', async () => {
  const nouns = entries('file=dosyayı, folder=klasörü, request=isteği, page=sayfayı, image=resmi');
  const verbs = entries('Copy=kopyala, Print=yazdır, Save=kaydet, Watch=izle');
  const titled = (word: string) => word[0].toLocaleUpperCase('tr') + word.slice(1);
  const pairs = verbs.flatMap(([verb, fiil]) =>
    nouns.flatMap(([noun, isim]) => [
      [`${verb.toLowerCase()} ${noun}.`, `${isim} ${fiil}.`],
      ...(noun === 'request' || verb === 'Watch'
        ? []
        : [[`${verb} ${noun[0].toUpperCase()}${noun.slice(1)}`, `${titled(isim)} ${titled(fiil)}`]]),
    ]),
  );
  const turkish = await translatorOf('tr', pairs, 'tr');
  expect(turkish.translate('Watch Request').text).toBe('İsteği İzle');
  expect(turkish.translate('watch page').text).toMatch(/sayfayı izle/);
});

describe('a PO entry', () => {
  const HEADER = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n';

  it('flagged no-c-format has plain percent signs', async () => {
    expect(translate('Open the %folder')).toContain('%folder');
    expect(await draft('plain.po', `${HEADER}#, no-c-format\nmsgid "Open the %folder"\nmsgstr ""\n`)).toMatch(
      /msgstr ".*Ordner/,
    );
  });

  it('that po4a marks as code is copied', async () => {
    const entry = '#. type: Fenced code block (ini)\nmsgid "Open the file  now"\nmsgstr ""\n';
    expect(await draft('code.po', HEADER + entry)).toContain('msgstr "Open the file  now"');
  });
});

it.each([
  ['Open $t(file, {"count": {{n}} })', 'Öffne $t(file, {"count": {{n}} })'],
  ['Open @:menu.file', 'Öffne @:menu.file'],
  ['Open @.lower:menu.file', 'Öffne @.lower:menu.file'],
  ['Open @string/file', 'Öffne @string/file'],
  ['Open file|Copy {n} photos', 'Öffne Datei|Kopiere {n} Fotos'],
  ['Open file | Copy photos', 'Öffne Datei | Kopiere Fotos'],
  ['{0} file|{0} photos', '{0} Datei|{0} Fotos'],
  ['{1} Open file|[2,*] Copy :count photos', '{1} Öffne Datei|[2,*] Kopiere :count Fotos'],
])('translates %s in a message file', async (text, expected) => {
  expect(JSON.parse(await draft('ui.json', JSON.stringify({ text }))).text).toBe(expected);
});

it('keeps the comments and code of HTML in an XLIFF segment', async () => {
  const html = '<!-- the file --><p>Copy the folder in <code>open file</code></p><!-- /the file -->';
  const xliff = `<xliff version="1.2"><file source-language="en" target-language="de"><body><trans-unit id="1"><source><![CDATA[${html}]]></source></trans-unit></body></file></xliff>`;
  const [, target] = /<target.*?>(.*)<\/target>/.exec(await draft('html.xlf', xliff)) ?? [];
  expect(target.replaceAll('&lt;', '<').replaceAll('&gt;', '>')).toBe(
    '<!-- the file --><p>Kopiere die Ordner in <code>open file</code></p><!-- /the file -->',
  );
});
