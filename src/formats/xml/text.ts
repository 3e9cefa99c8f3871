/** The characters of an XML file. It is cut anywhere, not at line ends, since a whole document may be one line. */

import { isAscii, isUtf8 } from 'node:buffer';
import { DataError } from '../../platform/errors.js';
import { readBytes } from '../../platform/files/bytes.js';
import { resolveLabel } from '../../platform/files/code-pages.js';
import { openText } from '../../platform/files/encoding.js';
import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { LineDecoder } from '../../platform/files/line-decoder.js';
import { peek } from '../../platform/files/peek.js';

export interface XmlText {
  /** Absent for UTF-8 with no byte-order mark, and for whatever falsely claims to be that. */
  encoding: string | undefined;
  chunks: AsyncGenerator<string>;
}

const SAMPLE_BYTES = 4096;
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;

export async function openXmlText(input: Input, options: ReadOptions): Promise<XmlText> {
  const name = inputName(input);
  const { head, all, close } = await peek(readBytes(input), (read) => Buffer.concat(read).length >= SAMPLE_BYTES);
  try {
    const label = options.encoding ?? legacyEncoding(name, Buffer.concat(head), options);
    const { encoding, chunks } = await openText({ name, stream: all }, { ...options, encoding: label });
    return { encoding, chunks: decode(chunks, new LineDecoder(name, encoding, options.reporter)) };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The encoding that the declaration names, if it can be read in ASCII and the bytes do not belie it. */
export function declaredEncoding(start: Buffer): string | undefined {
  return DECLARATION.exec(start.toString('latin1', 0, SAMPLE_BYTES))?.[1];
}

function legacyEncoding(name: string, start: Buffer, { reporter }: ReadOptions): string | undefined {
  const declared = declaredEncoding(start);
  // An editor that converts a file leaves its declaration alone. Unicode shows in the bytes themselves.
  if (declared === undefined || /^(utf|ucs|unicode|(us-)?ascii)/i.test(declared)) return undefined;
  const sample = start.subarray(0, start.lastIndexOf('>') + 1);
  if (!isAscii(sample) && isUtf8(sample)) {
    reporter?.warn(`${name}: declares ${declared} but is UTF-8, and is read so; pass --encoding if that is wrong`);
    return undefined;
  }
  try {
    return resolveLabel(declared);
  } catch {
    throw new DataError(`${name}: line 1 declares the unknown encoding "${declared}"; name one with --encoding`);
  }
}

async function* decode(chunks: AsyncGenerator<Buffer>, decoder: LineDecoder): AsyncGenerator<string> {
  let line = 1;
  let pending: Buffer = Buffer.alloc(0);
  function toText(block: Buffer): string {
    const lines = decoder.decode(block, '\n', line);
    line += lines.length - 1;
    return lines.join('\n');
  }
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([pending, chunk]);
    const cut = startOfLastCharacter(bytes);
    pending = bytes.subarray(cut);
    yield toText(bytes.subarray(0, cut));
  }
  yield toText(pending);
  decoder.finish();
}

/** The last character of a chunk may be incomplete, so it waits for the next. */
function startOfLastCharacter(bytes: Buffer): number {
  let start = Math.max(bytes.length - 1, 0);
  while (start > 0 && start > bytes.length - 4 && (bytes[start] & 0xc0) === 0x80) start--;
  return start;
}
