/** Files that a command writes: checked before the work starts, and put in place only once all of them are whole. */

import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DataError, fileError, UsageError } from '../errors.js';
import { renameWithRetries, syncFolder } from './durable.js';
import type { Input } from './input.js';

export interface OutputFile {
  /** Appends bytes, or text as UTF-8, gzipped if the file's name ends in `.gz`. */
  write(text: string | Uint8Array): void;
}

const MAX_LINKS = 40;

const statusOf = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });

/** Runs a file operation, and restates its failure as that of `path`. */
export function attempt<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw fileError(path, error);
  }
}

/** A key that is equal for two names of the same file, through links too, whether or not it exists yet. */
function identityOf(path: string): string {
  const status = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (status === undefined) return join(fs.realpathSync(dirname(path)), basename(path));
  // Some network file systems number every file 0.
  return status.ino === 0n ? fs.realpathSync(path) : `${status.dev}:${status.ino}`;
}

export function checkPaths(paths: string[], inputs: Input[]): void {
  const read = inputs.filter((input): input is string => typeof input === 'string' && fs.existsSync(input));
  const taken = new Map(read.map((input) => [identityOf(input), `the input ${input}`]));
  for (const path of paths) {
    if (path === '') throw new UsageError('the name of the output file is empty');
    attempt(path, () => {
      const status = statusOf(path);
      if (status?.isDirectory() || /[\\/]$/.test(path)) throw new DataError(`${path}: is a folder; name a file`);
      if (!statusOf(dirname(path)))
        throw new DataError(`${path}: there is no folder ${dirname(path)}; create it first`);
      const identity = identityOf(path);
      if (taken.has(identity))
        throw new DataError(`${path}: would replace ${taken.get(identity)}; choose another name`);
      taken.set(identity, `the output ${path}`);
      if (status) fs.accessSync(path, fs.constants.W_OK);
    });
  }
}

/** The number of the stream that `path` names, if it leads to one that the process was given, as `/dev/stdout` does. */
function inheritedDescriptor(path: string): number | undefined {
  for (let link = resolve(path), hops = 0; hops < MAX_LINKS; hops++) {
    const folder = fs.realpathSync(dirname(link));
    if (/^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd$/.test(folder)) return Number(basename(link));
    if (!fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
    link = resolve(folder, fs.readlinkSync(link));
  }
  return undefined;
}

class StagedFile implements OutputFile {
  private readonly destination: string;
  /** The temporary file that is renamed into place. Absent for a device or a pipe, which a rename would destroy. */
  private readonly staging: string | undefined;
  private readonly descriptor: number;
  /** Whether it is ours to close, and not closed yet. */
  private isOpen = true;

  constructor(readonly path: string) {
    const status = statusOf(path);
    // A file that the shell has opened is written where the shell left off. Opening it again would wipe it.
    const inherited = status?.isFile() ? inheritedDescriptor(path) : undefined;
    if (inherited !== undefined) {
      this.destination = path;
      this.descriptor = inherited;
      this.isOpen = false;
      return;
    }
    this.destination = status?.isFile() ? fs.realpathSync(path) : path;
    if (status === undefined || status.isFile()) {
      const folder = dirname(this.destination);
      const prefix = `.${basename(this.destination)}.writing-`;
      // Remove the temporary files of a killed run.
      for (const name of fs.readdirSync(folder)) if (name.startsWith(prefix)) fs.rmSync(join(folder, name));
      this.staging = join(folder, prefix + randomUUID());
    }
    // Keep the old file's mode, so that a private file stays private.
    this.descriptor = fs.openSync(this.staging ?? path, 'w', status && status.mode & 0o777);
  }

  write(text: string | Uint8Array): void {
    const bytes = /\.gz$/i.test(this.path) ? gzipSync(text) : text;
    attempt(this.path, () => fs.writeFileSync(this.descriptor, bytes));
  }

  finish(): void {
    if (this.staging !== undefined) fs.fsyncSync(this.descriptor);
    this.close();
  }

  moveIntoPlace(): void {
    if (this.staging === undefined) return;
    renameWithRetries(this.staging, this.destination);
    syncFolder(dirname(this.destination));
  }

  discard(): void {
    this.close();
    if (this.staging !== undefined) fs.rmSync(this.staging, { force: true });
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    fs.closeSync(this.descriptor);
  }
}

/**
 * Refuses any of `paths` that can't be written or is one of `inputs`, then runs `fill` with a file for each. If it
 * fails, the files already at those paths are untouched.
 */
export async function writeOutputFiles<Result>(
  paths: string[],
  inputs: Input[],
  fill: (files: OutputFile[]) => Promise<Result>,
): Promise<Result> {
  checkPaths(paths, inputs);
  const files: StagedFile[] = [];
  try {
    for (const path of paths) files.push(attempt(path, () => new StagedFile(path)));
    const result = await fill(files);
    for (const file of files) attempt(file.path, () => file.finish());
    for (const file of files) attempt(file.path, () => file.moveIntoPlace());
    return result;
  } finally {
    for (const file of files) file.discard();
  }
}

/** Whether writing to `path` would replace something. */
export function holdsData(path: string): boolean {
  const status = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  return status?.isFile() === true && status.size > 0 && inheritedDescriptor(path) === undefined;
}
