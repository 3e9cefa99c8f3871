/** Reads what `smt decode --json` prints, which has each line's source and warnings beside its translation. */
import { z } from 'zod';
import { DataError } from '../platform/errors.js';
import { WARNING_KINDS } from '../text/message/message.js';

const decodedLine = z.object({
  source: z.string(),
  text: z.string(),
  origin: z.enum(['memory', 'engine']).optional(),
  warnings: z.array(z.object({ kind: z.enum(WARNING_KINDS), message: z.string() })).optional(),
});

export type DecodedLine = z.infer<typeof decodedLine>;

function parseLine(line: string): DecodedLine | undefined {
  try {
    return decodedLine.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** The parsed lines, or undefined if the first shows that these are plain translations. */
export function readDecodedLines(file: string, lines: string[]): DecodedLine[] | undefined {
  if (!lines[0].startsWith('{"source":') && !parseLine(lines[0])) return undefined;
  return lines.map((line, at) => {
    const decoded = parseLine(line);
    if (!decoded)
      throw new DataError(`${file}: line ${at + 1} is not JSON as smt decode --json prints it; decode again`);
    return decoded;
  });
}
