/** The memory's files in a model folder. */

import { z } from 'zod';
import type { WrittenPair } from '../corpus/training-corpus.js';
import { Spool } from '../platform/files/spool.js';
import type { ModelReader } from '../platform/store/model-reader.js';
import type { ModelWriter } from '../platform/store/model-writer.js';
import type { MemoryEntry } from './entries.js';
import { EntryCounter } from './entries.js';
import type { MemoryTables } from './packed.js';
import { packMemory } from './packed.js';

const ENTRIES_PER_FILE = 50_000;
const memoryFile = (part: number): string => `memory-${part}`;

const entriesSchema: z.ZodType<MemoryEntry[]> = z.array(
  z.object({
    source: z.string(),
    target: z.string(),
    count: z.int().nonnegative(),
    context: z.string().optional(),
    date: z.number().optional(),
    plural: z.object({ singular: z.string(), plural: z.string(), forms: z.array(z.string()) }).optional(),
  }),
);

export function saveMemory(writer: ModelWriter, entries: MemoryEntry[]): void {
  for (let first = 0; first < entries.length; first += ENTRIES_PER_FILE) {
    writer.list(memoryFile(first / ENTRIES_PER_FILE + 1), entries.slice(first, first + ENTRIES_PER_FILE));
  }
}

/** Saves the pairs of a corpus as they are read. They wait on disk until their counts are known. Many are gzipped. */
export class MemoryWriter {
  private readonly counter = new EntryCounter();
  private readonly spool: Spool<MemoryEntry>;
  private part: MemoryEntry[] = [];

  constructor(private readonly writer: ModelWriter) {
    this.spool = new Spool(writer.staging);
  }

  add(pair: WrittenPair): void {
    this.counter.add(pair, (entry) => {
      if (this.part.push(entry) < ENTRIES_PER_FILE) return;
      this.spool.add(this.part);
      this.part = [];
    });
  }

  finish(): void {
    const isLarge = this.counter.counts.length > ENTRIES_PER_FILE;
    let [entry, part] = [0, 0];
    const save = (entries: MemoryEntry[]): void => {
      for (const each of entries) this.counter.complete(each, entry++);
      if (entries.length > 0) this.writer.list(memoryFile(++part), entries, isLarge);
    };
    for (const entries of this.spool.batches()) save(entries);
    save(this.part.splice(0));
    this.discard();
  }

  discard(): void {
    this.spool.close();
  }
}

/** Nothing for a model without a memory. */
export function loadMemory(reader: ModelReader): MemoryTables | undefined {
  const files: string[] = [];
  while (reader.has(memoryFile(files.length + 1))) files.push(memoryFile(files.length + 1));
  function* entries(): Generator<MemoryEntry> {
    for (const file of files) yield* reader.document(file, entriesSchema);
  }
  return files.length === 0 ? undefined : packMemory(entries());
}
