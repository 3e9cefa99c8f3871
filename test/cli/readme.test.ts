/** Runs the README's first examples, and compares the output with what it shows. */
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BIN, fixture, scratchFolder } from './run.js';

const scratch = scratchFolder();
const linesOf = (path: string) => readFileSync(path, 'utf8').split('\n');

it.skipIf(process.platform === 'win32')('gives the translations and the draft that the README shows', () => {
  const [opening] = readFileSync(new URL('../../README.md', import.meta.url), 'utf8').split('## Which engine');
  const blocks = (language: string) =>
    Array.from(opening.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, block]) => block);
  const commands = blocks('sh')
    .filter((block) => !block.includes('npm test'))
    .map((block) => block.replace('npm ci &&', '').replaceAll('node bin/smt.js', 'smt'));
  symlinkSync(fixture(''), scratch.path('fixtures'));
  const script = ['set -e', 'smt() { "$NODE" "$BIN" "$@"; }', ...commands].join('\n');
  const env = { ...process.env, NODE: process.execPath, BIN };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], { cwd: scratch.root, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^BLEU +\d/m);

  const [sources, outputs] = [linesOf(fixture('test.fr')), linesOf(scratch.path('out.en'))];
  const shown = Array.from(opening.matchAll(/^\| (.*?\.) +\| (.*?) +\|$/gm));
  expect(shown).toHaveLength(3);
  for (const [, source, translation] of shown) expect(outputs[sources.indexOf(source)]).toBe(translation);
  expect(readFileSync(scratch.path('draft.po'), 'utf8')).toContain(blocks('po')[0]);
});
