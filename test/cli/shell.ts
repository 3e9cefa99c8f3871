import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, fixture } from './run.js';

/** Runs a page's commands in `folder`, as a reader would in a checkout, up to the first that fails. */
export function runAsTyped(commands: string[], folder: string) {
  symlinkSync(fixture(''), join(folder, 'fixtures'));
  const script = ['set -e', 'smt() { "$NODE" "$BIN" "$@"; }', ...commands].join('\n');
  const env = { ...process.env, NODE: process.execPath, BIN };
  return spawnSync('sh', ['-c', script], { cwd: folder, env, encoding: 'utf8' });
}
