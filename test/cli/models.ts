import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { fixture, smt } from './run.js';

export const FIXTURE_CORPUS = ['--source', fixture('train.fr'), '--target', fixture('train.en')];

export const linesOf = (text: string) => text.split('\n').slice(0, -1);
export const fixtureLines = (name: string) => linesOf(readFileSync(fixture(name), 'utf8'));

/** The standard output of a run that must succeed. */
export function succeed(args: string[], input?: string) {
  const { status, stdout, stderr } = smt(args, input);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Runs `work` while no other test process does so under the same `lock`, which is a folder. */
function exclusively(lock: string, work: () => void) {
  // A recursive mkdir returns nothing if the folder was there.
  for (let waits = 0; !mkdirSync(lock, { recursive: true }); waits++) {
    if (waits === 4800) throw new Error(`${lock} has been held for four minutes`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  }
  try {
    work();
  } finally {
    rmdirSync(lock);
  }
}

/** Puts a model of the sample corpus at `model`. Each kind is trained once in a run. */
export function copySampleModel(model: string, engine = 'ibm', { tune = true } = {}) {
  const shared = join(process.env.SMT_TEST_SAMPLES as string, `${engine}-${tune}`);
  // One thread, because the other cores are running tests too.
  const flags = ['--engine', engine, '--threads', '1', ...(tune ? [] : ['--no-tune'])];
  exclusively(`${shared}.lock`, () => {
    if (!existsSync(shared)) succeed(['train', ...FIXTURE_CORPUS, ...flags, '--model', shared]);
  });
  cpSync(shared, model, { recursive: true });
}

export function expectFailure(args: string[], status: number, message: RegExp) {
  const result = smt(args);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^error: .+\n$/) });
  expect(result.stderr).toMatch(message);
}

/** The checksum of each file in a folder. */
export function fingerprint(folder: string) {
  const hash = (name: string) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  return Object.fromEntries(readdirSync(folder).map((name) => [name, hash(name)]));
}
