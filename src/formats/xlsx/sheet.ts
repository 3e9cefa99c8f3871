/** The cells of an Excel workbook, as text. */
import readWorkbook from 'read-excel-file/node';
import { DataError } from '../../platform/errors.js';
import type { ReadOptions } from '../../platform/files/input.js';
import { gatherBytes } from '../../platform/files/whole-file.js';
import { checkedArchive, MAX_WORKBOOK_MEGABYTES } from './archive.js';

export interface Sheet {
  name: string;
  /** Those that are not empty, all equally wide. `line` is the number that a spreadsheet shows. */
  rows: { cells: string[]; line: number }[];
}

/** The significant digits that a spreadsheet shows, which hide the rounding in 0.1 + 0.2. */
const DIGITS_SHOWN = 15;
const MAX_CELL_LENGTH = 4 << 20;

function cellText(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(DIGITS_SHOWN)));
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (value instanceof Date) return value.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
  return String(value ?? '').replaceAll('\r\n', '\n');
}

const isTable = ({ rows }: Sheet): boolean => rows.some(({ cells }) => cells.filter(Boolean).length > 1);

async function readSheets(file: string, bytes: Buffer): Promise<Sheet[]> {
  try {
    return (await readWorkbook(checkedArchive(file, bytes), { trim: false })).map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((values, at) => ({ cells: values.map(cellText), line: at + 1 }))
        .filter(({ cells }) => cells.some((cell) => cell.trim() !== '')),
    }));
  } catch (cause) {
    if (cause instanceof DataError) throw cause;
    const fault = (cause as Error).message.split('\n')[0];
    throw new DataError(`${file}: the workbook is cut short or damaged (${fault}); save it again`, { cause });
  }
}

/** The first sheet that has two cells in a row, and so is no cover page. */
export async function readFirstSheet(
  file: string,
  chunks: AsyncIterable<Buffer>,
  { reporter }: ReadOptions,
): Promise<Sheet> {
  const sheets = await readSheets(file, await gatherBytes(file, chunks, MAX_WORKBOOK_MEGABYTES));
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  const first = filled.find(isTable) ?? filled[0] ?? { name: '', rows: [] };
  const others = filled.filter((sheet) => sheet !== first);
  const long = first.rows.find(({ cells }) => cells.some((cell) => cell.length > MAX_CELL_LENGTH));
  if (long) throw new DataError(`${file}: line ${long.line} has a cell longer than 4 MB`);
  if (others.length > 0) {
    const names = others.map(({ name }) => JSON.stringify(name)).join(', ');
    reporter?.warn(`${file}: only the sheet "${first.name}" is read, not ${names}; save each as a file of its own`);
  }
  return first;
}
