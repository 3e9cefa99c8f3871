/** Files that are read and written whole, such as settings. */

import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, writeOutputFiles } from './output-file.js';

export const exists = (path: string): boolean => fs.existsSync(path);

export const readIfThere = (path: string): Buffer | undefined =>
  exists(path) ? attempt(path, () => fs.readFileSync(path)) : undefined;

/** Makes the folder too. If the process is killed, the file is the old one or the new. */
export function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  attempt(path, () => fs.mkdirSync(dirname(path), { recursive: true }));
  return writeOutputFiles([path], [], async ([file]) => file.write(content));
}

export const remove = (path: string): void => attempt(path, () => fs.rmSync(path, { recursive: true, force: true }));

export const namesIn = (folder: string): string[] =>
  fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? attempt(folder, () => fs.readdirSync(folder).sort())
    : [];

/** The files below a folder, as paths from it with `/`, without those in the folders that `isSkipped`. */
export function filesBelow(folder: string, isSkipped: (name: string) => boolean): string[] {
  return attempt(folder, () => fs.readdirSync(folder, { withFileTypes: true })).flatMap((entry) => {
    if (isSkipped(entry.name)) return [];
    return entry.isDirectory()
      ? filesBelow(join(folder, entry.name), isSkipped).map((path) => `${entry.name}/${path}`)
      : entry.name;
  });
}
