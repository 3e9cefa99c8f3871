/** Checks the string tables of a compiled catalog. The parser would take a file that is cut short for whole. */
import iconv from 'iconv-lite';
import { DataError } from '../../platform/errors.js';
import { tooLargeError } from '../../platform/files/whole-file.js';

export const MAX_CATALOG_MEGABYTES = 64;

const MAGIC = { de120495: 'readUInt32LE', '950412de': 'readUInt32BE' } as const;
/** Where the numbers at the head of the file stand. */
const HEAD = { revision: 4, count: 8, originals: 12, translations: 16, systemDependent: 36 };

/** Throws on a damaged catalog. Returns the number of system-dependent messages, which are stored apart in pieces. */
export function checkTables(file: string, bytes: Buffer): { systemDependent: number } {
  const read = MAGIC[bytes.toString('hex', 0, 4) as keyof typeof MAGIC];
  if (!read) throw new DataError(`${file}: is not a compiled gettext catalog; if it is PO text, name it .po`);
  const within = (end: number): void => {
    if (end > bytes.length) throw new DataError(`${file}: the catalog is cut short or damaged; compile it again`);
  };
  const numberAt = (offset: number): number => {
    within(offset + 4);
    return bytes[read](offset);
  };
  const stringAt = (table: number, index: number): Buffer => {
    const [length, start] = [0, 4].map((field) => numberAt(numberAt(table) + 8 * index + field));
    within(start + length);
    return bytes.subarray(start, start + length);
  };

  const count = numberAt(HEAD.count);
  within(HEAD.translations + 4);
  // Strings may overlap, so their sum can be far more than the file.
  let size = 0;
  for (let index = 0; index < count; index++) {
    size += stringAt(HEAD.originals, index).length + stringAt(HEAD.translations, index).length;
    if (size > MAX_CATALOG_MEGABYTES << 20) throw tooLargeError(file, MAX_CATALOG_MEGABYTES);
  }
  const hasHeader = count > 0 && stringAt(HEAD.originals, 0).length === 0;
  const charset = hasHeader && /charset\s*=\s*([\w-]+)/i.exec(stringAt(HEAD.translations, 0).toString())?.[1];
  if (charset && charset !== 'CHARSET' && !iconv.encodingExists(charset)) {
    throw new DataError(`${file}: its header names the unknown charset ${charset}; unpack it with msgunfmt`);
  }
  const hasSecondHead = (numberAt(HEAD.revision) & 0xffff) > 0;
  return { systemDependent: hasSecondHead ? numberAt(HEAD.systemDependent) : 0 };
}
