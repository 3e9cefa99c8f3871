/** What this process may use of the machine. A container has less than the machine reports. */
import { readFileSync, statfsSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';

type Read = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The folders of the process's control group and of those above it, whose limits hold as well. */
function groupFolders(controller: string, read: Read): string[] {
  const folders: string[] = [];
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    // Version 2 has one tree, and names no controller.
    if (path === undefined || (controllers !== '' && !controllers.split(',').includes(controller))) continue;
    for (let group = path; ; group = posix.dirname(group)) {
      folders.push(posix.resolve('/sys/fs/cgroup', controllers, `.${group}`));
      if (group === '/') break;
    }
  }
  return folders;
}

/** The tightest of a controller's limits. `limitIn` gives no positive number for a group that has none. */
function tightest(controller: string, read: Read, limitIn: (folder: string) => number): number {
  return Math.min(
    ...groupFolders(controller, read)
      .map(limitIn)
      .filter((limit) => limit > 0),
  );
}

/** The container's CPU quota in cores; infinite if there is none. */
export function cpuQuota(read: Read = readOrEmpty): number {
  return tightest('cpu', read, (folder) => {
    const limit =
      read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
    const [quota, period] = limit.trim().split(/\s+/).map(Number);
    return quota / period;
  });
}

/** The number of usable cores. It applies the quota itself, since Node 20 counts the machine's cores regardless. */
export const defaultThreads = (): number => Math.min(availableParallelism(), Math.ceil(cpuQuota()));

/** In bytes: the machine's memory, or less in a container. */
export function memoryLimit(read: Read = readOrEmpty): number {
  const inGroup = tightest('memory', read, (folder) =>
    Number(read(`${folder}/memory.max`) || read(`${folder}/memory.limit_in_bytes`)),
  );
  return Math.min(totalmem(), inGroup);
}

/** The free bytes on a folder's disk; infinite if the file system does not say. */
export function freeSpace(folder: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}
