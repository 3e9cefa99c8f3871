import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { copySampleModel, expectFailure, fixtureLines, linesOf, succeed } from '../cli/models.js';
import { fixture, scratchFolder, smt } from '../cli/run.js';

const scratch = scratchFolder();
const HEADER =
  'msgid ""\nmsgstr "Language: de\\nContent-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=n != 1;\\n"\n';
const entry = (source, target, before = '') =>
  `\n${before}msgid ${JSON.stringify(source)}\nmsgstr ${JSON.stringify(target)}\n`;

function check(...args) {
  const { status, stdout, stderr } = smt(['check', '--json', ...args]);
  expect(stderr).not.toMatch(/^error/m);
  const findings = linesOf(stdout).map((line) => JSON.parse(line));
  return { status, findings, kinds: findings.map(({ severity, kind }) => `${severity} ${kind}`) };
}

describe('an entry of a catalog', () => {
  it.each([
    ['Could not rename %s to %s', 'Konnte %s nicht umbenennen', 'error placeholder', '#, c-format\n'],
    ['Hello {name}', 'Hallo {Name}', 'error placeholder'],
    ['Press <b>Save</b>', 'Drücken Sie Speichern', 'error placeholder'],
    ['{n, plural, one {# file} other {# files}}', '{n, plural, one {# Datei} other {# Dateien}', 'error syntax'],
    ['{n, plural, one {# file} other {# files}}', '{n, plural, other {# Dateien}}', 'error plural'],
    ['Reset', 'Zurücksetzen', 'error length', '#, max-length:8\n'],
    ['Done\n', 'Fertig', 'error syntax'],
    ['Wait 30 days', 'Warte 60 Tage', 'warning number'],
    ['Do not decrease the volume', 'Lautstärke verringern', 'warning negation'],
    ['_Open', 'Öffnen', 'warning key'],
    ['Name: ', 'Name:', 'warning spacing'],
    ['Open…', 'Öffnen', 'warning punctuation'],
    ['Size (in bytes)', 'Größe (in Bytes', 'warning punctuation'],
    ['See https://example.org/help', 'Siehe Hilfe', 'warning placeholder'],
    ['Open the selected file', 'Открыть выбранный файл', 'warning language'],
    [
      'Open the selected file in a new window',
      'Ouvrir le fichier choisi dans une nouvelle fenêtre',
      'warning language',
    ],
    [
      'Die ausgewählte Datei in einem neuen Fenster öffnen',
      'Open the selected file in a new window',
      'warning swapped',
    ],
    ['Open the selected file', 'Open the selected file', 'warning untranslated'],
    ['Open the file', 'Die Datei Datei öffnen', 'warning repeat'],
  ])('%j as %j draws: %s', (source, target, kind, flags = '') => {
    const { status, findings, kinds } = check(
      scratch.write('one.po', HEADER + entry('Good', 'Gut') + entry(source, target, flags)),
    );
    expect([status, kinds[0], findings[0].line]).toEqual([+kind.startsWith('error'), kind, flags ? 9 : 8]);
  });

  it('draws nothing if it is sound, empty, fuzzy or silenced', () => {
    const entries = [
      entry('_Save “%s” as %s…', '„%1$s“ als %2$s _speichern …', '#, c-format\n'),
      entry('Empty %s', ''),
      entry('Fuzzy %s', 'Unscharf', '#, fuzzy, c-format\n'),
      entry('Wait 30 days', 'Warte einen Monat', '# smt-ignore: number\n'),
    ];
    expect(check(scratch.write('sound.po', HEADER + entries.join('')))).toMatchObject({ status: 0, kinds: [] });
  });

  it('needs all its plural forms', () => {
    const file = scratch.write(
      'forms.po',
      `${HEADER}\nmsgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] "%d Datei"\nmsgstr[1] ""\n`,
    );
    expect(smt(['check', file])).toMatchObject({
      status: 1,
      stdout: `${file}:6: error plural: plural form missing: 1\n`,
    });
    expect(check(file, '--ignore', 'plural').status).toBe(0);
  });
});

it("takes a table's languages from its header, and finds conflicts and missing terms", () => {
  const file = scratch.write(
    'pairs.csv',
    'en,de\nOpen the folder,Den Ordner öffnen\nOpen the folder,Das Verzeichnis öffnen\n',
  );
  const { findings } = check(file, '--terms', scratch.write('terms.csv', 'en,de\nfolder,Ordner\n'));
  expect(findings).toEqual([
    { file, line: 3, severity: 'warning', kind: 'term', message: 'term missing: "Ordner"' },
    {
      file,
      line: 3,
      severity: 'warning',
      kind: 'conflict',
      message: `the same source has another translation at ${file}:2`,
    },
  ]);
});

it("checks XLIFF's codes and limits", () => {
  const units =
    '<trans-unit id="1"><source>Delete <x id="1"/> files</source><target>Dateien löschen</target></trans-unit>\n<trans-unit id="2" maxwidth="5" size-unit="char"><source>Reset</source><target>Zurücksetzen</target></trans-unit>';
  const file = scratch.write(
    'a.xlf',
    `<xliff version="1.2"><file source-language="en" target-language="de"><body>\n${units}</body></file></xliff>`,
  );
  expect(check(file).kinds).toEqual(['error placeholder', 'error length']);
});

it('checks a locale file beside its source', () => {
  const source = scratch.write(
    'en.json',
    '{"a": "Hello {{name}}", "n_one": "{{count}} file", "n_other": "{{count}} files"}',
  );
  const target = scratch.write(
    'ru.json',
    '{\n"n_one": "{{count}} файл",\n"n_other": "{{count}} файла",\n"a": "Привет"\n}',
  );
  for (const args of [[target], [source, target], ['--source', source, '--target', target]])
    expect(check(...args).findings.map(({ line, kind }) => [line, kind])).toEqual([
      [2, 'plural'],
      [4, 'placeholder'],
    ]);
  expectFailure(['check', scratch.write('alone.yml', 'a: b\n')], 2, /has one language only/);
});

it('finds misaligned pairs with a model', () => {
  copySampleModel(scratch.path('model'), 'phrase', { tune: false });
  const targets = fixtureLines('test.en');
  const count = (lines) =>
    check(
      '--source',
      fixture('test.fr'),
      '--target',
      scratch.write('target.en', lines.join('\n')),
      '--model',
      scratch.path('model'),
    ).kinds.filter((kind) => kind.endsWith('misaligned')).length;
  expect(count(targets)).toBeLessThan(0.03 * targets.length);
  expect(count([...targets.slice(7), ...targets.slice(0, 7)])).toBeGreaterThan(0.6 * targets.length);
});

describe('a corpus', () => {
  const rows = 'en,de\nOpen the file,Die Datei öffnen\nOpen the folder,Открыть папку\nDelete %s,Löschen\nClose,\n';

  it('drops what the checks find, and writes down each pair that goes', () => {
    const [file, dropped] = [scratch.write('corpus.csv', rows), scratch.path('dropped.csv')];
    expect(
      succeed(['corpus', file, '--from', 'en', '--to', 'de', '--drop', 'error,language', '--dropped', dropped]),
    ).toBe('Open the file\tDie Datei öffnen\n');
    expect(linesOf(readFileSync(dropped, 'utf8')).sort()).toEqual([
      `Close,,${file},5,a blank side`,
      `Delete %s,Löschen,${file},4,"placeholder: placeholder lost: ""%s"""`,
      `Open the folder,Открыть папку,${file},3,"language: the translation is in Cyrillic script, which de does not use"`,
      'en,de,file,line,reason',
    ]);
  });

  it('has its faults summed up by train', () => {
    const { stderr } = smt([
      'train',
      scratch.write('corpus.csv', rows),
      '--from',
      'en',
      '--to',
      'de',
      '--model',
      scratch.path('small'),
    ]);
    expect(stderr).toMatch(/Faults in 3 pairs: 1 language \(.*:3\), 1 placeholder \(.*:4\)/);
  });
});
