// `model.json`: its schema and format version, and the reading and checking of a model's JSON files.

import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { z } from 'zod';
import { DataError, fileError, UsageError } from '../errors.js';
import { modelFile } from './placing.js';

/** The newest format. Each kind of model is saved in the oldest that holds it, so that older releases can read it. */
export const FORMAT_VERSION = 4;
export const MANIFEST_FILE = 'model.json';

const manifestSchema = z.object({
  formatVersion: z.literal([1, 2, 3, FORMAT_VERSION]),
  /** What the model is for: `translation`, `language-model`, `alignment` or `prediction`. */
  kind: z.string(),
  engine: z.string().optional(),
  languages: z.object({ source: z.string().optional(), target: z.string() }),
  settings: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  statistics: z.record(z.string(), z.number()),
  weights: z.record(z.string(), z.number()),
  /** The coefficients that turn a translation's features into its confidence, if they were fitted. */
  confidence: z.record(z.string(), z.number()).optional(),
  /** For the neural engine: its base, and the weights and confidence of its search. Those above are its guide's. */
  network: z
    .object({
      base: z.object({ name: z.string(), checksum: z.string(), files: z.array(z.string()) }),
      weights: z.object({ length: z.number(), guidance: z.number() }),
      confidence: z.record(z.string(), z.number()),
    })
    .optional(),
  files: z.array(
    z.object({
      name: z.string().regex(/^[\w-]+(\.\d+)?\.(json(\.gz)?|safetensors)$/),
      sha256: z.string().length(64),
      rows: z.int().nonnegative().optional(),
    }),
  ),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type FileEntry = Manifest['files'][number];
/** The part of the manifest that the trainer supplies. */
export type ModelDescription = Omit<Manifest, 'formatVersion' | 'files'> & Partial<Pick<Manifest, 'formatVersion'>>;

export const checksum = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** The file name of a part of a table or document. Parts are counted from 1; the first has no number. */
export const fileName = (name: string, part = 1): string => (part === 1 ? `${name}.json` : `${name}.${part}.json`);

/** Added to the name of a file that is gzipped. */
export const ZIPPED = '.gz';

/** Refuses an empty path, as an unset shell variable gives. It would otherwise fail only once the model is trained. */
export function assertNamed(folder: string): void {
  if (typeof folder !== 'string' || folder === '') throw new UsageError('the model folder needs a name');
}

export const damaged = (path: string, cause: string): DataError =>
  new DataError(`${path}: ${cause}; restore the model from a copy, or train again into the same folder`);

/** Reads into `scratch` if the file fits there. */
export function readBytes(path: string, scratch?: Buffer): Buffer {
  try {
    const descriptor = openSync(path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (scratch === undefined || size > scratch.length) return readFileSync(descriptor);
      let length = 0;
      for (let read = 1; read > 0 && length < size; length += read) {
        read = readSync(descriptor, scratch, length, size - length, length);
      }
      return scratch.subarray(0, length);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(path, error);
  }
}

export function parseJson(path: string, bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString('utf8').replace(/^\ufeff/, ''));
  } catch {
    throw damaged(path, 'not valid JSON');
  }
}

export function validate<T>(path: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path: keys, message }] = result.error.issues;
  throw damaged(path, keys.length > 0 ? `"${keys.join('.')}": ${message}` : message);
}

/** Changes whenever a folder's manifest is replaced or moved. */
export function manifestStamp(folder: string): string {
  const path = modelFile(folder, MANIFEST_FILE);
  const found = existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
  return `${path} ${found?.ino} ${found?.mtimeMs}`;
}

export function readManifest(folder: string, path: string = modelFile(folder, MANIFEST_FILE)): Manifest {
  const value = parseJson(path, readBytes(path));
  const { formatVersion } = validate(path, z.object({ formatVersion: z.number() }), value);
  if (formatVersion > FORMAT_VERSION) {
    throw new DataError(`${path}: format version ${formatVersion} is newer than this smt reads; upgrade smt`);
  }
  return validate(path, manifestSchema, value);
}
