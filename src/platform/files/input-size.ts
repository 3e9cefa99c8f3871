import { stat } from 'node:fs/promises';
import type { Input } from './input.js';

/** An input's size in bytes; 0 for a stream, and for a file that can't be read, which its reader will report. */
export async function inputSize(input: Input): Promise<number> {
  return typeof input === 'string' ? ((await stat(input).catch(() => undefined))?.size ?? 0) : 0;
}
