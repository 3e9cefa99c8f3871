import { isAccidentalQuoting, type RecordShape, scanRecord } from './records.js';

export interface Dialect {
  delimiter: string;
  /** The commonest number of cells in a row. */
  width: number;
  /** Whether the quotes of `"word"`, which needs none, are syntax rather than text. */
  quotesFreely: boolean;
  /** Whether the first line is Excel's `sep=;`. */
  hasSeparatorLine: boolean;
  /** The name of the sheet, if the table is in a workbook. */
  sheet?: string;
}

/** The delimiters tried. Ties go to the first: the rarer a character is in prose, the less its regularity is chance. */
const DELIMITERS = ['\t', ';', ','];
const SEPARATOR_LINE = /^"?sep=([^"])"?[\s,;]*$/i;

/** Works out how a table is written from its first lines. */
export function detectDialect(name: string, lines: string[]): Dialect {
  const declared = SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];
  const sample = declared ? lines.slice(1) : lines;
  const isNamedTsv = /\.(tsv|tab)(\.gz)?$/i.test(name) && sample.some((line) => line.includes('\t'));
  const candidates = declared ? [declared] : isNamedTsv ? ['\t'] : DELIMITERS;
  const { delimiter, width } = candidates
    .map((candidate) => measure(sample, candidate))
    .reduce((best, next) => (next.score > best.score ? next : best));
  const quotesFreely = delimiter !== '\t' || tsvQuotesFreely(sample, width);
  return { delimiter, width, quotesFreely, hasSeparatorLine: declared !== undefined };
}

export function describeDialect({ delimiter, sheet }: Dialect): string {
  if (sheet !== undefined) return `sheet "${sheet}"`;
  return delimiter === '\t' ? 'TSV' : `CSV separated by "${delimiter}"`;
}

/** How well a delimiter cuts the sample into rows of several cells, and of equally many. */
function measure(lines: string[], delimiter: string): { delimiter: string; width: number; score: number } {
  const rowsByWidth = new Map<number, number>();
  let rows = 0;
  let dividedRows = 0;
  let strayQuotes = 0;
  for (let index = 0; index < lines.length; index++) {
    if (lines[index].trim() === '') continue;
    const scan = scanRecord(lines, index, delimiter);
    let width = lines[index].split(delimiter).length;
    if (typeof scan === 'string') {
      // Broken quoting is ordinary in TSV, but speaks against any other delimiter.
      if (delimiter !== '\t') width = 1;
    } else if (delimiter !== '\t' || !looksLikePlainRows(lines.slice(index, index + scan.lineCount), scan)) {
      width = scan.cellCount;
      if (scan.hasBareQuote && delimiter !== '\t') strayQuotes++;
      index += scan.lineCount - 1;
    }
    rows++;
    if (width === 1) continue;
    dividedRows++;
    rowsByWidth.set(width, (rowsByWidth.get(width) ?? 0) + 1);
  }
  const [width, regularRows] = [...rowsByWidth].sort((a, b) => b[1] - a[1])[0] ?? [1, 0];
  const regularity = regularRows / Math.max(rows, 1);
  // Breaks a tie: cutting `a,"b;c"` at the semicolon leaves quotes in the middle of cells.
  const doubt = strayQuotes / 100;
  return { delimiter, width, score: (dividedRows - doubt) / Math.max(rows, 1) + regularity / 2 };
}

function looksLikePlainRows(recordLines: string[], shape: RecordShape): boolean {
  return shape.cellCount === 1 || (shape.lineCount > 1 && recordLines.every((line) => line.includes('\t')));
}

/** Tells TSV from a program that quotes cells from TSV in which every quote is part of a sentence. */
function tsvQuotesFreely(lines: string[], width: number): boolean {
  let rows = 0;
  let unquotable = 0;
  let needed = 0;
  let optional = 0;
  let withComma = 0;
  for (let index = 0; index < lines.length; index++) {
    if (lines[index].trim() === '') continue;
    rows++;
    const scan = scanRecord(lines, index, '\t');
    if (typeof scan === 'string' || scan.hasBareQuote || isAccidentalQuoting(lines, index, scan, width)) {
      unquotable++;
    } else if (scan.quotedCells > 0) {
      if (scan.needsQuotes) needed++;
      else optional++;
      if (!scan.needsQuotes && /"[^"\t]*,[^"\t]*"/.test(lines[index])) withComma++;
      index += scan.lineCount - 1;
    }
  }
  // Some programs quote every cell; Excel quotes those with a comma, and then no comma is left outside quotes.
  const isExcel = withComma > 0 && withComma === optional && !lines.some((line) => /(^|\t)[^"\t]*,/.test(line));
  return needed > unquotable || (unquotable === 0 && (2 * optional > rows || isExcel));
}
