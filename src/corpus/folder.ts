import { DataError } from '../errors.js';
import { listFiles } from '../files/folders.js';
import type { ReadOptions } from '../files/input.js';
import { hasBilingualName } from '../formats/bilingual-formats.js';

const NAMES_SHOWN = 3;

/** The bilingual files in a folder and below it, sorted by path.  */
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
