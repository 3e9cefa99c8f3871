import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { DataError } from '../errors.js';
import { attempt } from './output-file.js';

/** The most that one system call is asked for; Node refuses 2 GB. */
const MAX_READ_BYTES = 1 << 30;

/** A file that is read a part at a time, in any order. */
export class RandomAccessFile {
  readonly size: number;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    const descriptor = attempt(path, () => openSync(path, 'r'));
    this.descriptor = descriptor;
    this.size = fstatSync(descriptor).size;
  }

  /** The bytes are at the start of a buffer of their own, so any typed array can view them. */
  read(offset: number, length: number): Uint8Array {
    const { descriptor, path } = this;
    if (descriptor === undefined) throw new Error(`${path}: was read after it was closed`);
    const cutShort = (): DataError =>
      new DataError(`${path}: is cut short, ending before byte ${offset + length}; copy or download it again`);
    if (![offset, length].every((count) => Number.isInteger(count) && count >= 0)) {
      throw new DataError(`${path}: is damaged, as no file has ${length} bytes at byte ${offset}`);
    }
    if (offset + length > this.size) throw cutShort();
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const wanted = Math.min(length - done, MAX_READ_BYTES);
      const count = attempt(path, () => readSync(descriptor, bytes, done, wanted, offset + done));
      if (count === 0) throw cutShort();
      done += count;
    }
    return bytes;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
