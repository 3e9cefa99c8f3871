/** `source ||| target` lines, as word aligners read them. */
import { type Input, inputName } from '../../platform/files/input.js';
import { LineWarnings } from '../../platform/files/line-warnings.js';
import { readLineBatches } from '../../platform/files/lines.js';
import type { FormatOptions, Pair } from '../pair.js';
import { scanRecord } from '../table/records.js';

const SEPARATOR = '|||';
const SPACED_SEPARATOR = /(?<!\S)\|\|\|(?!\S)/g;
const IN_QUOTED_CELL = /(?:^|[,;\t])"(?:[^"]|"")*\|\|\|/;

/** Where a line divides: at its only `|||`, else at the only one that stands alone; otherwise -1. */
function separatorIndex(line: string): number {
  const first = line.indexOf(SEPARATOR);
  if (first < 0 || !line.includes(SEPARATOR, first + 1)) return first;
  const spaced = [...line.matchAll(SPACED_SEPARATOR)];
  return spaced.length === 1 ? spaced[0].index : -1;
}

/** Tells this format from a table that has `|||` in its cells, by a file's first lines that are not blank. */
export function looksLikePipePairs(lines: string[]): boolean {
  const divided = lines.filter((line) => separatorIndex(line) >= 0);
  if (2 * divided.length <= lines.length) return false;
  const sidesOf = (line: string): string[] => line.split(SEPARATOR).map((side) => side.trim());
  if (lines.every((line) => sidesOf(line).some((side) => side.includes('\t')))) return false;
  return ![',', ';', '\t'].some((delimiter) => {
    const widths = lines
      .map((line) => scanRecord([line], 0, delimiter))
      .map((scan) => (typeof scan === 'string' ? 0 : scan.cellCount));
    if (widths[0] < 2 || widths.some((width) => width !== widths[0])) return false;
    // Commas can be regular by chance, so it also takes a row without the separator, or quotes around it.
    return divided.length < lines.length || lines.every((line) => IN_QUOTED_CELL.test(line));
  });
}

/** Streams one pair for every line. A line that is blank or cannot be divided gives a blank pair. */
export async function* readPipePairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const { from, to, columns, reporter } = options;
  const file = inputName(input);
  const isReversed = columns?.replace(/\s/g, '') === '2,1';
  const [left, right] = isReversed ? [to, from] : [from, to];
  reporter?.info(`${file}: pairs divided by |||; ${left} is on the left, ${right} on the right`);
  const undivided = new LineWarnings(file, 'does not have exactly one |||, and is read as a blank pair', reporter);
  let line = 0;
  for await (const lines of readLineBatches(input, options)) {
    yield lines.map((text): Pair => {
      line++;
      const index = separatorIndex(text);
      if (index < 0) {
        if (text.trim() !== '') undivided.add(line);
        return { source: '', target: '', file, line };
      }
      const before = text.slice(0, index).trim();
      const after = text.slice(index + SEPARATOR.length).trim();
      return { source: isReversed ? after : before, target: isReversed ? before : after, file, line };
    });
  }
  undivided.finish();
}
