/** Runs the tutorial as a reader would type it. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from './run.js';
import { runAsTyped } from './shell.js';

const scratch = scratchFolder();

it.skipIf(process.platform === 'win32')('goes from a TMX file to a scored model', () => {
  const page = readFileSync(new URL('../../docs/guide/tutorial.md', import.meta.url), 'utf8');
  const commands = Array.from(page.matchAll(/```sh\n(.*?)```/gs), ([, block]) => block);
  const { status, stdout, stderr } = runAsTyped(commands, scratch.root);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^BLEU +\d/m);
  expect(stdout).toMatch(/My brother has a house .*sea\.\n$/);
});
