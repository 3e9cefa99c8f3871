/** The table of further accepted translations: each row is a 1-based line number and a translation of that line. */

import { filledCells, showCell } from '../formats/table/columns.js';
import { type Row, readRowBatches } from '../formats/table/rows.js';
import { DataError } from '../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../platform/files/input.js';
import { foldName } from '../text/languages/names.js';

/** A line number, also as a spreadsheet or a data frame may write it: `2.0`. */
const LINE_NUMBER = /^\s*(\d+)(?:[.,]0+)?\s*$/;
const LINE_HEADING = /^(lines?|ligne|zeile|linea|row)( ?(number|no|nr|num))?$/;
const TEXT_HEADING = /\b(alternat|translation|traduction)/;
const MAX_TITLE_ROWS = 10;

interface Columns {
  number: number;
  text: number;
  width: number;
  /** The rows after the title and the header. */
  body: Row[];
}

const isBlank = (cell: string): boolean => cell.trim() === '';
const headed = (row: Row | undefined, heading: RegExp): number =>
  row?.cells.findIndex((cell) => heading.test(foldName(cell))) ?? -1;
const numberIn = (row: Row | undefined): number => row?.cells.findIndex((cell) => LINE_NUMBER.test(cell)) ?? -1;

function findColumns(rows: Row[]): Columns {
  const top = rows.slice(0, MAX_TITLE_ROWS + 1);
  const firstData = top.findIndex((row) => numberIn(row) >= 0 || /^\s*-?\d/.test(row.cells[0]));
  const above = (firstData < 0 ? top : top.slice(0, firstData)).filter((row) => filledCells(row) > 1);
  const header = above.find((row) => headed(row, LINE_HEADING) >= 0) ?? above[0];
  const body = rows.slice(header ? rows.indexOf(header) + 1 : Math.max(firstData, 0));
  const number = [headed(header, LINE_HEADING), numberIn(body[0])].find((column) => column >= 0) ?? 0;
  const named = headed(header, TEXT_HEADING);
  const width = header?.cells.length ?? Math.max(2, number + 1);
  const neighbour = number + 1 < width ? number + 1 : number - 1;
  return { number, text: named >= 0 && named !== number ? named : neighbour, width, body };
}

/** The translations listed for each of `lineCount` lines. A title and a header are optional. */
export async function readAlternates(input: Input, lineCount: number, options: ReadOptions = {}): Promise<string[][]> {
  const batches: Row[][] = [];
  for await (const rows of readRowBatches(input, options)) batches.push(rows);
  const { number, text, width, body } = findColumns(batches.flat());
  const alternates = Array.from({ length: lineCount }, (): string[] => []);
  for (const { cells, line } of body) {
    const fault = (cause: string): DataError => new DataError(`${inputName(input)}: line ${line}: ${cause}`);
    const digits = LINE_NUMBER.exec(cells[number] ?? '')?.[1];
    if (digits === undefined || cells[text] === undefined) {
      const found =
        digits === undefined ? `column ${number + 1} has ${showCell(cells[number])}` : `column ${text + 1} is missing`;
      throw fault(`expected a line number, a tab and a translation, but ${found}`);
    }
    // Reading on would quietly accept a translation cut at an unquoted comma.
    if (!cells.slice(width).every(isBlank)) {
      throw fault(`more than ${width} cells; give one translation a row, quoted if it holds the separator`);
    }
    const lineNumber = Number(digits);
    if (lineNumber < 1 || lineNumber > lineCount) {
      throw fault(`there is no line ${lineNumber} to score; lines are numbered from 1 to ${lineCount}`);
    }
    alternates[lineNumber - 1].push(cells[text].trim());
  }
  if (alternates.flat().every(isBlank)) options.reporter?.warn(`${inputName(input)}: lists no translation`);
  return alternates;
}
