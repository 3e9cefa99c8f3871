import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { DataError, fileError } from '../errors.js';
import type { Reporter } from '../reporter.js';

/** A path, or a stream of bytes with the name that messages call it by. */
export type Input = string | { name: string; stream: AsyncIterable<Uint8Array> };

export interface ReadOptions {
  /** A label such as `windows-1252` or `shift_jis`. Detected when absent; a byte-order mark outranks it. */
  encoding?: string;
  reporter?: ReadReporter;
}

export interface ReadReporter extends Reporter {
  /** Called with a file's encoding once it is known. If it is never called for a file, that file is UTF-8. */
  encoding?(file: string, encoding: string): void;
}

/** A reporter that also notes in `encodings` the encoding of each file read. */
export function notingEncodings(reporter: Reporter | undefined, encodings: Map<string, string>): ReadReporter {
  return {
    info: (message: string): void => reporter?.info(message),
    warn: (message: string): void => reporter?.warn(message),
    progress: (label: string, done: number, total: number): void => reporter?.progress(label, done, total),
    encoding: (file: string, encoding: string): void => void encodings.set(file, encoding),
  };
}

export function inputName(input: Input): string {
  return typeof input === 'string' ? input : input.name;
}

/**
 * Refuses a missing, unreadable or empty file, or a folder, without opening it (that would disturb a named pipe).
 * Returns a value that is equal for two names of the same file or stream.
 */
export async function checkInput(input: Input): Promise<unknown> {
  if (typeof input !== 'string') return input.stream;
  try {
    const status = await stat(input, { bigint: true });
    if (status.isDirectory()) throw new DataError(`${input}: is a folder, not a file`);
    if (status.isFile() && status.size === 0n) throw emptyInputError(input);
    await access(input, constants.R_OK);
    // Some network file systems number every file 0.
    return status.ino === 0n ? input : `${status.dev}:${status.ino}`;
  } catch (error) {
    throw fileError(input, error);
  }
}

/** A valid file that has no pairs. Among the files of a folder, this is only a warning. */
export class NoPairsError extends DataError {}

export function emptyInputError(input: Input): DataError {
  return new NoPairsError(`${inputName(input)}: the file is empty`);
}
