import { expect, it } from 'vitest';
import { scratchFolder, smt } from '../run.js';

const { write } = scratchFolder();

it.each([
  ['我今天想喝一杯茶。', [], 'zh'],
  ['今日はお茶を飲みたいです。', ['--json'], 'char'],
  ['今日はお茶を飲みたいです。', ['--tokenize', 'zh'], 'char'],
  ['我今天想喝一杯茶。', ['--tokenize', 'zh'], undefined],
  ['我今天想喝一杯茶。', ['--tokenize', 'char'], undefined],
  ['我今天想喝一杯茶。', ['--metrics', 'chrf'], undefined],
  ['我 今天 想 喝 一杯 茶 。', [], undefined],
])('scoring %s with %j advises the tokenizer: %s', (text, flags, advised) => {
  const file = write('text', `${text}\n`);
  const { status, stderr } = smt(['eval', file, '--reference', file, ...flags]);
  expect([status, /--tokenize (\w+)/.exec(stderr)?.[1]]).toEqual([0, advised]);
});
