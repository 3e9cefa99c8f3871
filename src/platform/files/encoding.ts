// Detects an input's encoding, and converts its bytes to UTF-8.

import { isAscii, isUtf8 } from 'node:buffer';
import { peekBytes, readBytes } from './bytes.js';
import { decoderFor, resolveLabel } from './code-pages.js';
import { type Input, inputName, type ReadOptions } from './input.js';

export interface EncodedText {
  /** The encoding that the input marks or the caller names. Without one, `chunks` may not be UTF-8 after all. */
  encoding: string | undefined;
  /** The text, converted to UTF-8 if its encoding is known. */
  chunks: AsyncGenerator<Buffer>;
}

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

const SAMPLE_BYTES = 4096;

/** Opens an input and settles its encoding as far as the first bytes allow. */
export async function openText(input: Input, options: ReadOptions): Promise<EncodedText> {
  const name = inputName(input);
  const asked = options.encoding === undefined ? undefined : resolveLabel(options.encoding);
  const { head, all } = await peekBytes(readBytes(input));
  const start = Buffer.concat(head);
  const marked = markedEncoding(start) ?? unmarkedUtf16(start.subarray(0, SAMPLE_BYTES));
  const encoding = marked ?? asked;

  if (asked && marked && asked !== marked && !(isUtf16(asked) && isUtf16(marked))) {
    options.reporter?.warn(`${name}: its first bytes show that it is ${marked}, so --encoding ${asked} is ignored`);
  } else if (!marked && asked && asked !== 'utf-8' && looksLikeUtf8(start)) {
    options.reporter?.warn(`${name}: looks like UTF-8, but is read as ${asked}, as --encoding asks`);
  }
  if (encoding !== undefined) options.reporter?.encoding?.(name, encoding);
  if (encoding === undefined || encoding === 'utf-8') return { encoding, chunks: all };
  options.reporter?.info(`${name}: read as ${encoding}`);
  return { encoding, chunks: toUtf8(all, encoding) };
}

function isUtf16(encoding: string): boolean {
  return encoding.startsWith('utf-16');
}

export function looksLikeUtf8(start: Buffer): boolean {
  // The sample may end inside a character.
  const whole = start.subarray(0, start.findLastIndex((byte) => byte < 0x80) + 1);
  return !isAscii(whole) && isUtf8(whole);
}

function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, 3);
  return BYTE_ORDER_MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
}

/**
 * Detects UTF-16 with no byte-order mark. Spaces, punctuation and Latin letters have a zero byte, always on one side.
 */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const units = sample.length >> 1;
  let littleEndian = 0;
  let bigEndian = 0;
  for (let unit = 0; unit < units; unit++) {
    const first = sample[2 * unit];
    const second = sample[2 * unit + 1];
    if (first === 0 && second === 0) return undefined;
    if (second === 0) littleEndian++;
    if (first === 0) bigEndian++;
  }
  // One zero alone is more likely a stray byte in other text.
  const needed = Math.max(Math.min(units, 2), 1, units / 10);
  if (littleEndian >= needed && littleEndian > 8 * bigEndian) return 'utf-16le';
  if (bigEndian >= needed && bigEndian > 8 * littleEndian) return 'utf-16be';
  return undefined;
}

async function* toUtf8(chunks: AsyncGenerator<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = decoderFor(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}
