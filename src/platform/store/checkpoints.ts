/** The finished stages of a training, kept beside the model until it is saved, so that a second run can go on from them. */

import * as fs from 'node:fs';
import { join } from 'node:path';
import type { Reporter } from '../reporter.js';
import { besideModel, removeFolder } from './placing.js';
import { ifPossible, readSnapshot, snapshotOf, writeSnapshot } from './snapshot.js';

/** Runs `compute`, or returns its result from an earlier run. That must be made of JSON values and typed arrays. */
export type Stage = <Result>(name: string, compute: () => Promise<Result>) => Promise<Result>;

export const withoutCheckpoints: Stage = (_, compute) => compute();

const folderOf = (model: string): string => besideModel(model, '.unfinished');

/** A `Stage` that saves its results, where it can write. `key` must change with anything that the stages depend on. */
export function checkpointsOf(model: string, key: string, reporter: Reporter): Stage {
  return async <Result>(name: string, compute: () => Promise<Result>): Promise<Result> => {
    const saved = resumable<Result>(model, name, key);
    const found = saved.read();
    if (found !== undefined) {
      reporter.info(`Taking the ${name} from the interrupted run`);
      return found;
    }
    const result = await compute();
    saved.write(result);
    return result;
  };
}

/** The state of a long stage, saved as it goes. */
export interface Resumable<State> {
  read(): State | undefined;
  write(state: State): void;
}

export function resumable<State>(model: string, name: string, key: string): Resumable<State> {
  const path = join(folderOf(model), name);
  return {
    read: () => ifPossible(() => readSnapshot(path, key)) as State | undefined,
    write: (state) =>
      ifPossible(() => {
        fs.mkdirSync(folderOf(model), { recursive: true, mode: 0o700 });
        // A kill while writing must leave the earlier state whole.
        writeSnapshot(`${path}.new`, snapshotOf(key, state));
        fs.renameSync(`${path}.new`, path);
      }),
  };
}

export const removeCheckpoints = (model: string): void => removeFolder(folderOf(model));
