import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { type CorpusOptions, readPairBatches } from '../../../src/corpus/pairs.js';
import { openPoDraft } from '../../../src/formats/po/draft.js';
import type { Draft } from '../../../src/text/message/message.js';
import { collect, recorder, streamOf } from '../../corpus/reading.js';
import { drafted } from '../drafting.js';

const TWO_FORMS = 'nplurals=2; plural=(n > 1);';
const header = (language: string, charset = 'UTF-8', forms = TWO_FORMS) =>
  `msgid ""\nmsgstr ""\n"Language: ${language}\\n"\n"Content-Type: text/plain; charset=${charset}\\n"\n"Plural-Forms: ${forms}\\n"\n\n`;
const entry = (id: string, text = '') => `msgid "${id}"\nmsgstr "${text}"\n\n`;
const plural = (one: string, many: string, ...forms: string[]) =>
  `msgid "${one}"\nmsgid_plural "${many}"\n${forms.map((form, index) => `msgstr[${index}] "${form}"\n`).join('')}\n`;

async function read(content: string | Buffer, options: CorpusOptions = {}, name = 'a.po') {
  const { reporter, infos, warnings } = recorder();
  const pairs = await collect(readPairBatches({ files: [streamOf(content, 7, name)], reporter, ...options }));
  return { pairs, texts: pairs.map(({ source, target }) => `${source}=${target}`), infos, warnings };
}

describe('reading PO', () => {
  const catalogue = `${header('fr_CA')}msgctxt "menu"\n${entry('Open', 'Ouvrir')}#, c-format, fuzzy\n${entry('Shut', 'Faux')}${entry('New')}#, fuzzy\n#~ msgid "Old"\n#~ msgstr "Vieux"\n\n${plural('a day', 'days', 'un jour', 'jours')}${plural('a', 'b', 'c', '')}msgid ""\n"Say \\"hi\\"\\n"\n"C:\\\\n"\nmsgstr "\\303\\251" "té"`;
  const expected = ['Ouvrir=Open', 'un jour=a day', 'jours=days', 'été=Say "hi"\nC:\\n'];

  it('takes finished translations only, and counts the rest', async () => {
    const { pairs, texts, infos, warnings } = await read(catalogue);
    expect({ texts, warnings, line: pairs[0].line }).toEqual({ texts: expected, warnings: [], line: 8 });
    expect(infos).toContain('a.po: entries skipped: 1 fuzzy, 2 untranslated, 1 obsolete');
  });

  it('knows the format by content, in UTF-16 with CRLF', async () => {
    const bytes = Buffer.from(`\ufeff# note\n${catalogue}`.replaceAll('\n', '\r\n'), 'utf16le');
    expect((await read(bytes, {}, 'standard input')).texts).toEqual(expected);
  });

  it("follows the header's charset and the direction asked for", async () => {
    const bytes = Buffer.from(header('ru', 'KOI8-R') + entry('yes', '\xc4\xc1'), 'latin1');
    expect((await read(bytes, { from: 'en', to: 'ru' })).texts).toEqual(['yes=да']);
  });

  it('takes the form for 1 as the singular, and the commonest as the plural', async () => {
    const start = header('sl', 'UTF-8', 'nplurals=4; plural=(n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 ? 3 : 0);');
    const { texts } = await read(start + plural('hour', 'hours', 'ur', 'ura', 'uri', 'ure'), { from: 'en', to: 'sl' });
    expect(texts).toEqual(['hour=ura', 'hours=ur']);
  });

  it('can be told that msgid is not English', async () => {
    const body = entry('oui', 'ja');
    expect((await read(header('de\\nX-Source-Language: fr') + body, { to: 'de' })).texts).toEqual(['oui=ja']);
    expect((await read(header('de') + body, { to: 'de', columns: 'msgid,msgstr' })).texts).toEqual(['oui=ja']);
    expect((await read(header('en') + entry('oui', 'yes'))).texts).toEqual(['oui=yes']);
  });

  it.each([
    [header('de') + entry('yes', 'ja'), 'its languages are en (msgid) and de (msgstr)'],
    [header('en_GB') + entry('color', 'colour'), 'en (msgid) and en-GB (msgstr)'],
    [header('fr') + entry('yes'), 'has no finished translation (1 untranslated)'],
    ['msgid "a"\nmsgstr "b', 'line 2 has a string with no closing quote'],
    ['msgid "a"\n\nmsgid "b"\nmsgstr "c"', 'line 1 begins an entry that has no msgstr'],
    ['msgid "a"\nmsgstr[0] "b"', 'line 2 has a msgstr[0] that is out of place'],
  ])('refuses case %#', async (text, cause) => {
    await expect(read(text)).rejects.toThrow(cause);
  });
});

async function draft(
  content: string | Buffer,
  to = 'fr',
  translate = (text: string): string | Partial<Draft> => text.replace(/^ *(?=.)/gm, '$&é'),
) {
  const { reporter, warnings } = recorder();
  const { messages, fill } = await openPoDraft(streamOf(content, 50, 'a.po'), { from: 'en', to, reporter });
  const sources = messages.map(({ text }) => text);
  const { bytes, entries } = fill(sources.map((text) => drafted(translate(text))));
  return { sources, messages, warnings, entries, bytes: Buffer.from(bytes) };
}

describe('pre-translating PO', () => {
  const kept = `${header('fr')}msgid   "Done"\nmsgstr  "Terminé"  \n\n`;
  const before = `${kept}#: a.c:1\n#| msgid "x"\n${entry('\\n Go \\"on\\" \\nnow\\n')}#, c-format\n${plural('A day', '%d days', '', '').trimEnd()}`;
  const after = `${kept}# smt origin: engine\n# smt confidence: 0.50\n#: a.c:1\n#, fuzzy\n#| msgid "x"\nmsgid "\\n Go \\"on\\" \\nnow\\n"\nmsgstr ""\n"\\n"\n" éGo \\"on\\" \\n"\n"énow\\n"\n\n# smt origin: engine\n# smt confidence: 0.50\n#, fuzzy, c-format\n${plural('A day', '%d days', 'éA day', 'é%d days').trimEnd()}`;

  it.each<[string, (text: string) => Buffer]>([
    ['UTF-8', (text) => Buffer.from(text)],
    ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Latin-1', (text) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ])('changes only the empty entries, in %s', async (_, save) => {
    const { sources, bytes } = await draft(save(before));
    expect(sources).toEqual(['\n Go "on" \nnow\n', 'A day', '%d days']);
    expect(bytes.toString('latin1')).toBe(save(after).toString('latin1'));
  });

  it('leaves empty what the charset or the format cannot hold', async () => {
    const text = `${header('fr', 'ISO-8859-1')}${entry('a')}#, c-format\n${entry('b')}`;
    const { bytes, warnings } = await draft(text, 'fr', (source) => (source === 'a' ? 'да' : '5 % de'));
    expect(bytes.toString()).toBe(text);
    expect(warnings).toEqual([expect.stringContaining('does not fit'), expect.stringContaining('format codes')]);
  });

  it('tells the translator the context and the syntax of each entry', async () => {
    const body = `#, qt-format\nmsgctxt "menu"\n${entry('Go %1')}#, no-c-format\n${entry('5% of')}${entry('Stop')}`;
    expect((await draft(header('fr') + body)).messages).toEqual([
      { text: 'Go %1', context: 'menu', format: 'qt', syntaxes: 'catalog', keepsLayout: true },
      { text: '5% of', format: 'none', syntaxes: 'catalog', keepsLayout: true },
      { text: 'Stop', syntaxes: 'catalog', keepsLayout: true },
    ]);
  });

  it.each([
    ['lv', 'nplurals=3; plural=n%10==0 ? 0 : n%10==1 ? 1 : 2;', '%d day', ['%d days', '%d day', '%d days']],
    ['lv', 'nplurals=3; plural=n%10==0 ? 0 : n%10==1 ? 1 : 2;', 'A day', ['%d days', '%d days', '%d days']],
    ['ar', 'nplurals=3; plural=n<2 ? n : 2;', 'A day', ['%d days', 'A day', '%d days']],
    ['ja', 'nplurals=1; plural=0;', '%d day', ['%d days']],
  ])('drafts each form from the original that suits it: %s, %s, %s', async (to, rule, one, expected) => {
    const body = `#, c-format\n${plural(one, '%d days', '', '')}`;
    const { messages, entries } = await draft(header(to, 'UTF-8', rule) + body, to);
    expect(messages).toMatchObject(expected.map((text, form) => ({ text, plural: { form, forms: expected.length } })));
    expect(entries).toHaveLength(1);
  });

  it('keeps marks only on drafts, and leaves other comments', async () => {
    const old = '# smt origin: engine\n# smt confidence: 0.12\n# smt warning: term: old\n';
    const open = `${old}#, fuzzy\n${entry('c', 'z')}`;
    const text = `${header('fr')}${old}# mine\n${entry('a')}${old}# smt is a tool\n${entry('b', 'y')}${open}`;
    const { bytes } = await draft(text, 'fr', () => ({
      text: 'x',
      origin: 'memory',
      warnings: [{ kind: 'number', message: '2\nis lost' }],
    }));
    expect(bytes.toString()).toBe(
      `${header('fr')}# smt origin: memory\n# smt confidence: 0.50\n# smt warning: number: 2 is lost\n# mine\n#, fuzzy\n${entry('a', 'x')}` +
        `# smt is a tool\n${entry('b', 'y')}${open}`,
    );
  });

  it.skipIf(spawnSync('msgconv', ['--version']).error).each([
    ['ASCII', 'sœur', true],
    ['ISO-8859-1', 'été', true],
    ['ISO-8859-1', 'sœur', false],
    ['ISO-8859-15', 'sœur', true],
    ['CP1251', 'да', true],
    ['SHIFT_JIS', '表示', true],
    ['EUC-KR', '똠', false],
    ['EUC-KR', '한', true],
  ])('writes in %s only what gettext reads back: %s', async (charset, word, isFilled) => {
    const { bytes, entries } = await draft(header('fr', charset) + entry('a'), 'fr', () => word);
    const { stdout } = spawnSync('msgconv', ['--force-po', '-t', 'UTF-8'], { input: bytes });
    expect(stdout.toString()).toContain(`msgid "a"\nmsgstr "${isFilled ? word : ''}"`);
    expect(entries).toHaveLength(Number(isFilled));
  });

  it('refuses a file for another language', async () => {
    await expect(draft(header('de') + entry('a'))).rejects.toThrow('into de, but the model translates en into fr');
  });

  const RUSSIAN = 'nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 ? 1 : 2);';
  it.skipIf(spawnSync('msgfmt', ['--version']).error).each([
    ['fr', header('fr')],
    ['ru', header('ru', 'UTF-8', RUSSIAN)],
    ['ja', header('ja', 'UTF-8', 'nplurals=1; plural=0;')],
    ['fr', header('', 'CHARSET', 'nplurals=INTEGER; plural=EXPRESSION;')],
    ['fr', header('fr').replace(/"Plural.*\n/, '')],
  ])('satisfies msgfmt, case %#', async (to, start) => {
    const body = `#, c-format\n${plural('A day', '%d days', '', '')}#, python-format\n${plural('A cat', '%d cats', '', '')}#, python-format\n${entry('%(name)s left\\n')}`;
    const { bytes } = await draft(start + body, to);
    const run = spawnSync('msgfmt', ['--check', '--use-fuzzy', '-o', '-', '-'], { input: bytes });
    expect(run.status, run.stderr.toString()).toBe(0);
    expect(run.stdout.toString()).toContain('é%d cats');
  });
});
