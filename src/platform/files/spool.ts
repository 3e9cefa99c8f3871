import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { attempt } from './output-file.js';

/** Keeps batches on disk for a second pass, since a pipe can't be read twice and a corpus may not fit in memory. */
export class Spool<Item> {
  private readonly descriptor: number;
  private readonly batchBytes: number[] = [];

  constructor(private readonly folder: string) {
    const path = join(folder, `.smt-pairs-${randomUUID()}`);
    this.descriptor = attempt(folder, () => fs.openSync(path, 'wx+', 0o600));
    // Unlink it at once, so that it goes away with the process, however that ends.
    fs.unlinkSync(path);
  }

  add(items: Item[]): void {
    const bytes = serialize(items);
    attempt(this.folder, () => fs.writeFileSync(this.descriptor, bytes));
    this.batchBytes.push(bytes.length);
  }

  *batches(): Generator<Item[]> {
    let position = 0;
    for (const length of this.batchBytes) {
      const bytes = Buffer.alloc(length);
      attempt(this.folder, () => fs.readSync(this.descriptor, bytes, 0, length, position));
      position += length;
      yield deserialize(bytes) as Item[];
    }
  }

  *items(): Generator<Item> {
    for (const batch of this.batches()) yield* batch;
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
