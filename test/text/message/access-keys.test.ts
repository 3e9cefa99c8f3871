import { expect, it } from 'vitest';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { judgeByWords, liftAccessKey, liftAccessKeys, placeAccessKey } from '../../../src/text/message/access-keys.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';

const tokenizer = tokenizerFor('en');
const judge = judgeByWords(
  new Vocabulary('close file name filename modify presets pre sets ok snake case rd'.split(' ')),
);

it.each([
  ['_File', 'File', '_F'],
  ['&File', 'File', '&F'],
  ['~File', 'File', '~F'],
  ['C_lose the door', 'Close the door', '_l'],
  ['Save &As...', 'Save As...', '&A'],
  ['Cut && &Paste', 'Cut && Paste', '&P'],
  ['Tool Pre_sets', 'Tool Presets', '_s'],
  ['Do not mod_ify MAX_OPEN_FILES', 'Do not modify MAX_OPEN_FILES', '_i'],
  ['Un_heard', 'Unheard', '_h'],
  ['O_K', 'OK', '_K'],
  ['<b>_Name</b>', '<b>Name</b>', '_N'],
  ['開く(_O)...', '開く...', '_O'],
])('lifts the key of %s', (label, text, key) => {
  const lifted = liftAccessKey(label, tokenizer, judge);
  expect([lifted.text, `${lifted.key?.marker}${lifted.key?.letter}`]).toEqual([text, key]);
});

it.each([
  'Cut && Paste',
  'snake_case',
  'file_name',
  'user_id',
  'R&D',
  'you & me',
  '&amp; &lt;',
  'MAX_SIZE',
  'South_Pole',
  '__init__',
  'Call _start now.',
  'about ~5',
  '~/bin',
  '/tmp/_Build',
  '`_File`',
  '{_Name}',
  'This is _very good_',
  '_One _Two',
])('finds no key in %s', (text) => expect(liftAccessKey(text, tokenizer, judge)).toEqual({ text }));

it('takes a word that both sides of a pair have for an identifier', () => {
  const labels = liftAccessKeys('Sh_ow err_code', 'err_code _zeigen', [tokenizer, tokenizer]);
  expect(labels.map(({ text }) => text)).toEqual(['Show err_code', 'err_code zeigen']);
});

it.each([
  ['Fichier', 'F', '_Fichier'],
  ['Nouveau fichier', 'F', 'Nouveau _fichier'],
  ['Annuler', 'l', '_Annuler'],
  ['Öffnen', 'O', 'Ö_ffnen'],
  ['Файл', 'F', '_Файл'],
  ['%s <b>ouvert</b>', 's', '%s <b>_ouvert</b>'],
  ['開く...', 'o', '開く(_O)...'],
  ['%s:', 'S', '%s(_S):'],
])('gives %s one key', (text, letter, expected) => {
  expect(placeAccessKey(text, { marker: '_', letter, isAppended: false }, tokenizer, false)).toBe(expected);
});
