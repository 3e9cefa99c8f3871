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
    const path = join(folderOf(model), name);
    const found = ifPossible(() => readSnapshot(path, key));
    if (found !== undefined) {
      reporter.info(`Taking the ${name} from the interrupted run`);
      return found as Result;
    }
    const result = await compute();
    ifPossible(() => {
      fs.mkdirSync(folderOf(model), { recursive: true, mode: 0o700 });
      writeSnapshot(path, snapshotOf(key, result));
    });
    return result;
  };
}

export const removeCheckpoints = (model: string): void => removeFolder(folderOf(model));
