/** Draws `smt predict type`. It wraps the lines itself, so the cursor's place never depends on the terminal's conventions. */

import { displayWidth } from '../terminal.js';
import { charactersOf } from './editor.js';

export interface TypingView {
  heading: string;
  /** The translation before this one. */
  previous: string;
  source: string;
  /** The typed text on each side of the cursor. */
  before: string;
  after: string;
  suggestion: string;
}

const HELP = 'Tab accepts, Enter saves, Ctrl-C stops';
const PROMPT = '> ';
const [PLAIN, BOLD, DIM] = ['', '\x1b[1m', '\x1b[2m'];

interface Cell {
  character: string;
  style: string;
}

/** The cells of a text. Control codes become spaces, so that none from a user's file reaches the terminal. */
const cellsOf = (text: string, style: string): Cell[] =>
  charactersOf(text.replace(/\p{Cc}/gu, ' ')).map((character) => ({ character, style }));
const widthOf = (cells: Cell[]): number =>
  cells.reduce((width, { character }) => width + Math.min(2, displayWidth(character)), 0);

/** Breaks rows after a space, or anywhere if `byWord` is off: typed text must not jump as suggestions come and go. */
function wrap(cells: Cell[], columns: number, byWord: boolean): Cell[][] {
  const rows: Cell[][] = [[]];
  let width = 0;
  for (const cell of cells) {
    if (width + widthOf([cell]) > columns) {
      const row = rows[rows.length - 1];
      const space = byWord ? row.findLastIndex(({ character }) => character === ' ') : -1;
      rows.push(space < 0 ? [] : row.splice(space + 1));
      width = widthOf(rows[rows.length - 1]);
    }
    rows[rows.length - 1].push(cell);
    width += widthOf([cell]);
  }
  return rows;
}

function paint(row: Cell[]): string {
  const styled = row.map(({ character, style }, at) =>
    style === (row[at - 1]?.style ?? PLAIN) ? character : `\x1b[m${style}${character}`,
  );
  return `${styled.join('')}\x1b[m\x1b[K`;
}

/** The codes that redraw the whole screen. What does not fit is cut, so that the cursor stays in view. */
export function drawTyping(view: TypingView, columns: number, height: number): string {
  // The last column stays free, as writing there wraps on some terminals.
  const width = Math.max(2, columns - 1);
  const paragraph = (text: string, style: string): Cell[][] => wrap(cellsOf(text, style), width, true);
  const typed = cellsOf(PROMPT + view.before, PLAIN);
  const ahead = [...cellsOf(view.suggestion, DIM), ...cellsOf(`${view.after} `, PLAIN)];
  const input = wrap([...typed, ...ahead], width, false);
  const above = [
    ...paragraph(view.heading, DIM),
    ...(view.previous === '' ? [] : paragraph(view.previous, DIM)),
    [],
    ...paragraph(view.source, BOLD),
  ];
  const rows = [...above, ...input, [], ...paragraph(HELP, DIM)];
  const cursorRow = rows.findIndex((row) => row.includes(ahead[0]));
  const cursorColumn = widthOf(rows[cursorRow].slice(0, rows[cursorRow].indexOf(ahead[0])));
  const top = Math.min(cursorRow, Math.max(0, above.length + input.length - height));
  const visible = rows.slice(top, top + height).map(paint);
  return `\x1b[?25l\x1b[H${visible.join('\r\n')}\x1b[J\x1b[${cursorRow - top + 1};${cursorColumn + 1}H\x1b[?25h`;
}
