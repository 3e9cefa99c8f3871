import { createHash, randomUUID } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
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

/** Puts a model of the sample corpus at `model`. Each kind is trained once in a run. */
export function copySampleModel(model: string, engine = 'ibm', { tune = true } = {}) {
  const shared = join(process.env.SMT_TEST_SAMPLES as string, `${engine}-${tune}`);
  if (!existsSync(shared)) {
    const own = `${shared}-${randomUUID()}`;
    succeed(['train', ...FIXTURE_CORPUS, '--engine', engine, '--model', own, ...(tune ? [] : ['--no-tune'])]);
    try {
      renameSync(own, shared);
    } catch (error) {
      // Another test file may have been quicker.
      if (!existsSync(shared)) throw error;
    }
  }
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
