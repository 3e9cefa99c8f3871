import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectFailure, succeed } from '../cli/models.js';
import { fixture, scratchFolder, smt } from '../cli/run.js';

const scratch = scratchFolder();
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const VERBS = { Open: 'Öffne', Close: 'Schließe', Save: 'Speichere', Delete: 'Lösche', Move: 'Verschiebe' };
const NOUNS = { file: 'Dokument', window: 'Fenster', folder: 'Verzeichnis', image: 'Bild', list: 'Register' };
/** Every verb with every noun, but for closing and saving the window. The first key is `a`. */
const PAIRS = Object.keys(VERBS)
  .flatMap((verb) => Object.keys(NOUNS).map((noun) => [`${verb} the ${noun}`, `${VERBS[verb]} das ${NOUNS[noun]}`]))
  .filter(([source]) => !/^(Close|Save) the window/.test(source));
const [EN, DE] = [0, 1].map((side) =>
  Object.fromEntries(PAIRS.map((pair, at) => [at === 0 ? 'a' : `a${at}`, pair[side]])),
);
const SETTINGS = { from: 'en', to: ['de'], files: ['locales/{lang}.json'] };
let count = 0;

function project(files) {
  const root = scratch.path(`project-${count++}`);
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), typeof content === 'string' ? content : json(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name) => readFileSync(join(root, name), 'utf8');
  const sync = (...flags) => smt(['sync', root, '--threads', '1', ...flags]);
  /** Syncs, and sees that a second run changes nothing. */
  function settle(name) {
    const result = sync();
    expect(result.status, result.stderr).toBe(0);
    const before = [read(name), read('smt.lock')];
    expect([sync('--dry-run').status, sync().stdout, read(name), read('smt.lock')]).toEqual([0, '', ...before]);
    return { ...result, text: before[0] };
  }
  return { root, write, read, sync, settle };
}

const keyed = (source = { ...EN, e: 'Close the window' }) =>
  project({ 'smt.json': SETTINGS, 'locales/en.json': source, 'locales/de.json': DE });

describe('a locale file', () => {
  const FILE = 'locales/de.json';

  it('gets drafts for its new strings, and only says so in a dry run', () => {
    const { read, sync, settle } = keyed();
    expect(sync('--dry-run')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('would draft 1 string in de ("e")'),
    });
    expect(read(FILE)).toBe(json(DE));
    expect(() => read('smt.lock')).toThrow();
    expect(settle(FILE).text).toBe(json({ ...DE, e: 'Schließe das Fenster' }));
    expect(read('smt.lock').match(/draft|person/g)).toEqual([...PAIRS.map(() => 'person'), 'draft']);
  });

  it("redrafts a draft whose source changed, but keeps and reports a person's translation", () => {
    const { write, settle, root } = keyed();
    settle(FILE);
    write('locales/en.json', { ...EN, a: 'Do not open the file', e: 'Save the window' });
    const { text, stderr } = settle(FILE);
    expect(text).toBe(json({ ...DE, e: 'Speichere das Fenster' }));
    expect(stderr).toMatch(/de.json:2: the source of "a" has changed/);
    const checked = execFileSync(process.execPath, [fixture('../bin/smt.js'), 'check'], {
      cwd: join(root, 'locales'),
      encoding: 'utf8',
      stdio: 'pipe',
    });
    expect(checked).toMatch(/de.json:2: warning outdated/);
    write(FILE, { ...DE, a: 'Datei nicht öffnen', e: 'Speichere das Fenster' });
    expect(settle(FILE).stderr).not.toMatch(/changed/);
  });

  it('takes an edited draft for a person’s, learns from it, and never learns from its own', () => {
    const { write, settle, root } = keyed({ ...EN, e: 'Close the window', f: 'Print' });
    settle(FILE);
    write(FILE, { ...DE, e: 'Fenster zumachen', f: 'Print' });
    write('locales/en.json', { ...EN, e: 'Close the window', f: 'Print', g: 'Close the window' });
    expect(JSON.parse(settle(FILE).text)).toMatchObject({ e: 'Fenster zumachen', g: 'Fenster zumachen' });
    expect(succeed(['learn', '--list', '--model', join(root, '.smt/de')])).toBe('Close the window\tFenster zumachen\n');
  });

  it("loses the drafts of removed keys, and keeps people's", () => {
    const { write, settle } = keyed({ ...EN, e: { n_one: 'One file', n_other: '{{count}} files' } });
    settle(FILE);
    write('locales/en.json', { a: EN.a });
    expect(settle(FILE).text).toBe(json(DE));
  });

  it('is known after a merge of two locks, or a kill between the lock and the file', () => {
    const { write, settle, read } = keyed();
    const [file, lock] = [settle(FILE).text, read('smt.lock')];
    write('locales/en.json', { ...EN, e: 'Save the window' });
    const [laterFile, laterLock] = [settle(FILE).text, read('smt.lock')];
    for (const content of [file, laterFile]) {
      write(FILE, content);
      write('smt.lock', `<<<<<<< ours\n${lock}=======\n${laterLock}>>>>>>> theirs\n`);
      expect([settle(FILE).text, read('smt.lock')]).toEqual([laterFile, laterLock]);
    }
  });
});

it("makes a new locale from a memory, in Android's folders", () => {
  const { settle } = project({
    'smt.json': {
      from: 'en',
      to: ['fr-CA'],
      files: [{ source: 'res/values/*.xml', target: 'res/values-{lang}/*.xml' }],
      languages: { 'fr-CA': { memories: ['memory.csv'] } },
    },
    'memory.csv': "en,fr-CA\nOpen the archive,Ouvrir l'archive\n",
    'res/values/strings.xml':
      '<resources>\n  <string name="id" translatable="false">x</string>\n  <string name="a">Open the archive</string>\n</resources>\n',
    'res/values/colors.xml': '<resources><color name="red">#f00</color></resources>',
  });
  expect(settle('res/values-fr-rCA/strings.xml').text).toBe(
    '<resources>\n  <string name="a">Ouvrir l\\\'archive</string>\n</resources>\n',
  );
});

it("brings a catalog up to its template, and redrafts msgmerge's guess", () => {
  const entry = (id, text = '', before = '') => `\n${before}msgid "${id}"\nmsgstr "${text}"\n`;
  const header = 'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\n"\n';
  const own =
    header +
    Object.keys(EN)
      .map((key) => entry(EN[key], DE[key]))
      .join('');
  const { settle, root, write, read } = project({
    'smt.json': { ...SETTINGS, files: [{ source: 'po/app.pot', target: 'po/{lang}.po' }] },
    'po/app.pot': [...Object.values(EN), 'Close the window', 'Save the window', 'Quit'].map((id) => entry(id)).join(''),
    'po/de.po': `${own}${entry('Close the window', 'Fenster öffnen', '#, fuzzy\n')}\n#~ msgid "Quit"\n#~ msgstr "Beenden"\n`,
  });
  const { text } = settle('po/de.po');
  expect(text.startsWith(own)).toBe(true);
  expect(text).toMatch(
    /# smt replaced: Fenster öffnen\n#, fuzzy\nmsgid "Close the window"\nmsgstr "Schließe das Fenster"/,
  );
  expect(text).toMatch(
    /#, fuzzy\nmsgid "Save the window"\nmsgstr "Speichere das Fenster"\n\nmsgid "Quit"\nmsgstr "Beenden"/,
  );
  execFileSync('msgfmt', ['-o', join(root, 'de.mo'), join(root, 'po/de.po')]);
  write(
    'po/de.po',
    text.replace('"Schließe das Fenster"', '"Fenster zu"').replace('#, fuzzy\nmsgid "Save', 'msgid "Save'),
  );
  expect(settle('po/de.po').text).toContain('"Fenster zu"');
  expect(read('smt.lock')).not.toMatch(/\tdraft/);
});

it('adds units to XLIFF, and keeps in a note the translation of a changed source', () => {
  const xliff = (sources, targets) =>
    `<xliff version="1.2"><file source-language="en"${targets ? ' target-language="de"' : ''}><body>${Object.entries(
      sources,
    )
      .map(
        ([id, text]) =>
          `\n<trans-unit id="${id}"><source>${text}</source>${targets ? `<target>${targets[id]}</target>` : ''}</trans-unit>`,
      )
      .join('')}\n</body></file></xliff>\n`;
  const { settle, write } = project({
    'smt.json': { ...SETTINGS, files: [{ source: 'messages.xlf', target: 'messages.{lang}.xlf' }] },
    'messages.xlf': xliff({ ...EN, e: 'Close the window' }),
    'messages.de.xlf': xliff({ ...EN, f: 'Print the file' }, { ...DE, f: 'Datei drucken' }),
  });
  expect(settle('messages.de.xlf').text).toMatch(/id="e".*needs-review.*>Schließe das Fenster</);
  write('messages.xlf', xliff({ ...EN, e: 'Close the window', f: 'Save the window' }));
  expect(settle('messages.de.xlf').text).toMatch(
    /id="f"><source>Save the window.*>Speichere das Fenster<.*replaced: Datei drucken/,
  );
});

it('drafts several languages of one string catalog, on threads', () => {
  const unit = (value) => ({ stringUnit: { state: 'translated', value } });
  const strings = Object.fromEntries(
    Object.keys(EN).map((key) => [EN[key], { localizations: { de: unit(DE[key]), nl: unit(DE[key].toUpperCase()) } }]),
  );
  const { root, read } = project({
    'smt.json': { from: 'en', to: ['de', 'nl'], files: ['L.xcstrings'] },
    'L.xcstrings': { sourceLanguage: 'en', strings: { ...strings, 'Close the window': {} } },
  });
  succeed(['sync', root, '--threads', '2']);
  expect(Object.keys(JSON.parse(read('L.xcstrings')).strings['Close the window'].localizations)).toEqual(['de', 'nl']);
  expect(smt(['sync', root, '--dry-run']).status).toBe(0);
});

it('goes on with the other languages if one has nothing to learn from', () => {
  const { write, sync, read } = keyed();
  write('smt.json', { ...SETTINGS, to: ['ru', 'de'] });
  expect(sync()).toMatchObject({ status: 1, stderr: expect.stringMatching(/error: ru: nothing is translated yet/) });
  expect(read('locales/de.json')).toContain('"e"');
});

it('proposes settings, and refuses faulty ones and faulty files before it writes', () => {
  const { root, write, sync, read } = keyed();
  rmSync(join(root, 'smt.json'));
  for (const name of [
    'app/res/values/strings.xml',
    'app/res/values-pt-rBR/strings.xml',
    'po/app.pot',
    'po/ru.po',
    'node_modules/x/fr.json',
    'package.json',
  ])
    write(name, '');
  const { status, stdout } = sync();
  expect([status, JSON.parse(stdout)]).toEqual([
    1,
    {
      from: 'en',
      to: ['de', 'pt-BR', 'ru'],
      files: [
        { source: 'app/res/values/strings.xml', target: 'app/res/values-{lang}/strings.xml' },
        'locales/{lang}.json',
        { source: 'po/app.pot', target: 'po/{lang}.po' },
      ],
    },
  ]);
  write('smt.json', { ...SETTINGS, memory: [] });
  expectFailure(['sync', root], 1, /smt.json: line 9: .*memory/);
  write('smt.json', { ...SETTINGS, to: ['de', 'fr'] });
  write('locales/fr.json', '{\n"a": }');
  expectFailure(['sync', root], 1, /fr.json: line 2 is not valid JSON/);
  expect(read('locales/de.json')).toBe(json(DE));
});

describe('without a project', () => {
  const model = scratch.path('model');

  it('two locale files are a corpus, and decode adds to the one that is there', () => {
    const [source, target] = [
      scratch.write('en.json', json({ ...EN, e: 'Close the window' })),
      scratch.write('de.json', json({ a4: DE.a4, ...DE })),
    ];
    succeed([
      'train',
      '--source',
      source,
      '--target',
      target,
      '--from',
      'en',
      '--to',
      'de',
      '--engine',
      'phrase',
      '--model',
      model,
    ]);
    succeed(['decode', source, '--model', model, '--output', target]);
    expect(JSON.parse(readFileSync(target, 'utf8'))).toEqual({ ...DE, e: 'Schließe das Fenster' });
  });

  it('decode redrafts fuzzy entries if asked', () => {
    const file = scratch.write('fuzzy.po', '#, fuzzy\nmsgid "Close the window"\nmsgstr "Fenster öffnen"\n');
    expect(succeed(['decode', file, '--model', model])).toBe(readFileSync(file, 'utf8'));
    expect(succeed(['decode', file, '--model', model, '--redraft'])).toMatch(
      /replaced: Fenster öffnen\n.*msgstr "Schließe das Fenster"/s,
    );
  });

  it.each([
    ['a.ass', 'Open the file\n'],
    ['a.txt', '[Script Info]\nTitle: x\n'],
    ['app_de.ts', '<?xml version="1.0"?>\n<TS/>\n'],
    ['a.lang', '# Menu\nopen = Open the file\nclose = Close the file\n'],
    ['a.data', '{\n  "a": "Open the file"\n}\n'],
  ])('decode refuses to read %s as lines', (name, content) => {
    expectFailure(['decode', scratch.write(name, content), '--model', model], 1, /--format takes po, .*--format text/);
    succeed(['decode', scratch.path(name), '--model', model, '--format', 'text']);
  });

  it('decode gives Russian plurals their forms, in keys and in ICU', () => {
    const source = { n_one: '{{count}} file', n_other: '{{count}} files' };
    const target = { n_one: '{{count}} файл', n_few: '{{count}} файла', n_many: '{{count}} файлов' };
    const pair = [
      '--source',
      scratch.write('en.json', json({ ...source, a: 'New: {{count}}' })),
      '--target',
      scratch.write('ru.json', json({ ...target, a: 'Новые: {{count}}' })),
    ];
    succeed(['train', ...pair, '--from', 'en', '--to', 'ru', '--engine', 'phrase', '--model', scratch.path('ru')]);
    const input = scratch.write(
      'new.json',
      json({ m_one: '{{count}} file!', m_other: '{{count}} files!', i: '{n, plural, one {# file} other {# files}}' }),
    );
    expect(JSON.parse(succeed(['decode', input, '--model', scratch.path('ru')]))).toEqual({
      m_one: '{{count}} файл!',
      m_few: '{{count}} файла!',
      m_many: '{{count}} файлов!',
      m_other: '{{count}} файла!',
      i: '{n, plural, one {# файл} few {# файла} many {# файлов} other {# файла}}',
    });
  });
});
