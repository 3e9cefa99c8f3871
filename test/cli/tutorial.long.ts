/** Runs the tutorial as a reader would type it. */
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BIN, fixture, scratchFolder } from './run.js';

const scratch = scratchFolder();

it.skipIf(process.platform === 'win32')('goes from a TMX file to a scored model', () => {
  const page = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
  const commands = Array.from(page.matchAll(/```sh\n(.*?)```/gs), ([, block]) => block);
  symlinkSync(fixture(''), scratch.path('fixtures'));
  const script = ['set -e', 'smt() { "$NODE" "$BIN" "$@"; }', ...commands].join('\n');
  const env = { ...process.env, NODE: process.execPath, BIN };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], { cwd: scratch.root, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^BLEU +\d/m);
  expect(stdout).toMatch(/My brother has a house .*sea\.\n$/);
});
