/** The program that each task of an array runs: `job.js PLAN_FILE FIRST_TASK`. */

import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { LoadingTask } from '../parallel/pool.js';
import { WorkerPool } from '../parallel/pool.js';
import { readKept, writeKept } from '../store/kept.js';
import type { Answer, Plan } from './plan.js';
import { answerFile, LATE_FILE_MS, parcelsOf } from './plan.js';

async function readWhenThere<Value>(file: string): Promise<Value> {
  for (const end = Date.now() + LATE_FILE_MS; !existsSync(file) && Date.now() < end; ) await setTimeout(1000);
  return readKept(file);
}

async function runTask(planFile: string, number: number): Promise<void> {
  const plan = await readWhenThere<Plan>(planFile);
  const task: LoadingTask<object, unknown, unknown> = (await import(plan.module))[plan.name];
  const context = await readWhenThere<object>(plan.context);
  const pool = new WorkerPool(Number(process.env.SLURM_CPUS_PER_TASK) || 1);
  let run: ((input: unknown) => Promise<unknown>) | undefined;
  const answerTo = async (inputs: unknown[]): Promise<Omit<Answer<unknown>, 'peakBytes'>> => {
    if (plan.size !== undefined) return pool.tally(task, context, inputs, plan.size);
    run ??= pool.start(task, context);
    const outputs: unknown[] = [];
    for await (const output of pool.inOrder(run, inputs)) outputs.push(output);
    return { outputs };
  };
  for (const parcel of parcelsOf(plan, number)) {
    const file = answerFile(planFile, parcel);
    if (existsSync(file)) continue;
    const answer = await answerTo(await readWhenThere(plan.parcels[parcel]));
    writeKept(file, { ...answer, peakBytes: 1024 * process.resourceUsage().maxRSS });
    console.log(`${plan.name}: finished parcel ${parcel}`);
  }
  await pool.close();
}

const [planFile, firstTask] = process.argv.slice(2);
await runTask(planFile, Number(firstTask) + Number(process.env.SLURM_ARRAY_TASK_ID));
