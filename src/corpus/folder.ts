import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DataError, fileError } from '../errors.js';
import type { Input, ReadOptions } from '../files/input.js';
import { hasBilingualName } from '../formats/bilingual-formats.js';

const NAMES_SHOWN = 3;

export async function isFolder(input: Input): Promise<boolean> {
  return typeof input === 'string' && (await stat(input).catch((): undefined => undefined))?.isDirectory() === true;
}

/** The bilingual files in a folder and below it, sorted by path. Hidden names and links to folders are passed over. */
export async function listBilingualFiles(folder: string, { reporter }: ReadOptions): Promise<string[]> {
  const paths = (await listFiles(folder)).sort();
  const files = paths.filter(hasBilingualName);
  if (files.length === 0) {
    throw new DataError(`${folder}: is a folder with no PO, TMX, XLIFF, CSV or TSV file; name the files to read`);
  }
  const others = paths.filter((path) => !hasBilingualName(path));
  if (others.length > 0) {
    const shown = others.slice(0, NAMES_SHOWN).join(', ') + (others.length > NAMES_SHOWN ? ', ...' : '');
    reporter?.info(`${folder}: skipped ${others.length} of ${paths.length} files, not named as bilingual: ${shown}`);
  }
  return files;
}

async function listFiles(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown): never => {
    throw fileError(folder, error);
  });
  const paths: string[][] = [];
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const path = join(folder, entry.name);
    paths.push(entry.isDirectory() ? await listFiles(path) : [path]);
  }
  return paths.flat();
}
