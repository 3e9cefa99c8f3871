/** Refuses, as soon as the corpus's size is known, a training that would run out of memory or disk. */

import { DataError } from '../platform/errors.js';
import { freeSpace } from '../platform/files/machine.js';

const MEGABYTE = 2 ** 20;
/** The bytes needed for a token of either side, measured with the phrase engine. The other engines take no more. */
const [MEMORY_PER_TOKEN, DISK_PER_TOKEN] = [31, 30];
const [BASE_MEMORY, THREAD_MEMORY] = [200 * MEGABYTE, 100 * MEGABYTE];

const inMegabytes = (bytes: number): number => Math.ceil(bytes / MEGABYTE);

/** Throws if memory or disk is short. Returns the number of threads that there is memory for. */
export function checkResources(tokens: number, memory: number, folder: string, shownAs: string): number {
  const shared = BASE_MEMORY + MEMORY_PER_TOKEN * tokens;
  const threads = Math.floor((memory - shared) / THREAD_MEMORY);
  if (threads < 1) {
    const needed = inMegabytes(shared + THREAD_MEMORY);
    throw new DataError(
      `training on this corpus needs about ${needed} MB of memory, and has ${inMegabytes(memory)}; raise --memory to ${needed}M, or use fewer pairs`,
    );
  }
  checkDisk(DISK_PER_TOKEN * tokens, folder, shownAs);
  return threads;
}

export function checkDisk(needed: number, folder: string, shownAs: string): void {
  const free = freeSpace(folder);
  if (needed > free)
    throw new DataError(
      `${shownAs}: training needs about ${inMegabytes(needed)} MB on this disk, which has ${inMegabytes(free)} free`,
    );
}
