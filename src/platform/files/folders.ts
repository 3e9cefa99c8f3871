import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '../errors.js';
import type { Input } from './input.js';

export async function isFolder(input: Input): Promise<boolean> {
  return typeof input === 'string' && (await stat(input).catch((): undefined => undefined))?.isDirectory() === true;
}

/** The files in a folder and below it. Hidden names and links to folders are passed over. */
export async function listFiles(folder: string): Promise<string[]> {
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
