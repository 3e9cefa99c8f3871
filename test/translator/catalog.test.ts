/** A catalog drafted by a trained model, from the entry's flags to the bytes. */
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { loadTranslator, train } from '../../src/index.js';
import { pretranslate } from '../../src/translator/pretranslate.js';
import { scratchFolder } from '../cli/run.js';
import { streamOf } from '../corpus/reading.js';

const scratch = scratchFolder();
const HEADER = 'msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"\n\n';
const WORDS = ["water ||| l'eau", 'open ||| ouvrir', 'close ||| fermer', 'in ||| dans', 'file ||| fichier'];

async function translatorOf(name: string, pairs: string[]) {
  const model = scratch.path(name);
  const files = [streamOf(pairs.join('\n'), undefined, 'pairs.txt')];
  await train({ files, from: 'en', to: 'fr', model, engine: 'phrase', tune: false, threads: 1 });
  return loadTranslator(model, { threads: 1 });
}

it('drafts each entry in the syntax that its flag names', async () => {
  const entries = [
    ['java', 'water in {0}', "l''eau dans {0}"],
    ['sh', 'water in $file', "l'eau dans $file"],
    ['qt', 'open %1 in %2', 'ouvrir %1 dans %2'],
    ['lisp', 'open ~A in ~S', 'ouvrir ~A dans ~S'],
  ];
  const body = entries.map(([format, text]) => `#, ${format}-format\nmsgid "${text}"\nmsgstr ""\n`).join('\n');
  const bytes = await pretranslate(streamOf(HEADER + body, undefined, 'app.po'), await translatorOf('plain', WORDS));
  for (const [, text, draft] of entries)
    expect(`${Buffer.from(bytes)}`).toContain(`msgid "${text}"\nmsgstr "${draft}"`);
  const { error, status, stderr } = spawnSync('msgfmt', ['--check-format', '--use-fuzzy', '-o', '-', '-'], {
    input: bytes,
  });
  if (!error) expect(status, `${stderr}`).toBe(0);
});

it.each([
  ['inside a word', (word: string) => `_${word}`, '_Fermer fichier'],
  ['in brackets', (word: string) => `${word}(_X)`, 'Fermer fichier(_F)'],
])('writes an access key %s, as its corpus does', async (name, withKey, expected) => {
  const labels = WORDS.slice(1)
    .map((pair) => pair.split(' ||| '))
    .map(([word, mot]) => `_${word} ||| ${withKey(mot)}`);
  const translator = await translatorOf(name, [...WORDS, ...labels]);
  expect(translator.translate('Close _file').text).toBe(expected);
});
