/**
 * The one way a table is kept in JSON: `{"columns": [...], "rows": [[...], ...]}`, a row on each line.
 * Rows go straight between bytes and typed arrays, several times faster than `JSON.parse` and with no garbage.
 */
import { sharedFloat32, sharedInt32 } from '../collections/shared.js';
import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../collections/vocabulary.js';

export interface IntegerColumn {
  kind: 'integer';
  /** Values run from 0 up to, but not including, this. */
  limit: number;
}
export interface DecimalColumn {
  kind: 'decimal';
  digits: number;
}
/** Ids in memory and spellings in the file, where the unknown word is `null`. */
export interface WordColumn {
  kind: 'word';
  vocabulary: Vocabulary;
}
type Column = IntegerColumn | DecimalColumn | WordColumn;

export const integer = (limit: number = 2 ** 31): IntegerColumn => ({ kind: 'integer', limit });
export const decimal = (digits: number): DecimalColumn => ({ kind: 'decimal', digits });
export const word = (vocabulary: Vocabulary): WordColumn => ({ kind: 'word', vocabulary });

export type Layout = Record<string, Column>;
export type Table<L extends Layout> = { [Name in keyof L]: L[Name] extends DecimalColumn ? Float32Array : Int32Array };
export type TableValues<L extends Layout> = { [Name in keyof L]: ArrayLike<number> };

const [NEWLINE, QUOTE, COMMA, MINUS, POINT, ZERO, NINE, OPEN, BACKSLASH, CLOSE] = Buffer.from('\n",-.09[\\]');
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => 10 ** exponent);
const MAX_NUMBER_BYTES = 14;
const FOOTER = '\n]}\n';
const headerOf = (layout: Layout): string => `{"columns":${JSON.stringify(Object.keys(layout))},"rows":[`;

export function allocateTable<L extends Layout>(layout: L, rows: number): Table<L> {
  const columns = Object.entries(layout).map(([name, { kind }]) => [
    name,
    kind === 'decimal' ? sharedFloat32(rows) : sharedInt32(rows),
  ]);
  return Object.fromEntries(columns) as Table<L>;
}

function writeNumber(bytes: Buffer, start: number, value: number, digits: number): number {
  const scaled = Math.round(value * POWERS_OF_TEN[digits]);
  if (!(Math.abs(scaled) < 2 ** 31)) throw new RangeError(`the value ${value} does not fit in a model table`);
  let at = start;
  if (scaled < 0) bytes[at++] = MINUS;
  let rest = Math.abs(scaled) | 0;
  let decimals = digits;
  for (; decimals > 0 && rest % 10 === 0; decimals--) rest = (rest / 10) | 0;
  let width = decimals + 1;
  while (rest >= POWERS_OF_TEN[width]) width++;
  const end = at + width + (decimals > 0 ? 1 : 0);
  for (let place = 0, to = end; place < width; place++) {
    if (place === decimals && decimals > 0) bytes[--to] = POINT;
    const higher = (rest / 10) | 0;
    bytes[--to] = ZERO + rest - 10 * higher;
    rest = higher;
  }
  return end;
}

/** The JSON text of rows `[from, to)`. */
export function encodeRows<L extends Layout>(layout: L, table: TableValues<L>, from: number, to: number): Buffer {
  const columns = Object.values(layout);
  const values = Object.keys(layout).map((name) => table[name]);
  const digits = columns.map((column) => (column.kind === 'decimal' ? column.digits : 0));
  const vocabularies = columns.map((column) => (column.kind === 'word' ? column.vocabulary : undefined));
  const rowBytes = MAX_NUMBER_BYTES * columns.length + 8;
  let bytes = Buffer.allocUnsafe(1024 + (to - from) * rowBytes);
  let at = bytes.write(headerOf(layout));
  for (let row = from; row < to; row++) {
    if (row > from) bytes[at++] = COMMA;
    bytes[at++] = NEWLINE;
    for (let index = 0; index < columns.length; index++) {
      bytes[at++] = index === 0 ? OPEN : COMMA;
      const vocabulary = vocabularies[index];
      const value = values[index][row];
      if (vocabulary === undefined) {
        at = writeNumber(bytes, at, value, digits[index]);
        continue;
      }
      const spelling = value < FIRST_WORD ? 'null' : JSON.stringify(vocabulary.word(value));
      const needed = at + 3 * spelling.length + (to - row) * rowBytes;
      if (needed > bytes.length) bytes = Buffer.concat([bytes], 2 * needed);
      at += bytes.write(spelling, at);
    }
    bytes[at++] = CLOSE;
  }
  return bytes.subarray(0, at + bytes.write(FOOTER, at));
}

/** The id of the word in the cell `[start, end)`, or NaN if the vocabulary lacks it. */
function readWord(bytes: Buffer, start: number, end: number, vocabulary: Vocabulary): number {
  if (bytes[start] !== QUOTE) return bytes.toString('latin1', start, end) === 'null' ? UNKNOWN : Number.NaN;
  const text = bytes.toString('utf8', start + 1, end - 1);
  const id = vocabulary.id(text.includes('\\') ? JSON.parse(`"${text}"`) : text);
  return id === UNKNOWN ? Number.NaN : id;
}

function endOfWord(bytes: Buffer, start: number): number {
  if (bytes[start] !== QUOTE) return start + 'null'.length;
  let end = start + 1;
  while (end < bytes.length && bytes[end] !== QUOTE) end += bytes[end] === BACKSLASH ? 2 : 1;
  return end + 1;
}

function repeats(bytes: Buffer, start: number, end: number, earlier: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== bytes[earlier + at - start]) return false;
  return true;
}

/** Fills rows `[from, to)` of `table` from the text that `encodeRows` wrote. Throws on anything else. */
export function decodeRows<L extends Layout>(
  bytes: Buffer,
  layout: L,
  table: Table<L>,
  from: number,
  to: number,
): void {
  const header = headerOf(layout);
  if (bytes.toString('latin1', 0, header.length) !== header) throw new Error('line 1: not the expected columns');
  const names = Object.keys(layout);
  const columns = Object.values(layout);
  const integers = names.map((name) => new Int32Array(table[name].buffer));
  const decimals = names.map((name) => new Float32Array(table[name].buffer));
  const vocabularies = columns.map((column) => (column.kind === 'word' ? column.vocabulary : undefined));
  const limits = Float64Array.from(columns, (column) => (column.kind === 'integer' ? column.limit : -1));
  /** Where each word column's cell began in the row before. Sorted tables repeat it, which saves the look-up. */
  const above = new Int32Array(columns.length);
  const fail = (row: number, cause: string): never => {
    throw new Error(`line ${row - from + 2}: ${cause}`);
  };
  let at = header.length;
  for (let row = from; row < to; row++) {
    let sound = (row === from || bytes[at++] === COMMA) && bytes[at++] === NEWLINE;
    for (let index = 0; index < limits.length; index++) {
      sound &&= bytes[at++] === (index === 0 ? OPEN : COMMA);
      const vocabulary = vocabularies[index];
      const start = at;
      if (vocabulary !== undefined) {
        at = endOfWord(bytes, start);
        const isRepeat = row > from && repeats(bytes, start, at, above[index]);
        const id = isRepeat ? integers[index][row - 1] : readWord(bytes, start, at, vocabulary);
        sound &&= id >= 0;
        above[index] = start;
        integers[index][row] = id;
      } else {
        const isNegative = bytes[at] === MINUS;
        if (isNegative) at++;
        let digits = 0;
        let point = -1;
        for (let byte = bytes[at]; byte >= POINT && byte <= NINE; byte = bytes[++at]) {
          if (byte === POINT) point = at;
          else digits = (Math.imul(10, digits) + byte - ZERO) | 0;
        }
        sound &&= at > start && digits >= 0;
        if (limits[index] >= 0) {
          sound &&= !isNegative && point < 0 && digits < limits[index];
          integers[index][row] = digits;
        } else
          decimals[index][row] = (isNegative ? 0 - digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : at - point - 1];
      }
      if (!sound) fail(row, `not a valid "${names[index]}"`);
    }
    if (bytes[at++] !== CLOSE) fail(row, 'too many cells');
  }
  if (bytes.toString('latin1', at) !== FOOTER) throw new Error('more rows than the model lists');
}
