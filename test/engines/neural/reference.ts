import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { loadNetwork } from '../../../src/engines/neural/network/network.js';
import { stepThrough } from './forcing.js';

/** Runs a script of this folder with the Python that `.ci/python` sets up, or the one that `SMT_PYTHON` names. */
export function python(script: string, job: unknown) {
  const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));
  const interpreter = process.env.SMT_PYTHON ?? path('../../../.venv/bin/python');
  return JSON.parse(
    execFileSync(interpreter, [path(script)], { input: JSON.stringify(job), encoding: 'utf8', stdio: 'pipe' }),
  );
}

/** Our tokens and log-probabilities must be those of the transformers library. */
export async function expectAsTransformers(base, job, adapter?) {
  const expected = python('reference.py', job);
  const { endToken } = base.architecture;
  const examples = job.pairs.map(([source, target]) => ({
    source: [...base.prompt, ...base.source.encode(source), endToken],
    target: [...base.target.encode(target), endToken],
  }));
  const scores = stepThrough(await loadNetwork(base, { precision: 'float32', threads: 2, adapter }), examples);
  for (const [at, example] of examples.entries())
    expect(expected[at]).toEqual({ ...example, scores: scores[at].map((score) => expect.closeTo(score, 2)) });
}
