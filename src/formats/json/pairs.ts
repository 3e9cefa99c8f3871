/** A list of pairs, as `smt learn --list --json` writes it. */

import { getNodeValue, type ParseError, parseTree } from 'jsonc-parser';
import { DataError } from '../../platform/errors.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { exactPairSchema } from '../exact-pair.js';
import type { FormatOptions, Pair } from '../pair.js';

export async function* readJsonPairs(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const [file, text] = [inputName(input), (await readLines(input, options)).join('\n')];
  let [line, counted] = [1, 0];
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) line += +(text[counted] === '\n');
    return line;
  };
  if (!/^\s*\[\s*[{\]]/.test(text))
    throw new DataError(
      `${file}: this format is not supported; JSON must be a list of pairs, each with a source and a target; give two locale files as --source and --target`,
    );
  const errors: ParseError[] = [];
  const list = parseTree(text, errors);
  if (errors.length > 0) throw new DataError(`${file}: line ${lineAt(errors[0].offset)}: not valid JSON`);
  yield (list?.children ?? []).map((node) => {
    const { data, error } = exactPairSchema.safeParse(getNodeValue(node));
    if (error)
      throw new DataError(
        `${file}: line ${lineAt(node.offset)}: not a pair, because of its "${error.issues[0].path.join('.')}"`,
      );
    return { ...data, file, line: lineAt(node.offset) };
  });
}
