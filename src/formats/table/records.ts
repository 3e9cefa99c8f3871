/** Finds where the records of a CSV or TSV file end, which fast-csv does not tell and line numbers need. */

/** The most lines in a record. A quoted cell that runs on for longer has lost its closing quote. */
export const MAX_RECORD_LINES = 1000;

export interface RecordShape {
  lineCount: number;
  cellCount: number;
  quotedCells: number;
  /** A quoted cell holds a delimiter, a line break or a doubled quote, so its quotes do a job. */
  needsQuotes: boolean;
  /** An unquoted cell holds a quote, which a program that quotes cells would not have left so. */
  hasBareQuote: boolean;
}

/** `unclosed`: the lines end inside a quoted cell. `malformed`: text follows a closing quote. `overlong`: none comes in time. */
export type Scan = RecordShape | 'unclosed' | 'malformed' | 'overlong';

/** Measures the record that begins at `lines[first]`, by the quoting rules of RFC 4180. */
export function scanRecord(lines: string[], first: number, delimiter: string): Scan {
  const shape: RecordShape = { lineCount: 1, cellCount: 0, quotedCells: 0, needsQuotes: false, hasBareQuote: false };
  let text = lines[first];
  let position = 0;
  for (;;) {
    shape.cellCount++;
    position = skipSpaces(text, position, delimiter);
    if (text[position] !== '"') {
      const end = text.indexOf(delimiter, position);
      shape.hasBareQuote ||= text.slice(position, end < 0 ? undefined : end).includes('"');
      if (end < 0) return shape;
      position = end + 1;
      continue;
    }

    shape.quotedCells++;
    for (position++; ; ) {
      const quote = text.indexOf('"', position);
      if (quote < 0) {
        if (shape.lineCount === MAX_RECORD_LINES) return 'overlong';
        if (first + shape.lineCount === lines.length) return 'unclosed';
        text = lines[first + shape.lineCount++];
        position = 0;
      } else if (text[quote + 1] === '"') {
        position = quote + 2;
      } else {
        shape.needsQuotes ||= text.slice(position, quote).includes(delimiter);
        position = skipSpaces(text, quote + 1, delimiter);
        break;
      }
      shape.needsQuotes = true;
    }
    if (position === text.length) return shape;
    if (text[position++] !== delimiter) return 'malformed';
  }
}

/**
 * Whether a well-formed record of a TSV file only looks quoted. Most TSV is written with no quoting at all, so a
 * quotation that opens in one cell and closes in a later one must not join them. `width` is the usual cell count.
 */
export function isAccidentalQuoting(lines: string[], first: number, shape: RecordShape, width: number): boolean {
  const widths = lines.slice(first, first + shape.lineCount).map((line) => line.split('\t').length);
  if (shape.lineCount === 1) return widths[0] === width && shape.cellCount !== width;
  const wholeRows = widths.filter((cells) => cells >= width).length;
  if (shape.cellCount !== width) return wholeRows > 0;
  return width > 1 && wholeRows > 1;
}

/** Skips the same white space around quotes as fast-csv does. */
function skipSpaces(text: string, start: number, delimiter: string): number {
  let position = start;
  while (position < text.length && text[position] !== delimiter && /[^\S\r]/.test(text[position])) position++;
  return position;
}
