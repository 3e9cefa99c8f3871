/** The column of a table that says what each pair is about. */
import { DataError, UsageError } from '../../platform/errors.js';
import { columnIn, type Layout, listCells, widthOf } from './columns.js';
import type { Row } from './rows.js';

export function checkLabelColumn(column: string | number): void {
  if (/^(0*|-\d+|\d*\.\d+)$/.test(`${column}`.trim())) {
    throw new UsageError(`--label-column "${column}": give a column's heading, or its number from 1`);
  }
}

/** The column's index from 0. `rows` are the table's first. */
export function findLabelColumn(
  file: string,
  rows: Row[],
  { source, target, header }: Layout,
  asked: string | number,
): number {
  const name = `${asked}`.trim();
  const column = columnIn(header, name);
  if (column < 0 && header === undefined) {
    throw new DataError(
      `${file}: no header was recognized, so --label-column ${name} names nothing; give the column's number, ` +
        'or name the source and target headings with --columns',
    );
  }
  const width = widthOf(rows);
  if (column < 0 || column >= width) {
    const shown = header ?? rows[0];
    throw new DataError(
      `${file}: --label-column ${name} is none of its ${width} columns; line ${shown.line} has ${listCells(shown)}`,
    );
  }
  if (column === source || column === target) {
    throw new DataError(
      `${file}: --label-column ${name} is the column of the ${column === source ? 'source' : 'target'} text; ` +
        'choose another, or the two languages with --columns',
    );
  }
  return column;
}

/** A cell may hold several labels, divided by commas, semicolons, bars or line breaks. Case and spacing don't count. */
export function readLabels(cell = ''): string[] {
  const labels = cell
    .split(/[,;|\r\n]/)
    .map((label) => label.normalize('NFC').replace(/\s+/g, ' ').trim().toLowerCase());
  return [...new Set(labels)].filter((label) => label !== '');
}
