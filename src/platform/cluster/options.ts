/** The options that send a job's sharded steps to a cluster, and the pool that they ask for. */

import { z } from 'zod';
import { UsageError } from '../errors.js';
import { defaultThreads } from '../files/machine.js';
import { checkOptions, positive } from '../options.js';
import { WorkerPool } from '../parallel/pool.js';
import type { Reporter } from '../reporter.js';
import { silentReporter } from '../reporter.js';

export interface ClusterOptions {
  /** Run the sharded steps as job arrays. The result is the same as without. */
  cluster?: 'slurm';
  /** The most tasks in an array; 10 by default. */
  jobs?: number;
  /** A folder that every node sees under the same path; `smt-work` by default. */
  workDir?: string;
  /** Arguments for `sbatch`, such as `--partition=short`. */
  sbatch?: string[];
}

const CHECKS = {
  cluster: z.literal('slurm').optional(),
  jobs: positive,
  workDir: z.string().min(1).optional(),
  sbatch: z.array(z.string()).optional(),
};

export const asksForCluster = ({ cluster, jobs, workDir, sbatch }: ClusterOptions): boolean =>
  (cluster ?? jobs ?? workDir ?? sbatch) !== undefined;

/**
 * Fails at once if the cluster can't be used. `threads` are for what stays on this machine. Runs with the same `identity`
 * take over each other's finished work.
 */
export async function openPool(
  options: ClusterOptions & { threads?: number; reporter?: Reporter },
  identity: unknown[],
): Promise<WorkerPool> {
  const { cluster, jobs, workDir, sbatch, threads = defaultThreads(), reporter = silentReporter } = options;
  checkOptions(options, CHECKS);
  if (cluster === undefined) {
    if (asksForCluster(options)) throw new UsageError('--jobs, --work-dir and --sbatch go with --cluster slurm');
    return new WorkerPool(threads);
  }
  const { openCluster } = await import('./pool.js');
  return openCluster(
    { threads, jobs: jobs ?? 10, workDir: workDir ?? 'smt-work', sbatch: sbatch ?? [], reporter },
    identity,
  );
}
