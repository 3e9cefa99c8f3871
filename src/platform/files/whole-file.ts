import { DataError } from '../errors.js';

/** Gathers the bytes of a file that can't be read as a stream, and stops as soon as there are too many. */
export async function gatherBytes(name: string, chunks: AsyncIterable<Buffer>, maxMegabytes: number): Promise<Buffer> {
  const gathered: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > maxMegabytes << 20) throw tooLargeError(name, maxMegabytes);
    gathered.push(chunk);
  }
  return Buffer.concat(gathered);
}

export function tooLargeError(name: string, maxMegabytes: number): DataError {
  return new DataError(`${name}: unpacks to more than ${maxMegabytes} MB, the limit for its format; split it`);
}
