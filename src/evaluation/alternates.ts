/** The table of further accepted translations: each row is a 1-based line number and a translation of that line. */
import { DataError } from '../errors.js';
import { type Input, inputName, type ReadOptions } from '../files/input.js';
import { readRowBatches } from '../formats/table/rows.js';

const isBlank = (cell: string): boolean => cell.trim() === '';

/** The translations listed for each of `lineCount` lines. The header row is optional. */
export async function readAlternates(input: Input, lineCount: number, options: ReadOptions = {}): Promise<string[][]> {
  const alternates = Array.from({ length: lineCount }, (): string[] => []);
  let columnCount = 2;
  let isFirstRow = true;
  for await (const rows of readRowBatches(input, options)) {
    for (const { cells, line } of rows) {
      const fault = (cause: string): DataError => new DataError(`${inputName(input)}: line ${line}: ${cause}`);
      const isHeader = isFirstRow && cells.length >= 2 && !/\d/.test(cells[0]);
      isFirstRow = false;
      if (isHeader) {
        columnCount = cells.length;
        continue;
      }
      if (cells.length < 2 || !/^\s*\d+\s*$/.test(cells[0])) {
        throw fault('expected a line number, a tab and a translation');
      }
      // Reading on would quietly accept a translation cut at an unquoted comma.
      if (!cells.slice(columnCount).every(isBlank)) {
        throw fault(`more than ${columnCount} cells; give one translation a row, quoted if it holds the separator`);
      }
      const lineNumber = Number(cells[0]);
      if (lineNumber < 1 || lineNumber > lineCount) {
        throw fault(`there is no line ${lineNumber} to score; lines are numbered from 1 to ${lineCount}`);
      }
      alternates[lineNumber - 1].push(cells[1]);
    }
  }
  return alternates;
}
