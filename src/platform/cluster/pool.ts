/** A pool whose large tasks run as job arrays, and exchange files on a shared disk. The others stay on its threads. */

import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { readWhole } from '../collections/paged.js';
import { sharedFloat64 } from '../collections/shared.js';
import { sum } from '../collections/sums.js';
import { UsageError } from '../errors.js';
import { attempt } from '../files/output-file.js';
import { VERSION } from '../files/package-file.js';
import type { Lanes, LoadingTask, Task } from '../parallel/pool.js';
import { WorkerPool } from '../parallel/pool.js';
import { counted } from '../report-numbers.js';
import type { Reporter } from '../reporter.js';
import { keepIn, readKept, writeKept } from '../store/kept.js';
import type { Answer, Plan } from './plan.js';
import { answerFile } from './plan.js';
import { RunFolder } from './run-folder.js';
import type { Scheduler } from './slurm.js';
import { Slurm } from './slurm.js';
import { Step } from './step.js';

export interface ClusterSettings {
  threads: number;
  jobs: number;
  reporter: Reporter;
}

type Inputs<Input> = Iterable<Input> | AsyncIterable<Input>;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
const sizeOf = (file: string): number => attempt(file, () => fs.statSync(file).size);

export class ClusterPool extends WorkerPool {
  override readonly blockTokens: number = 2_000_000;

  constructor(
    private readonly settings: ClusterSettings,
    private readonly folder: RunFolder,
    private readonly scheduler: Scheduler,
  ) {
    super(settings.threads);
  }

  override get width(): number {
    return this.settings.jobs;
  }

  override spillFolder(): string {
    return this.folder.open();
  }

  override keep<Value>(value: Value): { file: string } {
    readWhole(value);
    return { file: keepIn(this.folder.open(), value) };
  }

  override async map<C, I, O>(
    task: LoadingTask<C, I, O>,
    context: C,
    inputs: I[],
    onProgress?: (done: number) => void,
  ): Promise<O[]> {
    if (task.inputsPerParcel === undefined) return super.map(task, context, inputs, onProgress);
    const outputs: O[] = [];
    for await (const output of this.spread(task, context, inputs)) outputs.push(output);
    return outputs;
  }

  override stream<C, I, O>(task: LoadingTask<C, I, O>, context: C, inputs: I[]): AsyncGenerator<O> {
    return task.inputsPerParcel === undefined
      ? super.stream(task, context, inputs)
      : this.spread(task, context, inputs);
  }

  /** Like `stream`, for any number of inputs. The first output comes once all are finished. */
  async *spread<C, I, O>(task: LoadingTask<C, I, O>, context: C, inputs: Inputs<I>): AsyncGenerator<O> {
    for await (const { outputs } of this.answers<O>(await this.plan(task, context, inputs))) yield* outputs;
  }

  override async tally<C, I, O>(
    task: LoadingTask<C & Lanes, I, O>,
    context: C,
    inputs: I[],
    size: number,
  ): Promise<{ total: Float64Array; outputs: O[] }> {
    const planned = await this.plan(task, context, inputs, size);
    const sumFile = `${planned.file}.sum`;
    let sum = { total: sharedFloat64(size), outputs: [] as O[] };
    if (fs.existsSync(sumFile)) {
      this.settings.reporter.info(`Taking the counts of ${task.name} from the interrupted run`);
      sum = readKept(sumFile);
    } else {
      for await (const { total = [], outputs } of this.answers<O>(planned)) {
        for (let at = 0; at < size; at++) sum.total[at] += total[at];
        sum.outputs = sum.outputs.concat(outputs);
      }
      writeKept(sumFile, sum);
    }
    // Each of these is as large as the model, and the sum is all that another run needs.
    const answers = planned.plan.parcels.map((_, parcel) => answerFile(planned.file, parcel));
    for (const file of [planned.plan.context, ...answers]) fs.rmSync(file, { force: true });
    return sum;
  }

  override async end(succeeded: boolean): Promise<void> {
    await this.close();
    this.folder.close(succeeded);
  }

  /** Writes the inputs in parcels, a round of one for each job at a time. */
  private async plan(
    task: Omit<Task<never, never, never>, 'start'>,
    context: unknown,
    inputs: Inputs<unknown>,
    size?: number,
  ): Promise<{ plan: Plan; file: string }> {
    const { module, name, inputsPerParcel = 1 } = task;
    const parcels: string[] = [];
    const round: unknown[] = [];
    const deal = (): void => {
      for (let left = this.width; round.length > 0; left--)
        parcels.push(this.keep(round.splice(0, Math.ceil(round.length / left))).file);
    };
    for await (const input of inputs) if (round.push(input) === this.width * inputsPerParcel) deal();
    deal();
    const tasks = Math.min(this.width, parcels.length);
    const plan = { version: VERSION, module, name, context: this.keep(context).file, parcels, tasks, size };
    return { plan, file: this.keep(plan).file };
  }

  private async *answers<O>({ plan, file }: { plan: Plan; file: string }): AsyncGenerator<Answer<O>> {
    const { reporter } = this.settings;
    const { name, parcels, tasks } = plan;
    if (tasks === 0) return;
    const start = Date.now();
    const step = new Step(plan, file, this.scheduler, reporter);
    const found = await step.run((answered) => reporter.progress(`Slurm, ${name}`, answered, parcels.length));
    const seconds = ((Date.now() - start) / 1000).toFixed(1);
    if (found > 0)
      reporter.info(`Taking ${found} of ${counted(parcels.length, 'parcel')} of ${name} from the interrupted run`);
    const sent = tasks * sizeOf(plan.context) + sum(parcels.map(sizeOf));
    let [returned, peak] = [0, 0];
    for (const parcel of parcels.keys()) {
      const answer = readKept<Answer<O>>(answerFile(file, parcel));
      returned += sizeOf(answerFile(file, parcel));
      peak = Math.max(peak, answer.peakBytes);
      yield answer;
    }
    if (found === parcels.length) return;
    reporter.info(
      `Slurm, ${name}: ${counted(tasks, 'task')} in ${seconds} s, ${megabytes(sent)} sent, ${megabytes(returned)} returned, ${megabytes(peak)} of memory in a task`,
    );
  }
}

export function openCluster(
  settings: ClusterSettings & { workDir: string; sbatch: string[] },
  identity: unknown[],
): ClusterPool {
  if (resolve(settings.workDir).includes('\\'))
    throw new UsageError(
      `${settings.workDir}: Slurm can't write logs to a path with a backslash; choose another --work-dir`,
    );
  const scheduler = new Slurm(settings.sbatch);
  const folder = new RunFolder(settings.workDir, identity);
  folder.open();
  return new ClusterPool(settings, folder, scheduler);
}
