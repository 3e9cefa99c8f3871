import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { quotePo } from '../../../src/formats/po/entries.js';
import { fitsFormat, formatsOf } from '../../../src/text/message/formats.js';

const PRINTF = ['%s', '%d', '%i', '%x', '%.2f', '%1$s', '%2$d', '%%', '%'];
/** The codes of each syntax, and characters that mean something in it. */
const PIECES: Record<string, string[]> = {
  c: [...PRINTF, '%lu', '%m', '%*d', '%<PRIu64>', '%zu', '%c'],
  objc: [...PRINTF, '%@'],
  python: ['%s', '%d', '%r', '%.2f', '%(a)s', '%(b)d', '%%', '%'],
  'python-brace': ['{a}', '{b}', '{0}', '{a:>3}', '{a.b}', '{{', '}}', '{'],
  java: ['{0}', '{1}', '{0,number}', '{1,date}', "'", "''", '{', '}'],
  'java-printf': [...PRINTF, '%n', '%b'],
  csharp: ['{0}', '{1}', '{0:N2}', '{1,5}', '{{', '}}', '{', '}'],
  javascript: [...PRINTF, '%j'],
  php: PRINTF,
  perl: PRINTF,
  awk: PRINTF,
  tcl: PRINTF,
  elisp: ['%s', '%d', '%S', '%%', '%'],
  lua: ['%s', '%d', '%q', '%f', '%%', '%'],
  ruby: ['%s', '%d', '%{a}', '%<b>d', '%%', '%'],
  'perl-brace': ['{a}', '{b}', '{', '}'],
  sh: ['$a', '$b', '$\x7ba}', '$', '$1'],
  qt: ['%1', '%2', '%L1', '%'],
  'qt-plural': ['%n', '%Ln', '%'],
  kde: ['%1', '%2', '%3', '%'],
  boost: ['%1%', '%2%', '%s', '%d', '%%', '%'],
  'gcc-internal': ['%s', '%d', '%qs', '%qD', '%<', '%>', '%m', '%%', '%'],
  'object-pascal': ['%s', '%d', '%0:s', '%1:d', '%%', '%'],
  smalltalk: ['%1', '%2', '%%', '%'],
  lisp: ['~A', '~S', '~D', '~%', '~'],
  scheme: ['~A', '~S', '~D', '~%', '~'],
};

/** The faults that an engine makes: it moves, drops and adds pieces. */
function drafts(format: string) {
  const pieces = fc.array(fc.constantFrom(...PIECES[format]), { minLength: 1, maxLength: 3 });
  const pair = pieces.chain((original) => {
    const moved = fc.shuffledSubarray(original, { minLength: original.length - 1 });
    const added = fc.oneof(fc.constant(''), fc.constantFrom(...PIECES[format]));
    const word = fc.constantFrom('é', 'de', 'un', '.');
    return fc.tuple(moved, added, word).map(([kept, extra, end]) => ({
      format,
      original: original.join(' é '),
      draft: `${[...kept, extra].join(' é ')} ${end}`,
    }));
  });
  return fc.sample(pair, { seed: 1, numRuns: 300 });
}

it.skipIf(spawnSync('msgfmt', ['--version']).error)('lets through nothing that msgfmt rejects', () => {
  const cases = Object.keys(PIECES).flatMap(drafts);
  const passed = cases.filter(({ format, original, draft }) => fitsFormat(format, original, draft, false));
  const entries = passed.map(
    ({ format, original, draft }, at) =>
      `#, ${format}-format\nmsgctxt "${at}" msgid ${quotePo(original)} msgstr ${quotePo(draft)}\n`,
  );
  const input = `msgid "" msgstr "Content-Type: text/plain; charset=UTF-8\\n"\n${entries.join('')}`;
  const { status, stderr } = spawnSync('msgfmt', ['--check-format', '-o', '-', '-'], { input, encoding: 'utf8' });
  const rejected = Array.from(stderr.matchAll(/^[^:\n]+:(\d+):/gm), ([, line]) => passed[(Number(line) - 3) / 2]);
  expect(rejected).toEqual([]);
  expect(status).toBe(0);
  expect(passed.length).toBeGreaterThan(cases.length / 4);
});

it.each([
  ['c', '%s has %d', '%2$d chez %1$s'],
  ['c', '%d%% done', 'fait à %d %%'],
  ['python', '%(a)s of %(b)d', '%(b)d : %(a)s'],
  ['python-brace', '{a} of {b}', '{b} : {a}'],
  ['java', 'The tea is in {0}', "L''eau est dans {0}"],
  ['sh', 'Cannot read $file', '$file est illisible'],
  ['qt', 'Move %1 to %2', 'Vers %2, déplacer %1'],
  ['lisp', 'Found ~A', '~A trouvé'],
])('lets a sound %s translation of %j through', (format, original, translation) => {
  expect(fitsFormat(format, original, translation, false)).toBe(true);
});

it('reads the syntax from the flags', () => {
  expect(formatsOf(['fuzzy', 'no-c-format', 'possible-sh-format', 'qt-plural-format'])).toEqual(['sh', 'qt-plural']);
});
