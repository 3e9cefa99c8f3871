/** Runs the built command as whole processes, and measures them. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const LAUNCHER = fileURLToPath(new URL('../bin/smt.js', import.meta.url));
const MEMORY_PRELOAD = new URL('./report-memory.js', import.meta.url).href;

export interface Run {
  output: string;
  /** Standard error. */
  messages: string;
  /** Wall time from launch to exit. */
  seconds: number;
  /** Peak resident memory, workers included. */
  peakBytes: number;
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

const failure = (args: string[], errors: string): Error => new Error(`smt ${args.join(' ')} failed\n${errors.trim()}`);

export async function smt(...args: string[]): Promise<Run> {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', MEMORY_PRELOAD, LAUNCHER, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const streams = Promise.all([1, 2, 3].map((descriptor) => text(child.stdio[descriptor] as Readable)));
  const [[code], [output, errors, peak]] = await Promise.all([once(child, 'close'), streams]);
  if (code !== 0) throw failure(args, errors);
  return { output, messages: errors, seconds: secondsSince(start), peakBytes: Number(peak) };
}

export async function smtJson<Report>(...args: string[]): Promise<Report> {
  return JSON.parse((await smt(...args, '--json')).output) as Report;
}

/** The time from launch to the answer to `line`, with standard input still open. */
export async function secondsToFirstAnswer(args: string[], line: string): Promise<number> {
  const start = performance.now();
  const child = spawn(process.execPath, [LAUNCHER, ...args]);
  let seconds: number | undefined;
  child.stdout.once('data', () => {
    seconds = secondsSince(start);
    child.stdin.end();
  });
  // A command that fails before it reads is reported by its exit code.
  child.stdin.on('error', () => {});
  child.stdin.write(`${line}\n`);
  const [[code], errors] = await Promise.all([once(child, 'close'), text(child.stderr)]);
  if (code !== 0 || seconds === undefined) throw failure(args, errors);
  return seconds;
}

/** The median of an odd number of measurements, taken one after another. */
export async function medianOf(runs: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < runs) values.push(await measure());
  return values.sort((a, b) => a - b)[runs >> 1];
}

export const percentile = (values: number[], rank: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil((rank * values.length) / 100) - 1];

/** Runs a script of `peers/` on a job, with the Python that `.ci/python` sets up or the one that `SMT_PYTHON` names. */
export function python<Result>(script: string, job: unknown): Result {
  const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  const interpreter = process.env.SMT_PYTHON ?? pathOf('../.venv/bin/python');
  return JSON.parse(
    execFileSync(interpreter, [pathOf(`peers/${script}`)], {
      input: JSON.stringify(job),
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );
}
