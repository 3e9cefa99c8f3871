/** The sheet in which a person judges translations: written for a spreadsheet, and read back as one saves it. */

import { type Row, readRowBatches } from '../../formats/table/rows.js';
import { protectText, unprotectText } from '../../formats/table/spreadsheet-text.js';
import { DataError } from '../../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { holdsData } from '../../platform/files/output-file.js';

export interface SheetRow {
  /** When written, the sentence's line in the output; when read, the row's line in the sheet. */
  line: number;
  source?: string;
  reference: string;
  output: string;
  category: string;
  correction: string;
}

const REQUIRED_COLUMNS = ['reference', 'output', 'category'];
const PREFILLED_COLUMNS = ['line', 'source', 'reference', 'output'];
const COLUMNS = [...PREFILLED_COLUMNS, 'category', 'correction'];

const isBlank = (cell: string): boolean => cell.trim() === '';
const headingsOf = ({ cells }: Row): string[] => cells.map((cell) => cell.trim().toLowerCase());
export const isSheetHeader = (row: Row): boolean => REQUIRED_COLUMNS.every((name) => headingsOf(row).includes(name));

/** Whether a row looks like a sheet's header, even one that has lost a column. */
export const resemblesSheetHeader = (row: Row): boolean =>
  [...REQUIRED_COLUMNS, 'correction'].filter((name) => headingsOf(row).includes(name)).length >= 2 &&
  headingsOf(row).some((name) => name === 'output' || name === 'correction');

/** A quoted cell. Every sentence is quoted, as LibreOffice may split at commas, semicolons and tabs all at once. */
const textCell = (text: string): string => (text === '' ? '' : `"${protectText(text).replaceAll('"', '""')}"`);

/** The text of the sheet at `path`. Without the byte-order mark, Excel would not read it as UTF-8. */
export function formatSheet(path: string, rows: SheetRow[], hasSources: boolean): string {
  const delimiter = /\.tsv$/i.test(path) ? '\t' : ',';
  const records = rows.map(({ line, source = '', reference, output, category, correction }) => [
    String(line),
    ...[...(hasSources ? [source] : []), reference, output, category, correction].map(textCell),
  ]);
  const header = COLUMNS.filter((name) => hasSources || name !== 'source');
  return `\ufeff${[header, ...records].map((cells) => `${cells.join(delimiter)}\r\n`).join('')}`;
}

async function readSheetTable(
  input: Input,
  rowBatches: AsyncIterable<Row[]>,
): Promise<{ above: Row[]; headings: string[]; rows: Row[] }> {
  const batches: Row[][] = [];
  for await (const batch of rowBatches) batches.push(batch);
  const all = batches.flat();
  const at = all.findIndex(isSheetHeader);
  if (at < 0) {
    throw new DataError(
      `${inputName(input)}: no row has the headings reference, output and category; keep those that --review wrote`,
    );
  }
  const headings = headingsOf(all[at]);
  const repeated = COLUMNS.find((name) => headings.indexOf(name) !== headings.lastIndexOf(name));
  if (repeated !== undefined) {
    throw new DataError(`${inputName(input)}: line ${all[at].line}: two columns are headed ${repeated}; rename one`);
  }
  // Sheets pasted one under another repeat their header.
  const rows = all.slice(at + 1).filter((row) => headingsOf(row).join() !== headings.join());
  return { above: all.slice(0, at), headings, rows };
}

/** Reads a sheet's rows. Columns are found by their headings, so they may be moved, and others added. */
export async function readSheet(
  input: Input,
  options: ReadOptions = {},
  batches: AsyncIterable<Row[]> = readRowBatches(input, options),
): Promise<SheetRow[]> {
  const { headings, rows } = await readSheetTable(input, batches);
  if (!headings.includes('correction')) {
    options.reporter?.warn(`${inputName(input)}: no column is headed correction, so no corrections are read`);
  }
  return rows.map(({ cells, line }): SheetRow => {
    // Reading on would quietly accept a correction cut at an unquoted comma.
    if (!cells.slice(headings.length).every(isBlank)) {
      throw new DataError(
        `${inputName(input)}: line ${line}: more cells than the ${headings.length} headings; ` +
          'give each column a heading, and quote a cell that holds the separator',
      );
    }
    const text = (name: string): string => unprotectText((cells[headings.indexOf(name)] ?? '').trim());
    return {
      line,
      source: headings.includes('source') ? text('source') : undefined,
      reference: text('reference'),
      output: text('output'),
      category: text('category'),
      correction: text('correction'),
    };
  });
}

/** Refuses to let a new sheet replace any file but a sheet in which nobody has typed. */
export async function checkSheetIsUntouched(path: string): Promise<void> {
  if (!holdsData(path)) return;
  const refusal = (cause: string): DataError =>
    new DataError(`${path}: ${cause}, so it is not replaced; give --review another name`);
  const { above, headings, rows } = await readSheetTable(path, readRowBatches(path)).catch((error: unknown) => {
    throw error instanceof DataError ? refusal('exists and cannot be read as a review sheet') : error;
  });
  const isTypedIn = ({ cells }: Row): boolean =>
    cells.some((cell, column) => !isBlank(cell) && !PREFILLED_COLUMNS.includes(headings[column]));
  const typed = rows.find(isTypedIn) ?? above[0];
  if (typed !== undefined) throw refusal(`line ${typed.line} holds a judgement, a correction or a note`);
}
