/** What the driver tells the tasks of one step, and what they answer. */

import { join } from 'node:path';

export interface Plan {
  /** Results of another version of smt are not taken over. */
  version: string;
  module: string;
  name: string;
  /** The files of the context, and of each parcel of inputs. */
  context: string;
  parcels: string[];
  /** Task `t` does the parcels `t`, `t + tasks`, and so on. */
  tasks: number;
  /** The number of counts, for a task that adds them up. */
  size?: number;
}

export interface Answer<Output> {
  outputs: Output[];
  total?: Float64Array;
  peakBytes: number;
}

/** The folder for the answers and logs of the step whose plan is in `planFile`. */
export const stepFolder = (planFile: string): string => `${planFile}.step`;

export const answerFile = (planFile: string, parcel: number): string => join(stepFolder(planFile), `answer-${parcel}`);

export const parcelsOf = ({ parcels, tasks }: Plan, task: number): number[] =>
  Array.from({ length: Math.ceil((parcels.length - task) / tasks) }, (_, at) => task + at * tasks);

/** An NFS client may go on for a minute believing that a file is missing. */
export const LATE_FILE_MS = 90_000;
