/**
 * One model's folder in the hub's cache, laid out as Python's `huggingface_hub` does, so that the two share downloads:
 *
 *     blobs/ETAG               a file's bytes
 *     snapshots/COMMIT/FILE    a link to the blob
 *     .no_exist/COMMIT/FILE    an empty file, which says that the hub has no such file
 *     refs/main                the commit in use
 */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { renameWithRetries, writeDurably } from '../files/durable.js';
import { attempt } from '../files/output-file.js';
import { cacheFolder } from './environment.js';

/** Whether text from the hub, such as a commit or an ETag, is safe as a file's name. */
export const isPlainName = (text: string): boolean => /^\w[\w.-]{0,127}$/.test(text);

/** Makes a file under another name, and moves it into place once it is whole. */
function place(path: string, make: (staging: string) => void): void {
  const staging = `${path}.${randomUUID()}`;
  attempt(path, () => {
    fs.mkdirSync(dirname(path), { recursive: true });
    try {
      make(staging);
      renameWithRetries(staging, path);
    } finally {
      fs.rmSync(staging, { force: true });
    }
  });
}

export class ModelCache {
  readonly folder: string;

  constructor(name: string) {
    this.folder = join(cacheFolder(), ['models', ...name.split('/')].join('--'));
  }

  mainCommit(): string | undefined {
    const path = join(this.folder, 'refs', 'main');
    const commit = fs.existsSync(path) ? attempt(path, () => fs.readFileSync(path, 'utf8')).trim() : '';
    return isPlainName(commit) ? commit : undefined;
  }

  setMainCommit(commit: string): void {
    place(join(this.folder, 'refs', 'main'), (staging) => writeDurably(staging, commit));
  }

  commits(): string[] {
    const path = join(this.folder, 'snapshots');
    return fs.existsSync(path) ? attempt(path, () => fs.readdirSync(path)) : [];
  }

  pathOf(commit: string, file: string): string {
    return join(this.folder, 'snapshots', commit, file);
  }

  blobOf(etag: string): string {
    return join(this.folder, 'blobs', etag);
  }

  link(commit: string, file: string, blob: string): void {
    const path = this.pathOf(commit, file);
    place(path, (staging) => {
      try {
        fs.symlinkSync(relative(dirname(path), blob), staging);
      } catch {
        // Windows allows symbolic links only to some users.
        fs.copyFileSync(blob, staging, fs.constants.COPYFILE_FICLONE);
      }
    });
  }

  isKnownAbsent(commit: string, file: string): boolean {
    return fs.existsSync(join(this.folder, '.no_exist', commit, file));
  }

  noteAbsent(commit: string, file: string): void {
    try {
      place(join(this.folder, '.no_exist', commit, file), (staging) => fs.writeFileSync(staging, ''));
    } catch {
      // With a read-only cache, the hub is asked again next time.
    }
  }
}
