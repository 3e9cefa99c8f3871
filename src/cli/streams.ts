/** The standard streams of the running command: the process's, unless `main` was given others. */
import type { Readable, Writable } from 'node:stream';
import { UsageError } from '../platform/errors.js';

type Output = Writable & { isTTY?: boolean; columns?: number };

export interface Streams {
  stdin: Readable;
  stdout: Output;
  stderr: Output;
}

let given: Streams | undefined;
let standardInputIsTaken = false;

export const streams = (): Streams => given ?? process;

/** Gives the next command its streams. A thread runs one command at a time. */
export function setStreams(next: Streams): void {
  given = next;
  standardInputIsTaken = false;
}

/** Standard input, which a command can read only once. */
export function takeStandardInput(): Readable {
  if (standardInputIsTaken) throw new UsageError('standard input (-) can stand for only one file; name the others');
  standardInputIsTaken = true;
  return streams().stdin;
}
