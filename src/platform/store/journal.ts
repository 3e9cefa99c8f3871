/**
 * The pairs that a model has learned since it was trained. The file is only ever added to, in one write for each call,
 * so two programs can share it without a lock. It is a JSON text sequence (RFC 7464): a record starts with a separator
 * and ends with a line feed, which tells one that was cut short by a kill from one that is damaged.
 */

import * as fs from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { DataError } from '../errors.js';
import { syncFolder, writeDurably } from '../files/durable.js';
import { attempt } from '../files/output-file.js';
import { checksum, MANIFEST_FILE } from './manifest.js';
import { modelFile } from './placing.js';

export const JOURNAL_FILE = 'learned.json-seq';
const SEPARATOR = '\u001e';

const textsSchema = z.object({ source: z.string(), target: z.string() });
const alignmentSchema = z
  .object({
    /** Identifies the model whose tokens and aligner these are. */
    model: z.string(),
    source: z.array(z.string()),
    target: z.array(z.string()),
    /** A source position, then a target position, for each link. */
    links: z.array(z.int().nonnegative()),
    /** The words that it translates otherwise than the model would. */
    terms: z.array(textsSchema).optional(),
  })
  .refine(
    ({ source, target, links }) =>
      links.length % 2 === 0 && links.every((position, at) => position < (at % 2 ? target : source).length),
    'a link is out of range',
  );
const correctionSchema = textsSchema.extend({
  context: z.string().optional(),
  /** A form that was not corrected is empty. */
  plural: z.object({ singular: z.string(), plural: z.string(), forms: z.array(z.string()) }).optional(),
  tagged: textsSchema.optional(),
  alignment: alignmentSchema.optional(),
});
const number = z.int().nonnegative();
const recordSchema = z.union([
  correctionSchema,
  // These name earlier corrections by their `digestOf`, so that no line depends on the place of another.
  z.object({ forgets: z.array(z.string()) }),
  z.object({ realigns: z.string(), alignment: alignmentSchema }),
  // Older releases numbered the corrections from 0 in the order of the file, forgotten ones included.
  z.object({ forget: z.array(number) }),
  z.object({ realign: number, alignment: alignmentSchema }),
]);

export type Correction = z.infer<typeof correctionSchema>;
export type CorrectionAlignment = z.infer<typeof alignmentSchema>;
export type JournalRecord = z.infer<typeof recordSchema>;

/** A key that is equal for two corrections of the same message. */
export const messageKey = ({ source, context, plural }: Correction): string =>
  JSON.stringify([source, context, plural?.singular, plural?.plural, plural?.forms.map((form) => form !== '')]);

/** Equal for two corrections of the same message to the same translation. */
export function digestOf(correction: Correction): string {
  const { target, plural, tagged } = correction;
  return checksum(
    Buffer.from(JSON.stringify([messageKey(correction), target, plural?.forms, tagged?.source, tagged?.target])),
  ).slice(0, 24);
}

/** The last correction for each message, in order. */
export function latestOf(corrections: Correction[]): Correction[] {
  const last = new Map(corrections.map((correction, at) => [messageKey(correction), at]));
  return [...last.values()].sort((a, b) => a - b).map((at) => corrections[at]);
}

export const learnedPairCount = (folder: string): number => latestOf(new Journal(folder).corrections).length;

export class Journal {
  readonly path: string;
  /** The corrections by number. A forgotten one leaves a hole. */
  readonly numbered: (Correction | undefined)[] = [];
  /** Rises whenever a correction that was read before has changed or gone. */
  revision = 0;
  private offset = 0;
  private line = 0;
  /** The last bytes that were read. If they have moved, the file has been edited. */
  private tail: Buffer = Buffer.alloc(0);
  /** By digest, the numbers of the first `digested` corrections. */
  private readonly numbers = new Map<string, number[]>();
  private digested = 0;

  constructor(private readonly folder: string) {
    this.path = join(folder, JOURNAL_FILE);
    this.refresh();
  }

  /** Oldest first. */
  get corrections(): Correction[] {
    return this.numbered.filter((correction) => correction !== undefined);
  }

  /** Reads what any program has added since the last time. */
  refresh(): void {
    const bytes = attempt(this.path, () => this.readNew());
    for (let start = 0, end = bytes.indexOf('\n'); end >= 0; start = end + 1, end = bytes.indexOf('\n', start)) {
      const text = bytes.toString('utf8', start, end);
      const record = text.slice(text.lastIndexOf(SEPARATOR) + 1);
      // A power cut can leave zeros where a write was under way.
      if (record.trim() !== '' && !record.includes('\0')) this.apply(this.parse(record));
      this.offset += end + 1 - start;
      this.tail = bytes.subarray(start, end + 1);
      this.line++;
    }
  }

  /** Appends records, and returns once they are on the disk. */
  append(records: JournalRecord[]): void {
    if (records.length === 0) return;
    const bytes = Buffer.concat(records.map((record) => Buffer.from(`${SEPARATOR}${JSON.stringify(record)}\n`)));
    attempt(this.path, () => {
      writeDurably(this.path, bytes, fs.statSync(modelFile(this.folder, MANIFEST_FILE)).mode & 0o666, 'a');
      if (this.offset === 0) syncFolder(this.folder);
    });
    this.refresh();
  }

  /** Takes back the corrections that pass the test, and returns them. */
  forget(test: (correction: Correction) => boolean): Correction[] {
    this.refresh();
    const corrections = this.corrections.filter(test);
    if (corrections.length > 0) this.append([{ forgets: [...new Set(corrections.map(digestOf))] }]);
    return corrections;
  }

  /** Throws if nothing could be added. */
  assertWritable(): void {
    const path = fs.existsSync(this.path) ? this.path : this.folder;
    attempt(path, () => fs.accessSync(path, fs.constants.W_OK));
  }

  private readNew(): Buffer {
    const stats = fs.statSync(this.path, { throwIfNoEntry: false });
    const { length } = this.tail;
    let bytes = this.readFrom(this.offset - length, stats?.size ?? 0);
    if (bytes.subarray(0, length).equals(this.tail)) bytes = bytes.subarray(length);
    else {
      [this.offset, this.line, this.digested, this.numbered.length, this.tail] = [0, 0, 0, 0, Buffer.alloc(0)];
      this.numbers.clear();
      this.revision++;
      bytes = this.readFrom(0, stats?.size ?? 0);
    }
    return bytes;
  }

  private readFrom(start: number, end: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, end - start));
    if (bytes.length === 0) return bytes;
    const descriptor = fs.openSync(this.path, 'r');
    try {
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      fs.closeSync(descriptor);
    }
  }

  private numbersOf(digest: string): number[] {
    for (; this.digested < this.numbered.length; this.digested++) {
      const correction = this.numbered[this.digested];
      const own = correction && digestOf(correction);
      if (own) this.numbers.set(own, [...(this.numbers.get(own) ?? []), this.digested]);
    }
    return this.numbers.get(digest) ?? [];
  }

  private parse(text: string): JournalRecord {
    try {
      return recordSchema.parse(JSON.parse(text));
    } catch {
      throw new DataError(
        `${this.path}: line ${this.line + 1}: not a valid record; mend that line, or restore the file from a copy`,
      );
    }
  }

  private apply(record: JournalRecord): void {
    const { numbered } = this;
    if ('source' in record) {
      numbered.push(record);
      return;
    }
    this.revision++;
    const digests = 'forgets' in record ? record.forgets : 'realigns' in record ? [record.realigns] : [];
    const listed = 'forget' in record ? record.forget : 'realign' in record ? [record.realign] : [];
    for (const number of [...listed, ...digests.flatMap((digest) => this.numbersOf(digest))]) {
      const correction = numbered[number];
      numbered[number] &&=
        'alignment' in record ? { ...(correction as Correction), alignment: record.alignment } : undefined;
    }
  }
}
