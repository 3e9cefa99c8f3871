/**
 * How new files get into a model folder. The folder itself is never renamed or removed: it may be a mount point or
 * someone's working folder, and it keeps its owner and mode.
 *
 * Files are written in a staging folder. One rename makes that the model's `.incoming` folder, and from then on the new
 * model is the one that readers see, while its files move up one by one.
 */

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { renameWithRetries, syncFolder } from '../files/durable.js';

const INCOMING = '.incoming';
const STAGING = '.saving-';

/** What file managers and file systems leave in any folder. */
const LITTER = /^(?:\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|\.directory|lost\+found|\.nfs[\da-f]+)$/i;

export function besideModel(folder: string, suffix: string): string {
  const path = resolve(folder);
  return join(dirname(path), `.${basename(path)}${suffix}`);
}

/** Where releases before format 3 left the old model if they were killed while replacing it. */
export const previousModel = (folder: string): string => besideModel(folder, '.previous');

/** The current copy of one of a model's files. */
export function modelFile(folder: string, name: string): string {
  const incoming = join(folder, INCOMING, name);
  return fs.existsSync(incoming) ? incoming : join(folder, name);
}

/** The names in a folder, but for litter and unfinished saves. */
export const contentsOf = (folder: string): string[] =>
  fs.readdirSync(folder).filter((name) => !LITTER.test(name) && !name.startsWith(STAGING) && name !== INCOMING);

/** A new folder from which a rename reaches `folder`: beside it if that works, and otherwise inside it. */
export function createStaging(folder: string): string {
  const name = STAGING + randomUUID();
  if (!fs.existsSync(folder)) {
    const staging = besideModel(folder, name);
    fs.mkdirSync(staging, { recursive: true });
    return staging;
  }
  const [inside, beside] = [join(folder, name), besideModel(fs.realpathSync(folder), name)];
  fs.mkdirSync(inside, { mode: fs.statSync(folder).mode & 0o777 });
  try {
    fs.renameSync(inside, beside);
    return beside;
  } catch {
    return inside;
  }
}

export const removeFolder = (path: string): void => fs.rmSync(path, { recursive: true, force: true, maxRetries: 5 });

/** Removes the staging folders of runs that were killed. */
export function clearStaging(folder: string): void {
  for (const prefix of [join(folder, STAGING), besideModel(folder, STAGING)]) {
    let names: string[] = [];
    try {
      names = fs.readdirSync(dirname(prefix));
    } catch {
      // Nothing was staged in a folder that is missing or unreadable.
    }
    for (const name of names) if (name.startsWith(basename(prefix))) removeFolder(join(dirname(prefix), name));
  }
}

/** Replaces one file of a model with what `write` puts at the path that it is given. */
export function placeFile(folder: string, name: string, write: (path: string) => void): void {
  const staging = createStaging(folder);
  try {
    write(join(staging, name));
    renameWithRetries(join(staging, name), modelFile(folder, name));
    syncFolder(folder);
  } finally {
    removeFolder(staging);
  }
}

/** After this one step, readers of `folder` see the model in `staging`. */
export function placeModel(staging: string, folder: string): void {
  const destination = fs.existsSync(folder) ? join(folder, INCOMING) : folder;
  syncFolder(staging);
  renameWithRetries(staging, destination);
  syncFolder(dirname(resolve(destination)));
}

/**
 * Moves a placed model's files up, if there are any. `outdated` names those that only the old model has. The manifest
 * goes last, so a run that takes over from a killed one can still tell which those are.
 */
export function finishPlacing(folder: string, manifestFile: string, outdated: () => string[]): void {
  const incoming = join(folder, INCOMING);
  if (!fs.existsSync(incoming)) return;
  const names = fs.readdirSync(incoming).sort((a, b) => +(a === manifestFile) - +(b === manifestFile));
  for (const name of outdated()) fs.rmSync(join(folder, name), { force: true });
  for (const name of names) renameWithRetries(join(incoming, name), join(folder, name));
  syncFolder(folder);
  removeFolder(incoming);
}
