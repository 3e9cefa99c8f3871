/** What a pool and its worker threads send each other. */

import { DataError, UsageError } from '../errors.js';

export type Request =
  | { kind: 'start'; module: string; name: string; context: unknown; lane: number }
  | { kind: 'run'; input: unknown }
  | { kind: 'update'; change: unknown };

export type Reply = { output: unknown } | Failure;

/** An error loses its class between threads, so a class that decides an exit code or a status is sent by name. */
type Failure = { error: unknown } | { error: string; className: 'DataError' | 'UsageError' };

export function toFailure(error: unknown): Failure {
  if (error instanceof UsageError) return { error: error.message, className: 'UsageError' };
  if (error instanceof DataError) return { error: error.message, className: 'DataError' };
  return { error };
}

export const errorOf = (failure: Failure): unknown =>
  'className' in failure ? new { DataError, UsageError }[failure.className](failure.error) : failure.error;
