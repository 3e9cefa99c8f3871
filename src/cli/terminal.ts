import type { Reporter } from '../platform/reporter.js';
import { type Progress, ProgressClock, progressBar, progressLine } from './progress.js';
import { streams } from './streams.js';

const REDRAW_MILLISECONDS = 100;
const FIRST_PLAIN_LINE_MILLISECONDS = 5000;
const SHARE_BETWEEN_PLAIN_LINES = 0.25;
const ERASE_LINE = '\r\x1b[K';

/** Standard output and standard error may share one screen, so there is one bar for the whole process. */
let barIsShown = false;

/** Erases the progress bar, if there is one, so that the next text starts on a clean line. */
export function clearProgress(): void {
  if (barIsShown) streams().stderr.write(ERASE_LINE);
  barIsShown = false;
}

function writeMessage(message: string): void {
  clearProgress();
  streams().stderr.write(`${message}\n`);
}

function showAsBar(progress: Progress): boolean {
  if (progress.elapsed - (progress.lastShown?.elapsed ?? 0) < REDRAW_MILLISECONDS) return false;
  // A line that touches the last column wraps on some terminals, and could then not be erased.
  streams().stderr.write(ERASE_LINE + progressBar(progress, (streams().stderr.columns || 80) - 1));
  barIsShown = true;
  return true;
}

function showAsLine(progress: Progress): boolean {
  const { elapsed, share, lastShown } = progress;
  if (elapsed - (lastShown?.elapsed ?? 0) < FIRST_PLAIN_LINE_MILLISECONDS) return false;
  if (lastShown && share - lastShown.share < SHARE_BETWEEN_PLAIN_LINES) return false;
  writeMessage(progressLine(progress));
  return true;
}

/** Reports on standard error. `quiet` leaves only the warnings. */
export function createReporter(flags: { quiet?: boolean }): Reporter {
  const isTerminal = streams().stderr.isTTY && process.env.TERM !== 'dumb';
  const warningPrefix = isTerminal && !process.env.NO_COLOR ? '\x1b[33mwarning:\x1b[39m' : 'warning:';
  const clock = new ProgressClock(isTerminal ? showAsBar : showAsLine);
  return {
    info(message: string): void {
      if (!flags.quiet) writeMessage(message);
    },
    warn(message: string): void {
      writeMessage(`${warningPrefix} ${message}`);
    },
    progress(label: string, done: number, total: number): void {
      if (flags.quiet) return;
      clock.update(label, done, total);
      if (done >= total) clearProgress();
    },
  };
}

/** Writes `text` and a line break to standard output, and waits while its reader is behind. */
export async function print(text: string): Promise<void> {
  if (streams().stdout.isTTY) clearProgress();
  if (streams().stdout.write(`${text}\n`)) return;
  // A failed write ends the process in main.ts, so only success is awaited.
  await new Promise<void>((resolve) => streams().stdout.once('drain', resolve));
}

/** Standard output for writers whose every piece ends in a line break. */
export const standardOutput = { write: (text: string): Promise<void> => print(text.slice(0, -1)) };

export function printJson(value: unknown): Promise<void> {
  return print(JSON.stringify(value, null, 2));
}

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\p{Emoji_Presentation}\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;

/** The number of terminal columns that `text` takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (!ZERO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  }
  return width;
}

/** Left-aligned columns, two spaces apart, with no line break after the last row. Rows may differ in length. */
export function formatTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
    });
  }
  const pad = (cell: string, column: number): string => cell + ' '.repeat(widths[column] - displayWidth(cell));
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
