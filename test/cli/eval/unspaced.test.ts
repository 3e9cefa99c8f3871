import { expect, it } from 'vitest';
import { scratchFolder, smt } from '../run.js';

const { write } = scratchFolder();

it.each([
  ['我今天想喝一杯茶。', [], true],
  ['今日はお茶を飲みたいです。', ['--json'], true],
  ['我今天想喝一杯茶。', ['--tokenize', 'char'], false],
  ['我今天想喝一杯茶。', ['--metrics', 'chrf'], false],
  ['我 今天 想 喝 一杯 茶 。', [], false],
])('scoring %s with %j names the flag for characters: %s', (text, flags, warns) => {
  const file = write('text', `${text}\n`);
  const { status, stderr } = smt(['eval', file, '--reference', file, ...flags]);
  expect([status, stderr.includes('--tokenize char')]).toEqual([0, warns]);
});
