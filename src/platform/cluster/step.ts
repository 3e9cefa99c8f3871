/** Sees the tasks of one step through: submits them, follows them, and submits again those that fail. */

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { DataError } from '../errors.js';
import { attempt } from '../files/output-file.js';
import type { Reporter } from '../reporter.js';
import { ifPossible } from '../store/snapshot.js';
import { onInterruption } from './interruption.js';
import type { Plan } from './plan.js';
import { answerFile, LATE_FILE_MS, parcelsOf, stepFolder } from './plan.js';
import type { QueuedTask, Scheduler } from './slurm.js';
import { hasEnded, logFile } from './slurm.js';

/** Runs in a row that finish no parcel. */
const MAX_FAILURES = 4;
const JOB = fileURLToPath(new URL('./job.js', import.meta.url));
/** It has no text of the user's: paths come as its arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
/** Reasons for waiting that time alone may not mend. */
const STUCK =
  /Partition|Invalid|BadConstraints|Held|held|ReqNodeNotAvail|PerJob|NeverSatisfied|NotAllowed|MemLimit|MaxMem|Minutes|Mins/;

export interface Patience {
  /** Between looks at the folder. Slurm is asked less and less often. */
  pollMs: number;
  lateFileMs: number;
  /** For a controller that does not answer, or takes no more jobs. */
  outageMs: number;
}

const PATIENCE: Patience = { pollMs: 200, lateFileMs: LATE_FILE_MS, outageMs: 600_000 };
const MAX_POLLS_PER_QUESTION = 75;

interface Follower {
  number: number;
  /** The name and the index that it has in Slurm. */
  name: string;
  index: number;
  /** Set while it is submitted. */
  array?: string;
  /** How many of its parcels were unanswered then. */
  leftAtStart: number;
  failures: number;
  endedAt?: number;
}

export class Step {
  private readonly folder: string;
  private readonly tasks: Follower[];
  private readonly names: string[];
  private readonly reasonsTold = new Set<string>();
  private files = new Set<string>();
  private isInterrupted = false;

  constructor(
    private readonly plan: Plan,
    private readonly planFile: string,
    private readonly scheduler: Scheduler,
    private readonly reporter: Reporter,
    private readonly patience: Patience = PATIENCE,
  ) {
    this.folder = stepFolder(planFile);
    // The name is this step's alone, so it finds the jobs of a killed driver, and cancels no others.
    const id = createHash('sha256').update(planFile).digest('hex').slice(0, 12);
    const { maxArraySize } = scheduler;
    this.tasks = Array.from({ length: plan.tasks }, (_, number) => ({
      number,
      name: `smt-${plan.name}-${id}-${Math.floor(number / maxArraySize)}`,
      index: number % maxArraySize,
      leftAtStart: 0,
      failures: 0,
    }));
    this.names = [...new Set(this.tasks.map(({ name }) => name))];
  }

  /** Until every parcel has its answer. Returns how many had one from the start. */
  async run(onProgress: (answered: number) => void): Promise<number> {
    attempt(this.folder, () => fs.mkdirSync(this.folder, { recursive: true }));
    const found = this.look();
    if (found === this.plan.parcels.length) return found;
    const cancel = (): void => ifPossible(() => this.scheduler.cancel(this.names));
    const stopListening = onInterruption(() => {
      this.isInterrupted = true;
      cancel();
    });
    try {
      await this.follow(onProgress);
      return found;
    } catch (error) {
      cancel();
      throw error;
    } finally {
      stopListening();
    }
  }

  private async follow(onProgress: (answered: number) => void): Promise<void> {
    await this.adopt();
    for (let poll = 0, nextQuestion = 5, answered = this.look(); answered < this.plan.parcels.length; poll++) {
      await this.submit();
      await this.wait(this.patience.pollMs);
      let queue: QueuedTask[] | undefined;
      if (poll >= nextQuestion) {
        queue = await this.patiently(() => this.scheduler.queue(this.names));
        nextQuestion = poll + Math.min(MAX_POLLS_PER_QUESTION, 5 + poll / 5);
      }
      // After the question, or a task that ended in between would seem to have left nothing.
      const before = answered;
      answered = this.look();
      if (answered > before) onProgress(answered);
      if (queue !== undefined) for (const task of this.tasks) this.judge(task, queue);
    }
  }

  /** Listing the folder also makes an NFS client see new files. Returns the number of answers. */
  private look(): number {
    this.files = new Set(attempt(this.folder, () => fs.readdirSync(this.folder)));
    return this.plan.parcels.filter((_, parcel) => this.isAnswered(parcel)).length;
  }

  private isAnswered(parcel: number): boolean {
    return this.files.has(basename(answerFile(this.planFile, parcel)));
  }

  private left({ number }: Follower): number {
    return parcelsOf(this.plan, number).filter((parcel) => !this.isAnswered(parcel)).length;
  }

  private async adopt(): Promise<void> {
    for (const queued of await this.patiently(() => this.scheduler.queue(this.names))) {
      const task = this.tasks.find(({ name, index }) => name === queued.name && index === queued.index);
      if (task && !hasEnded(queued)) Object.assign(task, { array: queued.array, leftAtStart: this.left(task) });
    }
  }

  private async submit(): Promise<void> {
    const script = join(this.folder, 'job.sh');
    for (const name of this.names) {
      const due = this.tasks.filter((task) => task.name === name && task.array === undefined && this.left(task) > 0);
      if (due.length === 0) continue;
      attempt(script, () => fs.writeFileSync(script, SCRIPT));
      const submission = {
        name,
        indexes: due.map(({ index }) => index),
        folder: this.folder,
        script,
        arguments: [process.execPath, JOB, this.planFile, String(due[0].number - due[0].index)],
      };
      const array = await this.patiently(() => this.scheduler.submit(submission));
      for (const task of due) Object.assign(task, { array, leftAtStart: this.left(task), endedAt: undefined });
    }
  }

  private judge(task: Follower, queue: QueuedTask[]): void {
    const left = this.left(task);
    if (task.array === undefined || left === 0) return;
    const queued = queue.find(({ array, index }) => array === task.array && index === task.index);
    if (queued !== undefined && !hasEnded(queued)) {
      if (STUCK.test(queued.reason) && !this.reasonsTold.has(queued.reason)) {
        this.reasonsTold.add(queued.reason);
        this.reporter.warn(
          `Slurm job ${queued.array} waits, and gives as the reason ${queued.reason}; it may never start`,
        );
      }
      return;
    }
    task.endedAt ??= Date.now();
    // One that ended well, or that Slurm has forgotten, may have written files that are not to be seen here yet.
    const mayBeLate = queued === undefined || queued.state === 'COMPLETED';
    if (mayBeLate && Date.now() - task.endedAt < this.patience.lateFileMs) return;
    const job = `${task.array}_${task.index}`;
    const what = `task ${task.number} of ${this.plan.name} (Slurm job ${job})`;
    const how = mayBeLate ? 'ended without its results' : `ended as ${queued.state}`;
    task.failures = left < task.leftAtStart ? 0 : task.failures + 1;
    if (task.failures >= MAX_FAILURES) {
      const log = logFile(this.folder, job);
      const hint = this.files.has(basename(log)) ? '' : ', which is missing: do the nodes see this folder?';
      throw new DataError(
        `${what} failed ${MAX_FAILURES} times, and last ${how}. The same command goes on from here. Its log is ${log}${hint}`,
      );
    }
    this.reporter.warn(`${what} ${how}; submitting it again`);
    task.array = undefined;
  }

  private async wait(milliseconds: number): Promise<void> {
    await setTimeout(milliseconds);
    if (this.isInterrupted) throw new DataError('interrupted; the jobs were cancelled');
  }

  /** Waits out a busy controller or a full queue. Any other refusal is final. */
  private async patiently<Result>(ask: () => Result): Promise<Result> {
    for (let first = true, end = Date.now() + this.patience.outageMs; ; first = false) {
      try {
        return ask();
      } catch (error) {
        const { message } = error as Error;
        if (!/timed out|Unable to contact|temporarily|MaxSubmit|Zero Bytes/i.test(message) || Date.now() > end)
          throw error;
        if (first) this.reporter.warn(`${message}; trying again`);
      }
      await this.wait(50 * this.patience.pollMs);
    }
  }
}
