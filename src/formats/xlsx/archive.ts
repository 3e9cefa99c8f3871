/** The largest workbook, unpacked. The parser sets no limits of its own, so a small file could fill the memory. */
import { unzipSync, zipSync } from 'fflate';
import { DataError } from '../../platform/errors.js';
import { tooLargeError } from '../../platform/files/whole-file.js';

export const MAX_WORKBOOK_MEGABYTES = 256;
/** The largest sheet. The parser fills the whole rectangle from A1 to the furthest cell. */
const MAX_MILLIONS_OF_CELLS = 20;

/** A cell or row that has a style and nothing else. Formatting a whole sheet can leave millions. */
const EMPTY_PLACE = /<(?:\w{1,20}:)?(?:c|row) r="[A-Z]{0,3}\d{1,7}"[^<>]*\/>/g;
const PLACE = /<(?:\w{1,20}:)?(?:c|row)\s(?:[^<>]*?\s)?r=["']([A-Z]*)(\d+)/g;

function checkArea(name: string, xml: string): void {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row] of xml.matchAll(PLACE)) {
    let column = 0;
    for (const letter of letters) column = column * 26 + Number.parseInt(letter, 36) - 9;
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(row));
  }
  if (rows * columns <= MAX_MILLIONS_OF_CELLS * 1e6) return;
  throw new DataError(
    `${name}: a sheet spans ${rows} rows and ${columns} columns, over the limit of ${MAX_MILLIONS_OF_CELLS} million ` +
      'cells; delete the stray cells, or save it as CSV',
  );
}

/** The workbook's XML parts, checked and stored without compression, so that none can be larger than it claims. */
export function checkedArchive(name: string, bytes: Uint8Array): Buffer {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: (part): boolean => {
      if (!/^xl\/.*\.(xml|rels)$/.test(part.name)) return false;
      size += Math.max(part.originalSize, part.size);
      if (size > MAX_WORKBOOK_MEGABYTES << 20) throw tooLargeError(name, MAX_WORKBOOK_MEGABYTES);
      return true;
    },
  });
  if (!parts['xl/workbook.xml']) throw new DataError(`${name}: is a zip archive, but not an Excel workbook`);
  for (const [path, part] of Object.entries(parts)) {
    const xml = Buffer.from(part).toString('latin1').replace(EMPTY_PLACE, '');
    checkArea(name, xml);
    parts[path] = Buffer.from(xml, 'latin1');
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}
