/**
 * Downloads one file into the cache. The unfinished file is named after the ETag, so a file that has changed on the hub
 * starts again. Processes that download at once need no lock: they write the same bytes at the same places of it.
 */
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { DataError } from '../errors.js';
import { renameWithRetries, syncFolder } from '../files/durable.js';
import { freeSpace } from '../files/machine.js';
import { attempt } from '../files/output-file.js';
import type { Reporter } from '../reporter.js';
import { contradictsEtag } from './checksums.js';
import { IdleTimeout, networkCause, request } from './request.js';

export interface RemoteFile {
  /** What messages call the file. */
  label: string;
  url: string;
  etag: string;
  /** In bytes, if the hub says. */
  size: number | undefined;
}

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`;
const sizeOf = (path: string): number => fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export async function download(remote: RemoteFile, blob: string, reporter: Reporter): Promise<void> {
  // Not Python's `.incomplete`, to which Python appends under a lock that Node can't take.
  const partial = `${blob}.smt.incomplete`;
  const folder = dirname(blob);
  attempt(folder, () => fs.mkdirSync(folder, { recursive: true }));
  const start = remote.size === undefined ? 0 : sizeOf(partial);
  checkSpace(remote, folder, start);
  const descriptor = attempt(partial, () => fs.openSync(partial, fs.constants.O_WRONLY | fs.constants.O_CREAT));
  try {
    if (remote.size === undefined || start < remote.size) {
      await receive(remote, start, reporter, (bytes, position) =>
        attempt(partial, () => {
          for (let done = 0; done < bytes.length; ) {
            done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
          }
        }),
      );
    }
    attempt(partial, () => fs.fsyncSync(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
  attempt(blob, () => finish(remote, partial, blob));
}

function checkSpace({ label, size }: RemoteFile, folder: string, start: number): void {
  const free = freeSpace(folder);
  if (size === undefined || size - start <= free) return;
  throw new DataError(
    `${label}: needs ${megabytes(size - start)}, but the disk of ${folder} has ${megabytes(free)} free; ` +
      'make room, or set HF_HUB_CACHE to a folder on another disk',
  );
}

async function receive(
  { label, url, size }: RemoteFile,
  start: number,
  reporter: Reporter,
  write: (bytes: Uint8Array, position: number) => void,
): Promise<void> {
  const timeout = new IdleTimeout();
  let position = 0;
  const cut = (cause: string): DataError =>
    new DataError(`${label}: the download was cut at byte ${position} (${cause}); run the command again to resume it`);
  try {
    const response = await request(label, url, 'GET', timeout.signal, start > 0 ? { range: `bytes=${start}-` } : {});
    // A server may ignore the range, and send the whole file.
    if (response.status === 206 && response.headers.get('content-range')?.startsWith(`bytes ${start}-`))
      position = start;
    else if (response.status !== 200)
      throw new DataError(`${label}: the hub answered ${response.status}; try again later`);
    if (position > 0) reporter.info(`${label}: resuming the download after ${megabytes(position)}`);
    try {
      for await (const bytes of response.body ?? []) {
        write(bytes, position);
        position += bytes.length;
        if (size) reporter.progress(`Downloading ${label} (${megabytes(size)})`, Math.min(position, size), size);
        timeout.restart();
      }
    } catch (error) {
      throw error instanceof DataError ? error : cut(networkCause(error));
    }
    if (size !== undefined && position < size) throw cut(`the file has ${size}`);
  } finally {
    timeout.end();
  }
}

/** Checks the file and moves it into place, unless another process does so first, which it may at any moment. */
function finish({ label, etag, size }: RemoteFile, partial: string, blob: string): void {
  try {
    if ((size !== undefined && sizeOf(partial) !== size) || contradictsEtag(partial, etag)) {
      throw new DataError(`${label}: the download does not match the hub's checksum or size; run the command again`);
    }
    if (!fs.existsSync(blob)) renameWithRetries(partial, blob);
    syncFolder(dirname(blob));
  } catch (error) {
    if (fs.existsSync(blob)) return;
    if (error instanceof DataError) fs.rmSync(partial, { force: true });
    throw error;
  }
}
