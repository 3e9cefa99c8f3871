// Finds a table's header, and its source and target columns.

import { DataError, UsageError } from '../../platform/errors.js';
import { NoPairsError } from '../../platform/files/input.js';
import { canonicalTag, foldName, isSameLanguage, LanguageNames } from '../../text/languages/names.js';
import type { FormatOptions } from '../pair.js';
import { type Heading, readHeader, type Side } from './header.js';
import type { Row } from './rows.js';

/** Where the pairs of a table are. Columns count from 0. */
export interface Layout {
  source: number;
  target: number;
  header: Row | undefined;
  /** Neither the header nor the user said which columns to read. */
  isGuess: boolean;
}

const MAX_TITLE_ROWS = 10;
/** With more filled rows above it, what looks like a header is one of the pairs. */
const MAX_WIDE_TITLE_ROWS = 2;

/** The two parts of `--columns`. */
export function parseColumns(columns: string): string[] {
  const parts = columns.split(',').map((part) => part.trim());
  if (parts.length !== 2 || parts.some((part) => /^(0*|-\d+)$/.test(part)) || parts[0] === parts[1]) {
    throw new UsageError(
      `--columns ${columns}: give two different columns, source first, such as 2,1 or French,English`,
    );
  }
  return parts;
}

export function filledCells({ cells }: Row): number {
  return cells.filter((cell) => cell.trim() !== '').length;
}

/** Finds the header, if there is one, and the source and target columns, from a table's first rows. */
export function chooseLayout(file: string, rows: Row[], options: FormatOptions): Layout {
  const tags = { source: canonicalTag(options.from), target: canonicalTag(options.to) };
  const names = new LanguageNames([tags.source, tags.target]);
  const candidates = headerCandidates(rows);
  if (options.columns !== undefined) {
    const recognized = candidates.find(({ cells }) => readHeader(cells, names));
    return layoutAsAsked(file, rows, recognized, parseColumns(options.columns));
  }

  for (const header of candidates) {
    const headings = readHeader(header.cells, names);
    if (!headings) continue;
    const [sources, targets] = [columnsFor('source', headings, tags), columnsFor('target', headings, tags)];
    const source = sources[0];
    const target = targets.find((column) => column !== source);
    if (source !== undefined && target !== undefined) {
      return { source, target, header, isGuess: new Set([...sources, ...targets]).size > 2 };
    }
    // Below the first full row, a row that names other languages is more likely one of the pairs.
    if (header !== candidates[0]) continue;
    if (headings.length === 2 && headings.every(({ isLabel }) => isLabel)) {
      return { source: 0, target: 1, header, isGuess: true };
    }
    throw new NoPairsError(
      `${file}: the header on line ${header.line} has ${listCells(header)}, but not both ${options.from} and ` +
        `${options.to}; choose the languages with --from and --to, or the columns with --columns`,
    );
  }
  const [source, target] = firstFilledColumns(rows);
  return { source, target, header: undefined, isGuess: true };
}

function headerCandidates(rows: Row[]): Row[] {
  const wideRows = rows.slice(0, MAX_TITLE_ROWS + 1).filter((row) => filledCells(row) > 1);
  return wideRows.slice(0, MAX_WIDE_TITLE_ROWS + 1);
}

/** The columns that fit a side best: by whole tag, else by language, else by a word such as "source". */
function columnsFor(side: Side, headings: Heading[], tags: Record<Side, string>): number[] {
  const otherTag = tags[side === 'source' ? 'target' : 'source'];
  const fits = headings.map(({ language, side: namedSide }): number => {
    if (language === undefined) return namedSide === side ? 1 : 0;
    if (language === tags[side]) return 3;
    return language !== otherTag && isSameLanguage(language, tags[side]) ? 2 : 0;
  });
  const best = fits.reduce((highest, fit) => Math.max(highest, fit), 1);
  return [...fits.keys()].filter((column) => fits[column] === best);
}

/** The first two columns in use, as a sheet need not begin in its first column. */
function firstFilledColumns(rows: Row[]): number[] {
  const starts = rows
    .filter((row) => filledCells(row) > 1)
    .map(({ cells }) => cells.findIndex((cell) => cell.trim() !== ''));
  const first = starts.length === 0 ? 0 : Math.min(...starts);
  return [first, first + 1];
}

export const widthOf = (rows: Row[]): number => rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);

const isNumber = (part: string): boolean => /^\d+$/.test(part);

/** The index of the column that has this number from 1, or this heading in `row`; -1 if none has. */
export function columnIn(row: Row | undefined, part: string): number {
  if (isNumber(part)) return Number(part) - 1;
  const cells = row?.cells.map((cell) => cell.trim()) ?? [];
  if (cells.includes(part)) return cells.indexOf(part);
  return cells.findIndex((cell) => cell !== '' && foldName(cell) === foldName(part));
}

function layoutAsAsked(file: string, rows: Row[], recognized: Row | undefined, parts: string[]): Layout {
  const header = parts.every(isNumber)
    ? recognized
    : rows.slice(0, MAX_TITLE_ROWS + 1).find((row) => parts.every((part) => columnIn(row, part) >= 0));
  const [source, target] = parts.map((part) => columnIn(header, part));
  const width = widthOf(rows);
  if (source === target || [source, target].some((column) => column < 0 || column >= width)) {
    const shown = recognized ?? headerCandidates(rows)[0] ?? rows[0];
    throw new DataError(
      `${file}: --columns ${parts.join(',')} does not match two of its ${width} columns; ` +
        `line ${shown.line} has ${listCells(shown)}`,
    );
  }
  return { source, target, header, isGuess: false };
}

const MAX_SHOWN_CELLS = 12;
const MAX_SHOWN_LENGTH = 30;

/** A cell as a message can show it: short, and on one line. */
export function showCell(cell = ''): string {
  return JSON.stringify(cell.length > MAX_SHOWN_LENGTH ? `${cell.slice(0, MAX_SHOWN_LENGTH)}…` : cell);
}

export function listCells({ cells }: Row): string {
  const shown = cells.slice(0, MAX_SHOWN_CELLS).map((cell) => showCell(cell));
  return shown.join(', ') + (cells.length > shown.length ? ', …' : '');
}
