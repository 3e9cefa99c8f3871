import { DataError } from '../../platform/errors.js';
import { isZip, peekBytes, readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import { readLineBatches } from '../../platform/files/lines.js';
import { peek } from '../../platform/files/peek.js';
import { type Dialect, detectDialect } from './dialect.js';
import { isAccidentalQuoting, MAX_RECORD_LINES, scanRecord } from './records.js';

export interface Row {
  cells: string[];
  /** The line of the file on which the row begins. */
  line: number;
}

export interface Table {
  dialect: Dialect;
  batches: AsyncGenerator<Row[]>;
}

const SAMPLE_LINES = 1000;

/** Streams the rows of a CSV, TSV or Excel file, the header included and empty rows left out. Cells are not trimmed. */
export async function* readRowBatches(input: Input, options: ReadOptions = {}): AsyncGenerator<Row[]> {
  yield* (await openTable(input, options)).batches;
}

/** As `readRowBatches`, for a caller that also needs to know how the table is written. */
export async function openTable(input: Input, options: ReadOptions): Promise<Table> {
  const name = inputName(input);
  if (!/\.xlsx(\.gz)?$/i.test(name)) return openTextTable(input, options);
  const bytes = await peekBytes(readBytes(input, { allowsZip: true }));
  // Some programs export CSV with an .xlsx name.
  if (!isZip(bytes)) return openTextTable({ name, stream: bytes.all }, options);
  const { name: sheet, rows } = await (await import('../xlsx/sheet.js')).readFirstSheet(name, bytes.all, options);
  async function* batches(): AsyncGenerator<Row[]> {
    for (let at = 0; at < rows.length; at += SAMPLE_LINES) yield rows.slice(at, at + SAMPLE_LINES);
  }
  const width = rows[0]?.cells.length ?? 0;
  return {
    dialect: { delimiter: '\t', width, quotesFreely: false, hasSeparatorLine: false, sheet },
    batches: batches(),
  };
}

async function openTextTable(input: Input, options: ReadOptions): Promise<Table> {
  const name = inputName(input);
  const { head, all } = await peek(readLineBatches(input, options), (batches) => batches.flat().length >= SAMPLE_LINES);
  const sample = head.flat().slice(0, SAMPLE_LINES);
  const dialect = detectDialect(name, sample);
  return { dialect, batches: parseRows(name, all, dialect, options) };
}

async function* parseRows(
  name: string,
  lineBatches: AsyncGenerator<string[]>,
  dialect: Dialect,
  options: ReadOptions,
): AsyncGenerator<Row[]> {
  const { delimiter, width, quotesFreely } = dialect;
  const keptQuotes = new LineWarnings(
    name,
    'has a cell in quotes, which are kept as part of its text',
    options.reporter,
  );
  let pending: string[] = [];
  let firstLine = 1;

  /** The number of lines in the quoted record at `index`; 0 for a plain line; undefined if more lines must tell. */
  function quotedLineCount(index: number, isLast: boolean): number | undefined {
    if (!pending[index].includes('"')) return 0;
    const scan = scanRecord(pending, index, delimiter);
    if (scan === 'unclosed' && !isLast) return undefined;
    if (typeof scan === 'string') {
      if (delimiter === '\t') return 0;
      throw quotingError(name, firstLine + index, scan === 'overlong');
    }
    if (scan.quotedCells === 0) return 0;
    if (delimiter !== '\t') return scan.lineCount;
    if (isAccidentalQuoting(pending, index, scan, width)) return 0;
    if (quotesFreely || (scan.needsQuotes && !scan.hasBareQuote)) return scan.lineCount;
    keptQuotes.add(firstLine + index);
    return 0;
  }

  async function takeRows(isLast: boolean): Promise<Row[]> {
    const rows: Row[] = [];
    const quoted: { row: Row; record: string }[] = [];
    let index = firstLine === 1 && dialect.hasSeparatorLine ? 1 : 0;
    while (index < pending.length) {
      const lineCount = quotedLineCount(index, isLast);
      if (lineCount === undefined) break;
      // Splitting a line with no quoted cell is many times faster than parsing it.
      const row = { cells: lineCount === 0 ? pending[index].split(delimiter) : [], line: firstLine + index };
      if (lineCount > 0) quoted.push({ row, record: pending.slice(index, index + lineCount).join('\n') });
      rows.push(row);
      index += Math.max(lineCount, 1);
    }
    pending = pending.slice(index);
    firstLine += index;

    const parsed = await parseQuoted(
      quoted.map(({ record }) => record),
      delimiter,
    );
    for (const [position, { row }] of quoted.entries()) row.cells = parsed[position];
    return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''));
  }

  for await (const lines of lineBatches) {
    pending = pending.concat(lines);
    const rows = await takeRows(false);
    if (rows.length > 0) yield rows;
  }
  const rows = await takeRows(true);
  if (rows.length > 0) yield rows;
  keptQuotes.finish();
}

/** The cells of each well-formed record. */
async function parseQuoted(records: string[], delimiter: string): Promise<string[][]> {
  if (records.length === 0) return [];
  const { parseString } = await import('fast-csv');
  // fast-csv would end a row at a stray CR, so NUL, which no line contains, stands in for it.
  const text = `${records.join('\n').replaceAll('\r', '\0')}\n`;
  const rows: string[][] = await parseString(text, { delimiter }).toArray();
  return text.includes('\0') ? rows.map((cells) => cells.map((cell) => cell.replaceAll('\0', '\r'))) : rows;
}

function quotingError(name: string, line: number, isOverlong: boolean): DataError {
  const limit = isOverlong ? ` within ${MAX_RECORD_LINES.toLocaleString('en')} lines, the limit for a row` : '';
  return new DataError(
    `${name}: line ${line} has a cell that opens with a quote but does not end with one${limit}; ` +
      'put the whole cell in quotes and double each quote inside it',
  );
}
