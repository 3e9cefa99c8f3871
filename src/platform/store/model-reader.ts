import { existsSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { z } from 'zod';
import { Vocabulary } from '../collections/vocabulary.js';
import { DataError } from '../errors.js';
import type { WorkerPool } from '../parallel/pool.js';
import { checksumTask } from './checksums.js';
import {
  assertNamed,
  checksum,
  damaged,
  type FileEntry,
  fileName,
  MANIFEST_FILE,
  type Manifest,
  parseJson,
  readBytes,
  readManifest,
  validate,
  ZIPPED,
} from './manifest.js';
import { modelFile, previousModel } from './placing.js';
import { allocateTable, decodeRows, type Layout, type Table } from './table.js';

export type Side = 'source' | 'target';

const LARGE_ROWS = 100_000;

const wordsSchema = z.custom<string[]>(
  (value) => Array.isArray(value) && value.every((word) => typeof word === 'string'),
  'expected a list of words',
);

/** Reads the files of a model folder, each checked against its checksum. */
export class ModelReader {
  private readonly vocabularies = new Map<Side, Vocabulary>();
  /** A read buffer, reused from file to file: fresh memory costs more than the reading itself. */
  private scratch: Buffer = Buffer.allocUnsafe(1 << 23);

  constructor(
    readonly folder: string,
    readonly manifest: Manifest,
  ) {}

  static open(folder: string): ModelReader {
    assertNamed(folder);
    const found = [folder, previousModel(folder)].find((path) => existsSync(path));
    if (found === undefined) throw new DataError(`${folder}: no such model folder; train one first`);
    if (!existsSync(modelFile(found, MANIFEST_FILE))) {
      throw new DataError(`${folder}: not a model folder, as it has no ${MANIFEST_FILE}`);
    }
    return new ModelReader(found, readManifest(found));
  }

  /** Refuses a model made for another job. `complaint` goes on from "a model of kind X", and names the remedy. */
  requireKind(kinds: string[], complaint: string): void {
    const { kind } = this.manifest;
    if (!kinds.includes(kind)) throw new DataError(`${this.folder}: a model of kind ${kind} ${complaint}`);
  }

  verify(): void {
    for (const entry of this.manifest.files) this.bytes(entry);
  }

  /** Like `verify`, but a large model is checked on another thread while this one goes on. */
  async verifyOn(pool: WorkerPool): Promise<void> {
    const files = this.manifest.files.map(({ name, sha256 }) => ({ path: modelFile(this.folder, name), sha256 }));
    const isSound =
      this.isLarge &&
      (await pool
        .start(
          checksumTask,
          undefined,
        )(files)
        .catch(() => false));
    if (!isSound) this.verify();
  }

  /** Whether the model is large enough for a cache and a second thread to be worth using. */
  get isLarge(): boolean {
    return this.manifest.files.reduce((total, { rows = 0 }) => total + rows, 0) >= LARGE_ROWS;
  }

  has(name: string): boolean {
    return this.entry(name) !== undefined;
  }

  /** Checks one field of the manifest against what its reader expects. */
  field<T>(name: keyof Manifest, schema: z.ZodType<T>): T {
    const wrapped = z.object({ [name]: schema });
    return validate(modelFile(this.folder, MANIFEST_FILE), wrapped, this.manifest)[name] as T;
  }

  document<T>(name: string, schema: z.ZodType<T>): T {
    const [entry] = this.parts(name);
    const path = modelFile(this.folder, entry.name);
    const bytes = this.bytes(entry);
    return validate(path, schema, parseJson(path, path.endsWith(ZIPPED) ? gunzipSync(bytes) : bytes));
  }

  /** The bytes of a file that is not JSON, if the model has it. They are valid until the next read. */
  binary(name: string): Buffer | undefined {
    const entry = this.manifest.files.find((file) => file.name === name);
    return entry && this.bytes(entry);
  }

  vocabulary(side: Side): Vocabulary {
    const vocabulary = this.vocabularies.get(side) ?? new Vocabulary(this.document(`${side}-vocabulary`, wordsSchema));
    this.vocabularies.set(side, vocabulary);
    return vocabulary;
  }

  rowCount(name: string): number {
    let count = 0;
    for (const { name: file, rows = 0 } of this.parts(name)) {
      const path = modelFile(this.folder, file);
      // Check the row count before memory is allocated for it, since no checksum covers the manifest.
      if (existsSync(path) && rows > statSync(path).size) throw damaged(path, `too short for its ${rows} rows`);
      count += rows;
    }
    return count;
  }

  table<L extends Layout>(name: string, layout: L): Table<L> {
    const table = allocateTable(layout, this.rowCount(name));
    let from = 0;
    for (const entry of this.parts(name)) {
      const bytes = this.bytes(entry);
      const to = from + (entry.rows ?? 0);
      try {
        decodeRows(bytes, layout, table, from, to);
      } catch (error) {
        throw damaged(modelFile(this.folder, entry.name), (error as Error).message);
      }
      from = to;
    }
    return table;
  }

  /** The error for a file that parses but whose contents are inconsistent. */
  invalid(name: string, cause: string): DataError {
    return damaged(modelFile(this.folder, fileName(name)), cause);
  }

  private entry(name: string, part = 1): FileEntry | undefined {
    const plain = fileName(name, part);
    return this.manifest.files.find((file) => file.name === plain || file.name === plain + ZIPPED);
  }

  private parts(name: string): FileEntry[] {
    const parts: FileEntry[] = [];
    for (let entry = this.entry(name); entry !== undefined; entry = this.entry(name, parts.length + 1)) {
      parts.push(entry);
    }
    if (parts.length === 0) throw new DataError(`${this.folder}: this model has no ${fileName(name)}`);
    return parts;
  }

  /** A file's verified bytes, valid until the next call. */
  private bytes({ name, sha256 }: FileEntry): Buffer {
    const path = modelFile(this.folder, name);
    if (!existsSync(path)) throw damaged(path, 'missing');
    const bytes = readBytes(path, this.scratch);
    if (bytes.length > this.scratch.length) this.scratch = bytes;
    if (checksum(bytes) !== sha256) throw damaged(path, 'cut short or altered, as its checksum differs');
    return bytes;
  }
}
