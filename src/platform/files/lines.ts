import { DataError } from '../errors.js';
import { openText } from './encoding.js';
import { type Input, inputName, type ReadOptions } from './input.js';
import { LineDecoder } from './line-decoder.js';

const LF = 0x0a;
const CR = 0x0d;
const BYTE_ORDER_MARK = 0xfeff;
const ANY_LINE_END = /\r\n?|\n/;

const MAX_LINE_MEGABYTES = 4;
const MAX_LINE_BYTES = MAX_LINE_MEGABYTES << 20;
/** Text this long with CRs but no LF has CR line ends. */
const LINE_END_SAMPLE_BYTES = 1 << 16;
/** A file with CR line ends may still have a few LFs: inside cells, or added at its end. */
const MIN_CRS_PER_LF = 4;

type LineEnd = typeof LF | typeof CR;

/**
 * Streams the lines of a text, without their line ends and otherwise untouched. Each line is yielded as soon as it is
 * complete. Only LF, CRLF and, in a file that uses it throughout, CR end a line: splitting at anything else would
 * shift one side of a line-aligned corpus.
 */
export async function* readLineBatches(input: Input, options: ReadOptions = {}): AsyncGenerator<string[]> {
  const name = inputName(input);
  const { encoding, chunks } = await openText(input, options);
  const decoder = new LineDecoder(name, encoding, options.reporter);
  let lineEnd: LineEnd | undefined;
  let pending: Buffer = Buffer.alloc(0);
  let nextLine = 1;

  function toLines(block: Buffer): string[] {
    const lines = decoder.decode(block, lineEnd === CR ? ANY_LINE_END : '\n', nextLine).map(withoutMarks);
    if (lines.at(-1) === '') lines.pop();
    nextLine += lines.length;
    return lines;
  }

  for await (const chunk of chunks) {
    pending = pending.length === 0 ? chunk : Buffer.concat([pending, chunk]);
    if (pending.length > MAX_LINE_BYTES && !hasLineEnd(pending.subarray(0, MAX_LINE_BYTES), lineEnd)) {
      throw pending.includes(0) ? decoder.binaryError(nextLine) : longLineError(name, nextLine);
    }
    if (pending.includes(LF) || (pending.length >= LINE_END_SAMPLE_BYTES && pending.includes(CR))) {
      lineEnd ??= detectLineEnd(pending);
    }
    const cut = lineEnd === undefined ? 0 : endOfWholeLines(pending, lineEnd);
    if (cut === 0) continue;
    yield toLines(pending.subarray(0, cut));
    pending = pending.subarray(cut);
  }

  lineEnd ??= detectLineEnd(pending);
  const lastLines = toLines(pending);
  if (lastLines.length > 0) yield lastLines;
  decoder.finish();
}

export async function readLines(input: Input, options: ReadOptions = {}): Promise<string[]> {
  const batches: string[][] = [];
  for await (const batch of readLineBatches(input, options)) batches.push(batch);
  return batches.flat();
}

function detectLineEnd(sample: Buffer): LineEnd {
  let lineFeeds = 0;
  let loneReturns = 0;
  for (let index = 0; index < sample.length; index++) {
    if (sample[index] === LF) lineFeeds++;
    else if (sample[index] === CR && sample[index + 1] !== LF) loneReturns++;
  }
  return loneReturns > MIN_CRS_PER_LF * lineFeeds ? CR : LF;
}

function hasLineEnd(bytes: Buffer, lineEnd: LineEnd | undefined): boolean {
  return bytes.includes(LF) || (lineEnd !== LF && bytes.includes(CR));
}

function endOfWholeLines(bytes: Buffer, lineEnd: LineEnd): number {
  const afterLineFeed = bytes.lastIndexOf(LF) + 1;
  if (lineEnd === LF) return afterLineFeed;
  // A CR in last place waits, as the next chunk may begin with its LF.
  return Math.max(afterLineFeed, bytes.subarray(0, -1).lastIndexOf(CR) + 1);
}

/** Drops the CRs before an LF, and a byte-order mark, which any line can have once files are concatenated. */
function withoutMarks(line: string): string {
  let end = line.length;
  while (end > 0 && line.charCodeAt(end - 1) === CR) end--;
  return line.slice(end > 0 && line.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0, end);
}

function longLineError(name: string, line: number): DataError {
  return new DataError(`${name}: line ${line} is longer than ${MAX_LINE_MEGABYTES} MB; put one sentence on each line`);
}
