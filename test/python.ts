import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs a script of the tests on a job, with the Python that `.ci/python` sets up or the one that `SMT_PYTHON` names. */
export function python(script: string, job: unknown) {
  const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));
  const interpreter = process.env.SMT_PYTHON ?? path('../.venv/bin/python');
  return JSON.parse(
    execFileSync(interpreter, [path(script)], { input: JSON.stringify(job), encoding: 'utf8', stdio: 'pipe' }),
  );
}
