/** Runs the README's first examples, and compares the output with what it shows. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fixture, scratchFolder } from './run.js';
import { runAsTyped } from './shell.js';

const scratch = scratchFolder();
const linesOf = (path: string) => readFileSync(path, 'utf8').split('\n');

it.skipIf(process.platform === 'win32')('gives the translations and the draft that the README shows', () => {
  const [opening] = readFileSync(new URL('../../README.md', import.meta.url), 'utf8').split('## Which engine');
  const blocks = (language: string) =>
    Array.from(opening.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, block]) => block);
  const commands = blocks('sh')
    .filter((block) => !block.includes('npm test'))
    .map((block) => block.replace('npm ci &&', '').replaceAll('node bin/smt.js', 'smt'));
  const { status, stdout, stderr } = runAsTyped(commands, scratch.root);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^BLEU +\d/m);

  const [sources, outputs] = [linesOf(fixture('test.fr')), linesOf(scratch.path('out.en'))];
  const shown = Array.from(opening.matchAll(/^\| ([^|]*?\.) +\| ([^|]*?) +\|$/gm));
  expect(shown).toHaveLength(3);
  for (const [, source, translation] of shown) expect(outputs[sources.indexOf(source)]).toBe(translation);
  expect(readFileSync(scratch.path('draft.po'), 'utf8')).toContain(blocks('po')[0]);
});
