import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

it.skipIf(process.platform === 'win32').each(['/dev/stdout', '/dev/fd/1'])('appends through %s', (name) => {
  const [pairs, log] = [scratch.path('pairs.tsv'), scratch.path('log.txt')];
  writeFileSync(pairs, 'le chat\tthe cat\n');
  writeFileSync(log, 'earlier\n');
  const descriptor = openSync(log, 'a');
  const { status } = spawnSync(process.execPath, ['bin/smt.js', 'corpus', pairs, '--format', 'tsv', '--output', name], {
    stdio: ['ignore', descriptor, 'ignore'],
  });
  closeSync(descriptor);
  expect(status).toBe(0);
  expect(readFileSync(log, 'utf8')).toMatch(/^earlier\n.*the cat\n$/s);
});
