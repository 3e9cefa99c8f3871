/** Slurm's commands. Their arguments never pass through a shell. */

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { DataError, UsageError } from '../errors.js';

export interface QueuedTask {
  name: string;
  array: string;
  index: number;
  state: string;
  /** Why it waits. */
  reason: string;
}

export interface Submission {
  name: string;
  indexes: number[];
  /** Where the tasks start, and write their logs. */
  folder: string;
  script: string;
  arguments: string[];
}

export interface Scheduler {
  /** Indexes of an array are below this. */
  readonly maxArraySize: number;
  /** Returns the array's id. */
  submit(submission: Submission): string;
  /** This user's tasks with these names, ended ones too for as long as Slurm remembers them. */
  queue(names: string[]): QueuedTask[];
  cancel(names: string[]): void;
}

export const logFile = (folder: string, job: string): string => join(folder, `slurm-${job}.log`);

/** In any other state, Slurm still has the task in hand. */
const ENDED_STATES = [
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'SPECIAL_EXIT',
  'TIMEOUT',
];
export const hasEnded = ({ state }: QueuedTask): boolean => ENDED_STATES.includes(state);

/** Options that smt sets itself, or that would hide the jobs from it. */
const RESERVED =
  /^(?:--(?:array|output|error|job-name|chdir|wrap|wait|test-only|clusters?|requeue|quiet)(?:=|$)|-[aoeJDWMQ])/;
/** The same as variables, and those that filter what `squeue` shows or `scancel` ends. */
const RESERVED_VARIABLE = /^(?:SQUEUE_|SCANCEL_|SBATCH_(?:WAIT|CLUSTERS|ERROR)$|SLURM_CLUSTERS$)/;

function run(command: string, args: string[]): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !RESERVED_VARIABLE.test(name)));
  // Otherwise squeue cuts a list of tasks at 64 bytes.
  env.SLURM_BITSTR_LEN = '0';
  // In a group of its own, Ctrl-C does not cut it short between queuing a job and saying so.
  const options = { encoding: 'utf8', env, detached: true, maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status === 0) return stdout;
  throw new DataError(`${command} failed: ${error?.message ?? stderr.trim().replaceAll('\n', '; ')}`);
}

/** `[0, 1, 2, 5]` is `0-2,5`, since Slurm limits the length of the list. */
export function indexList(indexes: number[]): string {
  const starts = indexes.filter((index, at) => index !== indexes[at - 1] + 1);
  const ends = indexes.filter((index, at) => index !== indexes[at + 1] - 1);
  return starts.map((start, at) => (start === ends[at] ? `${start}` : `${start}-${ends[at]}`)).join(',');
}

/** From the output of `scontrol show config`. */
export function arrayLimit(config: string): number {
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? 1001);
  const limit = Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
  if (limit === 0) throw new DataError('this Slurm has job arrays switched off (MaxArraySize is 0)');
  return limit;
}

export class Slurm implements Scheduler {
  readonly maxArraySize: number;

  /** `options` are the user's own, for `sbatch`. */
  constructor(private readonly options: string[]) {
    const reserved = options.find((option) => RESERVED.test(option));
    if (reserved !== undefined)
      throw new UsageError(`--sbatch can't pass ${reserved}, as smt names, places and follows the jobs itself`);
    if (!(process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, 'sbatch')))) {
      throw new DataError(
        '--cluster slurm needs sbatch, which is not on the PATH; run this on a login node of the cluster',
      );
    }
    this.maxArraySize = arrayLimit(run('scontrol', ['show', 'config']));
    run('sbatch', [...options, '--test-only', '--wrap=true']);
  }

  submit({ name, indexes, folder, script, arguments: args }: Submission): string {
    const log = logFile(folder.replaceAll('%', '%%'), '%A_%a');
    const own = [`--job-name=${name}`, `--array=${indexList(indexes)}`, `--chdir=${folder}`, `--output=${log}`];
    // A task that Slurm queued again by itself would not be counted, and may be held for good.
    const answer = run('sbatch', [...this.options, ...own, '--no-requeue', '--parsable', script, ...args]);
    const id = /^(\d+)(?:;.*)?$/m.exec(answer)?.[1];
    if (id === undefined) throw new DataError(`sbatch gave no job id, but: ${answer.trim()}`);
    return id;
  }

  queue(names: string[]): QueuedTask[] {
    const filters = [`--user=${process.getuid?.()}`, `--name=${names}`, '--states=all', '--all'];
    const lines = run('squeue', [...filters, '--array', '--noheader', '--format=%j|%F|%K|%T|%r']).split('\n');
    return lines.filter(Boolean).flatMap((line) => {
      const [name, array, indexes, state, reason] = line.split('|');
      // Tasks that were cancelled before they started share a line.
      return indexes.split(',').flatMap((run) => {
        const [first, last = first] = run.split('-').map((index) => Number.parseInt(index, 10));
        return Array.from({ length: last - first + 1 }, (_, at) => ({ name, array, index: first + at, state, reason }));
      });
    });
  }

  cancel(names: string[]): void {
    for (const name of names) run('scancel', [`--user=${process.getuid?.()}`, `--name=${name}`]);
  }
}
