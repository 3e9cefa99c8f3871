import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Vocabulary } from '../collections/vocabulary.js';
import { DataError } from '../errors.js';
import { renameWithRetries, writeDurably } from '../files/durable.js';
import { attempt } from '../files/output-file.js';
import { primaryLanguage } from '../language-tag.js';
import { counted } from '../report-numbers.js';
import { CACHE_FILE } from './cache.js';
import { JOURNAL_FILE, learnedPairCount } from './journal.js';
import {
  assertNamed,
  checksum,
  type FileEntry,
  fileName,
  MANIFEST_FILE,
  type Manifest,
  type ModelDescription,
  readManifest,
  ZIPPED,
} from './manifest.js';
import { ModelReader, type Side } from './model-reader.js';
import {
  clearStaging,
  contentsOf,
  createStaging,
  finishPlacing,
  placeModel,
  previousModel,
  removeFolder,
} from './placing.js';
import { encodeRows, type Layout, type TableValues } from './table.js';

/** The most cells in one file of a table, which keeps it far below the longest JavaScript string. */
const CELLS_PER_PART = 1_000_000;
/** The files that belong to the model in a folder. Without a readable manifest, none is known to. */
function ownFiles(folder: string, manifestPath?: string): string[] {
  try {
    return [MANIFEST_FILE, CACHE_FILE, ...readManifest(folder, manifestPath).files.map(({ name }) => name)];
  } catch {
    return [];
  }
}

function finishSaving(folder: string): void {
  finishPlacing(folder, MANIFEST_FILE, () => {
    const kept = ownFiles(folder).filter((name) => name !== CACHE_FILE);
    return ownFiles(folder, join(folder, MANIFEST_FILE)).filter((name) => !kept.includes(name));
  });
}

function assertReplaceable(folder: string, shownAs: string): void {
  if (!fs.existsSync(folder)) return;
  if (!fs.statSync(folder).isDirectory()) throw new DataError(`${shownAs}: is a file; name a folder for the model`);
  const own = ownFiles(folder);
  const foreign = contentsOf(folder).find((name) => !own.includes(name) && name !== JOURNAL_FILE);
  if (foreign !== undefined) {
    throw new DataError(`${shownAs}: holds ${foreign}, which is no part of a readable model; choose another folder`);
  }
}

/** The languages of a model that can use learned pairs. */
type LearnsIn = Record<Side, string>;

function assertKeepsCorrections(folder: string, shownAs: string, learnsIn?: LearnsIn): void {
  const count = fs.existsSync(folder) ? learnedPairCount(folder) : 0;
  if (count === 0) return;
  const old = fs.existsSync(join(folder, MANIFEST_FILE)) ? readManifest(folder).languages : learnsIn;
  const isSame = (side: Side): boolean =>
    primaryLanguage(old?.[side] ?? '') === primaryLanguage(learnsIn?.[side] ?? '');
  if (learnsIn && isSame('source') && isSame('target')) return;
  const languages = old ? ` from ${old.source} to ${old.target}` : '';
  throw new DataError(
    `${shownAs}: has ${counted(count, 'learned pair')}${languages}, which the new model could not use; choose another folder, or export ` +
      'with smt learn --list --output FILE and then clear with smt learn --forget-all',
  );
}

/** Writes a model into a staging folder. Until `commit`, the old model is untouched. */
export class ModelWriter {
  private readonly files = new Map<string, FileEntry>();
  private readonly destination: string;
  readonly staging: string;

  /**
   * Refuses at once a destination that can't be written, holds anything but a model, or has learned pairs that the new
   * model could not use.
   */
  constructor(
    private readonly folder: string,
    learnsIn?: LearnsIn,
  ) {
    assertNamed(folder);
    this.destination = fs.existsSync(folder) ? fs.realpathSync(folder) : folder;
    this.staging = attempt(folder, () => {
      const previous = previousModel(this.destination);
      if (fs.existsSync(previous) && !fs.existsSync(this.destination)) renameWithRetries(previous, this.destination);
      finishSaving(this.destination);
      assertReplaceable(this.destination, folder);
      assertKeepsCorrections(this.destination, folder, learnsIn);
      removeFolder(previous);
      clearStaging(this.destination);
      return createStaging(this.destination);
    });
  }

  document(name: string, value: unknown): void {
    this.write(fileName(name), Buffer.from(`${JSON.stringify(value, null, 1)}\n`));
  }

  /** A document with an item on each line. */
  list(name: string, items: unknown[], isZipped = false): void {
    const bytes = Buffer.from(`[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`);
    if (isZipped) this.write(fileName(name) + ZIPPED, gzipSync(bytes, { level: 5 }));
    else this.write(fileName(name), bytes);
  }

  /** `name` has its ending. */
  binary(name: string, bytes: Buffer): void {
    this.write(name, bytes);
  }

  vocabulary(side: Side, vocabulary: Vocabulary): void {
    this.document(`${side}-vocabulary`, vocabulary.words);
  }

  table<L extends Layout>(name: string, layout: L, table: TableValues<L>): void {
    const columns = Object.keys(layout);
    const rows = table[columns[0]].length;
    const rowsPerPart = Math.floor(CELLS_PER_PART / columns.length);
    for (let part = 1, from = 0; from < rows || part === 1; part++, from += rowsPerPart) {
      const to = Math.min(rows, from + rowsPerPart);
      this.write(fileName(name, part), encodeRows(layout, table, from, to), to - from);
    }
  }

  /** Opens what has been written so far, so that training goes on with the parameters as saved. */
  reader(description: ModelDescription): ModelReader {
    return new ModelReader(this.staging, this.manifest(description));
  }

  commit(description: ModelDescription): Manifest {
    const manifest = this.manifest(description);
    attempt(this.folder, () => {
      writeDurably(join(this.staging, MANIFEST_FILE), Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
      assertReplaceable(this.destination, this.folder);
      placeModel(this.staging, this.destination);
      finishSaving(this.destination);
    });
    return manifest;
  }

  /** Forgets what has been written, but for the files to keep. */
  restart(keeps: (name: string) => boolean = () => false): void {
    for (const name of [...this.files.keys()].filter((file) => !keeps(file))) {
      fs.rmSync(join(this.staging, name));
      this.files.delete(name);
    }
  }

  discard(): void {
    removeFolder(this.staging);
  }

  private manifest(description: ModelDescription): Manifest {
    const files = [...this.files.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    return { formatVersion: 1, ...description, files };
  }

  private write(name: string, bytes: Buffer, rows?: number): void {
    attempt(this.folder, () => writeDurably(join(this.staging, name), bytes));
    this.files.set(name, { name, sha256: checksum(bytes), ...(rows === undefined ? {} : { rows }) });
  }
}

/** Runs `build`, which writes the files and describes the model, and moves the result into place if it succeeds. */
export async function saveModel(
  folder: string,
  build: (writer: ModelWriter) => Promise<ModelDescription>,
  learnsIn?: LearnsIn,
): Promise<Manifest> {
  const writer = new ModelWriter(folder, learnsIn);
  try {
    return writer.commit(await build(writer));
  } finally {
    writer.discard();
  }
}
