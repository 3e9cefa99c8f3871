/** An append-only file that a person fills line by line, over several sessions. */
import { isUtf8 } from 'node:buffer';
import * as fs from 'node:fs';
import { DataError, UsageError } from '../errors.js';
import type { Input } from './input.js';
import { attempt, checkPaths } from './output-file.js';

const readIfThere = (path: string): Buffer =>
  attempt(path, () => (fs.existsSync(path) ? fs.readFileSync(path) : Buffer.alloc(0)));

export class GrowingFile {
  /** The finished lines. */
  readonly lines: string[];
  /** The file that holds the line being typed when the last session ended. */
  readonly draftPath: string;
  private bytes: Buffer;

  constructor(
    readonly path: string,
    inputs: Input[],
  ) {
    this.draftPath = `${path}.unfinished`;
    if (path === '-' || /\.gz$/i.test(path)) throw new UsageError(`${path}: name a plain text file for the output`);
    checkPaths([path, this.draftPath], inputs);
    if (fs.existsSync(path) && !fs.statSync(path).isFile()) throw new DataError(`${path}: is not a regular file`);
    this.bytes = readIfThere(path);
    if (!isUtf8(this.bytes) || this.bytes.includes(0)) {
      throw new DataError(`${path}: is not UTF-8 text, so it can't be continued; convert it, or name another output`);
    }
    this.lines = new TextDecoder().decode(this.bytes).split(/\r?\n/);
    if (this.lines.at(-1) === '') this.lines.pop();
    // Try a write now, so that an unwritable folder shows before anything is typed.
    attempt(path, () => fs.appendFileSync(path, ''));
  }

  /** Appends a line, and returns once it is on the disk. */
  append(line: string): void {
    if (!readIfThere(this.path).equals(this.bytes)) {
      throw new DataError(`${this.path}: was changed by another program; run the command again to go on from its end`);
    }
    const lineEnd = this.bytes.includes('\r\n') ? '\r\n' : '\n';
    const isCutShort = this.lines.length > 0 && this.bytes.at(-1) !== 0x0a;
    const added = Buffer.from((isCutShort ? lineEnd : '') + line + lineEnd);
    attempt(this.path, () => {
      const descriptor = fs.openSync(this.path, 'a');
      try {
        fs.writeFileSync(descriptor, added);
        fs.fsyncSync(descriptor);
      } catch (error) {
        // Remove any half line, which would pass for a finished one. By name, as Windows can't truncate an append
        // handle.
        fs.truncateSync(this.path, this.bytes.length);
        throw error;
      } finally {
        fs.closeSync(descriptor);
      }
    });
    this.bytes = Buffer.concat([this.bytes, added]);
    this.lines.push(line);
  }

  /** The unfinished line, and the sentence that it translates. Both are empty if there is none. */
  readDraft(): { source: string; text: string } {
    const [source, text = ''] = readIfThere(this.draftPath).toString().split('\n');
    return { source, text };
  }

  /** An empty draft removes the file. */
  writeDraft(source: string, draft: string): void {
    attempt(this.draftPath, () => {
      if (draft === '') fs.rmSync(this.draftPath, { force: true });
      else fs.writeFileSync(this.draftPath, `${source}\n${draft}\n`, { mode: fs.statSync(this.path).mode & 0o777 });
    });
  }
}
