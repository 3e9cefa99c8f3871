import { expect, it } from 'vitest';
import { inBackground } from '#dist/platform/parallel/background.js';
import { doublingTask } from './tasks.js';

const CASES = [
  ['apart', 2, 10],
  ['late, with one thread', 1, 10],
  ['late, for a large corpus', 2, 1e9],
];

it.each(CASES)('gives the output of work done %s', async (_, threads, tokens) => {
  expect(await inBackground(doublingTask, 21, threads, tokens)()).toBe(42);
});

it.each(CASES)('raises the failure of work done %s only when asked', async (_, threads, tokens) => {
  const output = inBackground(doublingTask, -1, threads, tokens);
  await expect(output()).rejects.toThrow('negative');
});
