import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DataError, errorCode, fileError } from '../errors.js';
import { type Input, inputName } from './input.js';
import { type Peeked, peek } from './peek.js';

const CHUNK_BYTES = 1 << 18;
const SIGNATURE_BYTES = 16;
const START_BYTES = 1 << 16;
const LINE_FEED = 0x0a;
const ZIP = /^504b0304/;

/** Formats that people mistake for text, by their first bytes in hexadecimal. */
const FOREIGN_FORMATS: [signature: RegExp, complaint: string][] = [
  [ZIP, 'is a zip archive or an Office file; unpack it, or save it as CSV or plain text'],
  [/^d0cf11e0/, 'is an Excel or Word file, old or with a password; save it as .xlsx without one, CSV or plain text'],
  [/^255044462d/, 'is a PDF file; extract its text first'],
  [/^425a683.314159/, 'is compressed with bzip2; unpack it, or use gzip'],
  [/^fd377a585a/, 'is compressed with xz; unpack it, or use gzip'],
  [/^28b52ffd/, 'is compressed with zstd; unpack it, or use gzip'],
  [/^(fffe0000|0000feff)/, 'is in UTF-32, which is not supported; save it as UTF-8'],
];

/** The bytes of an input, unpacked if they are gzip, whatever the name says. */
export async function* readBytes(
  input: Input,
  { allowsZip = false, allowsOffice = false } = {},
): AsyncGenerator<Buffer> {
  const name = inputName(input);
  try {
    let bytes = await peekBytes(readChunks(input));
    if (signatureOf(bytes).startsWith('1f8b')) bytes = await peekBytes(gunzip(bytes.all));
    const signature = signatureOf(bytes);
    const foreign = FOREIGN_FORMATS.find(([pattern]) => pattern.test(signature));
    if (foreign && !(allowsZip && isZip(bytes)) && !(allowsOffice && /^(504b|d0cf)/.test(signature))) {
      await bytes.close();
      throw new DataError(`${name}: ${foreign[1]}`);
    }
    yield* bytes.all;
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw fileError(name, error);
    throw new DataError(`${name}: the gzip data is cut short or damaged; copy or download it again`, { cause: error });
  }
}

/** Peeks at enough bytes to tell a format by. A line feed ends the wait, because an open pipe may send no more. */
export function peekBytes(chunks: AsyncGenerator<Buffer>): Promise<Peeked<Buffer>> {
  return peek(chunks, (head: Buffer[]): boolean => {
    const bytes = Buffer.concat(head);
    return bytes.length >= SIGNATURE_BYTES || bytes.includes(LINE_FEED);
  });
}

export interface InputStart {
  /** The first bytes, unpacked. */
  start: Buffer;
  /** The input again, from its first byte. */
  whole: Input;
  close(): Promise<unknown>;
}

/** Looks at the start of an input, which may be a pipe, before a reader takes it. `isEnough` can end the wait early. */
export async function peekStart(input: Input, isEnough?: (start: Buffer) => boolean): Promise<InputStart> {
  let length = 0;
  const { head, all, close } = await peek(readBytes(input), (read: Buffer[]): boolean => {
    length += read[read.length - 1].length;
    return length >= START_BYTES || isEnough?.(Buffer.concat(read)) === true;
  });
  const start = Buffer.concat(head).subarray(0, START_BYTES);
  return { start, whole: { name: inputName(input), stream: all }, close };
}

export function inputOf(name: string, bytes: Uint8Array): Input {
  return { name, stream: Readable.from([bytes]) };
}

export const isZip = (bytes: Peeked<Buffer>): boolean => ZIP.test(signatureOf(bytes));

function signatureOf(bytes: Peeked<Buffer>): string {
  return Buffer.concat(bytes.head).toString('hex', 0, SIGNATURE_BYTES);
}

async function* readChunks(input: Input): AsyncGenerator<Buffer> {
  if (typeof input === 'string') yield* createReadStream(input, { highWaterMark: CHUNK_BYTES });
  // Copied, since an unfinished line outlives its chunk and the caller may reuse the memory.
  else for await (const chunk of input.stream) yield Buffer.from(chunk);
}

async function* gunzip(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  // A failure of either stage surfaces in the iteration, so the callback has nothing to do.
  yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), (): void => {});
}
