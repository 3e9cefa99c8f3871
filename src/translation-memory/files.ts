/** The memory's files in a model folder. */

import { z } from 'zod';
import type { ModelReader } from '../store/model-reader.js';
import type { ModelWriter } from '../store/model-writer.js';
import type { MemoryEntry } from './entries.js';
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
    plural: z.object({ singular: z.string(), plural: z.string(), forms: z.array(z.string()) }).optional(),
  }),
);

export function saveMemory(writer: ModelWriter, entries: MemoryEntry[]): void {
  for (let first = 0; first < entries.length; first += ENTRIES_PER_FILE) {
    writer.document(memoryFile(first / ENTRIES_PER_FILE + 1), entries.slice(first, first + ENTRIES_PER_FILE));
  }
}

/** Nothing for a model without a memory. */
export function loadMemory(reader: ModelReader): MemoryTables | undefined {
  const parts: MemoryEntry[][] = [];
  while (reader.has(memoryFile(parts.length + 1)))
    parts.push(reader.document(memoryFile(parts.length + 1), entriesSchema));
  return parts.length === 0 ? undefined : packMemory(parts.flat());
}
