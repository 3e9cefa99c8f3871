// Lists the bilingual files of a folder, each once.

import { basename } from 'node:path';
import { hasBilingualName } from '../formats/bilingual-formats.js';
import { DataError } from '../platform/errors.js';
import { listFiles } from '../platform/files/folders.js';
import { checkInput, type ReadOptions } from '../platform/files/input.js';
import { counted } from '../platform/report-numbers.js';

const NAMES_SHOWN = 3;

/** Whether this is the lock file that Excel keeps beside an open workbook. */
const isLockFile = (path: string): boolean => basename(path).startsWith('~$');

/** Leaves out each compiled catalog that lies beside its source. */
function withoutCompiledCopies(files: string[]): string[] {
  const stemOf = (path: string, ending: RegExp): string | undefined =>
    ending.test(path) ? path.replace(ending, '') : undefined;
  const sources = new Set(files.flatMap((path) => stemOf(path, /\.po(\.gz)?$/i) ?? []));
  return files.filter((path) => !sources.has(stemOf(path, /\.g?mo(\.gz)?$/i) ?? ''));
}

/** Leaves out links to a file already listed. A file that can't be read stays, for its reader to report. */
async function withoutSecondNames(files: string[]): Promise<string[]> {
  const byIdentity = new Map<unknown, string>();
  for (const path of files) {
    const identity = await checkInput(path).catch((): string => path);
    if (!byIdentity.has(identity)) byIdentity.set(identity, path);
  }
  return [...byIdentity.values()];
}

/** The bilingual files in a folder and below it, sorted by path. */
export async function listBilingualFiles(folder: string, { reporter }: ReadOptions): Promise<string[]> {
  const paths = (await listFiles(folder)).filter((path) => !isLockFile(path)).sort();
  const files = paths.filter(hasBilingualName);
  if (files.length === 0) {
    throw new DataError(
      `${folder}: is a folder with no PO, MO, TMX, XLIFF, CSV, TSV or XLSX file; name the files to read`,
    );
  }
  const others = paths.filter((path) => !hasBilingualName(path));
  if (others.length > 0) {
    const shown = others.slice(0, NAMES_SHOWN).join(', ') + (others.length > NAMES_SHOWN ? ', ...' : '');
    reporter?.info(`${folder}: skipped ${others.length} of ${paths.length} files, not named as bilingual: ${shown}`);
  }
  const distinct = await withoutSecondNames(withoutCompiledCopies(files));
  if (distinct.length < files.length) {
    reporter?.info(
      `${folder}: skipped ${counted(files.length - distinct.length, 'file')} that would be read twice: a .mo beside its .po, or a link`,
    );
  }
  return distinct;
}
