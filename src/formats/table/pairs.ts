import { DataError } from '../../platform/errors.js';
import { emptyInputError, type Input, inputName } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import { peek } from '../../platform/files/peek.js';
import type { FormatOptions, Pair } from '../pair.js';
import { chooseLayout, columnIn, filledCells, type Layout, showCell } from './columns.js';
import { type Dialect, describeDialect } from './dialect.js';
import { findLabelColumn, readLabels } from './labels.js';
import { openTable, type Row } from './rows.js';

const SAMPLE_ROWS = 200;
/** The least share of CSV rows with the usual number of cells. Plain text has commas too, but not so regularly. */
const MIN_REGULARITY = 0.8;
/** The least share of TSV rows with a tab. It is lower, as tabs are rare in plain text. */
const MIN_TSV_REGULARITY = 0.5;
/** The values that mark a row as fuzzy. A spreadsheet saves `True` in its own language. */
const IS_SET = /^(true|yes|y|x|1|fuzzy|vrai|wahr|verdadero|verdadeiro|vero|waar)$/i;

const textOf = (cell: string = ''): string => cell.trim();

/** Streams the pairs of a CSV or TSV file. */
export async function* readTablePairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const file = inputName(input);
  const { dialect, batches } = await openTable(input, options);
  const { head, all, close } = await peek(batches, (read) => read.flat().length >= SAMPLE_ROWS);
  try {
    const rows = head.flat().slice(0, SAMPLE_ROWS);
    if (rows.length === 0) throw emptyInputError(input);
    const special = options.readSpecialTable?.(file, rows, all);
    if (special) return yield* special;
    if (dialect.width === 1) throw notATableError(file);
    const layout = chooseLayout(file, rows, options);
    const { source, target, header } = layout;
    if (layout.isGuess && !header) checkGuess(file, rows, dialect, layout);
    const { labelColumn } = options;
    const labels = labelColumn === undefined ? undefined : findLabelColumn(file, rows, layout, labelColumn);
    let hasLabels = false;
    const firstLine = header ? header.line + 1 : firstDataLine(rows);
    reportLayout(file, rows, dialect, layout, firstLine, options);

    const fuzzyColumn = [source, target].includes(columnIn(header, 'fuzzy')) ? -1 : columnIn(header, 'fuzzy');
    let fuzzyRows = 0;
    const width = header?.cells.length ?? dialect.width;
    const fault = `has more than ${width} cells; if a sentence contains the separator, put it in quotes`;
    const overlong = new LineWarnings(file, fault, options.reporter);
    for await (const batch of all) {
      const pairs: Pair[] = [];
      for (const { cells, line } of batch) {
        const pair: Pair = { source: textOf(cells[source]), target: textOf(cells[target]), file, line };
        // Concatenated exports repeat their header.
        const isHeader =
          header && pair.source === textOf(header.cells[source]) && pair.target === textOf(header.cells[target]);
        if (line < firstLine || isHeader) continue;
        if (IS_SET.test(textOf(cells[fuzzyColumn]))) {
          fuzzyRows++;
          continue;
        }
        if (cells.length > width && cells.slice(width).some((cell) => cell.trim() !== '')) overlong.add(line);
        if (labels !== undefined) pair.labels = readLabels(cells[labels]);
        hasLabels ||= Boolean(pair.labels?.length);
        pairs.push(pair);
      }
      if (pairs.length > 0) yield pairs;
    }
    overlong.finish();
    if (fuzzyRows > 0) options.reporter?.info(`${file}: rows skipped: ${fuzzyRows} fuzzy`);
    if (labels !== undefined && !hasLabels)
      options.reporter?.warn(`${file}: --label-column ${labelColumn} is blank in every row`);
  } finally {
    await close();
  }
}

/**
 * The first line of pairs in a table with no header. Only rows without any separator are titles; `a,` is half a pair.
 */
function firstDataLine(rows: Row[]): number {
  return (rows.find(({ cells }) => cells.length > 1) ?? rows[0]).line;
}

function notATableError(file: string): DataError {
  return new DataError(
    `${file}: does not have regular columns separated by tabs, commas or semicolons; give line-aligned text ` +
      'with --source and --target, or choose the columns of a table with --columns',
  );
}

/** Refuses a table whose first two columns are plainly not a sentence and its translation. */
function checkGuess(file: string, rows: Row[], dialect: Dialect, { source, target }: Layout): void {
  const firstLine = firstDataLine(rows);
  const body = rows.filter(({ line }) => line >= firstLine);
  const isTsv = dialect.delimiter === '\t';
  const regularRows = body.filter(({ cells }) => (isTsv ? cells.length > 1 : cells.length === dialect.width));
  if (regularRows.length < (isTsv ? MIN_TSV_REGULARITY : MIN_REGULARITY) * body.length) throw notATableError(file);

  // Commas can be regular by chance in `source ||| target` lines, which only their name brings here.
  if (/\.csv(\.gz)?$/i.test(file) && body.every(({ cells }) => cells.some((cell) => cell.includes('|||')))) {
    throw new DataError(
      `${file}: every row has |||; if that divides the pairs, rename it to .txt, else pass --columns`,
    );
  }

  // The first row may be a header of unknown words.
  const later = body.slice(1);
  const isNumeric = (column: number): boolean => later.every(({ cells }) => /^\s*\d+\s*$/.test(cells[column] ?? ''));
  const numeric = [source, target].find(isNumeric);
  if (numeric !== undefined && later.length > 0 && dialect.width > 2) {
    throw new DataError(
      `${file}: no header names the languages, and column ${numeric + 1} holds only numbers; ` +
        'choose the source and target with --columns, such as --columns 2,3',
    );
  }
}

function reportLayout(
  file: string,
  rows: Row[],
  dialect: Dialect,
  { source, target, header, isGuess }: Layout,
  firstLine: number,
  { from, to, reporter }: FormatOptions,
): void {
  const shown = header ?? rows.find(({ line }) => line >= firstLine);
  const describe = (column: number): string => `column ${column + 1} (${showCell(shown?.cells[column])})`;
  const heading = header ? `with a header on line ${header.line}` : 'with no header';
  const choice = `${file}: ${describeDialect(dialect)} ${heading}; ${from} is ${describe(source)}, ${to} is ${describe(target)}`;
  if (isGuess) reporter?.warn(`${choice}; pass --columns if that is wrong`);
  else reporter?.info(choice);

  for (const title of rows.filter((row) => row.line < firstLine && row !== header)) {
    const message = `${file}: line ${title.line} (${showCell(title.cells.join(dialect.delimiter).trim())}) is skipped as a title`;
    if (header && filledCells(title) === 1) reporter?.info(message);
    else reporter?.warn(message);
  }
}
