/** A document's characters, and the way back to the same bytes. */

import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { firstFailing } from '../../platform/collections/shared.js';
import { DataError } from '../../platform/errors.js';
import { inputOf, readBytes } from '../../platform/files/bytes.js';
import { encodeCharacter } from '../../platform/files/code-pages.js';
import { openText } from '../../platform/files/encoding.js';
import { type Input, inputName, notingEncodings, type ReadOptions } from '../../platform/files/input.js';
import { LineDecoder } from '../../platform/files/line-decoder.js';
import { gatherBytes } from '../../platform/files/whole-file.js';

export interface SourceText {
  name: string;
  /** Without its byte-order mark. */
  text: string;
  /** A character that the file's encoding lacks becomes a reference, such as `&#339;`. */
  encode(text: string): Uint8Array;
  /** Whether the file's encoding has every character of `text`. */
  canHold(text: string): boolean;
}

const MAX_MEGABYTES = 32;
const BYTE_ORDER_MARK = /^(?:efbbbf|fffe|feff)/;

export const referenceTo = (character: string): string => `&#${character.codePointAt(0)};`;

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** `declaredIn` gives the encoding that a file's first characters name, or `ascii` if nothing else is safe to write. */
export async function readSourceText(
  input: Input,
  options: ReadOptions,
  declaredIn: (start: string) => string | undefined = () => undefined,
): Promise<SourceText> {
  const name = inputName(input);
  const bytes = await gatherBytes(name, readBytes(input), MAX_MEGABYTES);
  const mark = Buffer.from(BYTE_ORDER_MARK.exec(bytes.toString('hex', 0, 3))?.[0] ?? '', 'hex');
  // An editor that converts a file leaves its declaration alone.
  const isUnicode = mark.length > 0 || (!isAscii(bytes) && isUtf8(bytes)) || bytes.includes(0);
  const declared = isUnicode || options.encoding ? undefined : declaredIn(bytes.toString('latin1', 0, 1 << 16));

  const found = new Map<string, string>();
  const reporter = notingEncodings(options.reporter, found);
  const asked = options.encoding ?? (declared === 'ascii' ? undefined : declared);
  const opened = await openText(inputOf(name, bytes), { encoding: asked, reporter });
  const chunks: Buffer[] = [];
  for await (const chunk of opened.chunks) chunks.push(chunk);
  const lines = new LineDecoder(name, opened.encoding, reporter).decode(Buffer.concat(chunks), '\n', 1);
  const decoded = lines.join('\n');
  const text = decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;

  const encoding = found.get(name) ?? declared ?? 'utf-8';
  if (!iconv.encodingExists(encoding))
    throw new DataError(`${name}: cannot be written in ${encoding}; save it as UTF-8`);
  const fit = (character: string): string =>
    encodeCharacter(character, encoding) ? character : referenceTo(character);
  const encode = (written: string): Buffer =>
    Buffer.concat([
      mark,
      iconv.encode(/^utf/.test(encoding) ? written : written.replace(/\P{ASCII}/gu, fit), encoding),
    ]);
  const again = encode(text);
  if (!again.equals(bytes)) {
    const same = iconv.decode(
      bytes.subarray(
        0,
        bytes.findIndex((byte, at) => byte !== again[at]),
      ),
      encoding,
    );
    throw new DataError(
      `${name}: line ${lineAt(same, same.length)} is not valid ${encoding}, so the file could not be kept as it is; ` +
        'correct it, or name its encoding with --encoding',
    );
  }
  const canHold = (written: string): boolean =>
    /^utf/.test(encoding) || written.replace(/\P{ASCII}/gu, fit) === written;
  return { name, text, encode, canHold };
}

/** `lineAt` for many offsets of one text. */
export function lineFinder(text: string): (offset: number) => number {
  const ends = Array.from(text.matchAll(/\r\n?|\n/g), ({ index }) => index);
  return (offset) => 1 + firstFailing(0, ends.length, (at) => ends[at] < offset);
}
