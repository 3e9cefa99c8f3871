/** Apple's `.strings`: `"key" = "value";`, with C's comments. */

import { DataError } from '../../../platform/errors.js';
import { lineAt, type SourceText } from '../../prose/source-text.js';
import { addNotes, C_COMMENT, insertLines, type KeyNode, type KeyTree, removeLines, unicodeEscape } from '../tree.js';

const GAP = /(?:\s+|\/\*[\s\S]*?\*\/|\/\/.*)*/y;
const STRING = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[\w$+/:.-]+/y;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const unquoted = (written: string): string =>
  written[0] !== '"'
    ? written
    : written
        .slice(1, -1)
        .replace(
          /\\(?:[uU]([\da-fA-F]{4})|([0-7]{3})|([\s\S]))/g,
          (_, hex?: string, octal?: string, other: string = '') =>
            hex || octal ? String.fromCharCode(Number(hex ? `0x${hex}` : `0o${octal}`)) : (CONTROLS[other] ?? other),
        );

/** The format of a text that surely has one of Foundation's codes. `%#@name@` refers to a plural instead. */
export const appleFormatOf = (text: string): string | undefined =>
  /%(?:\d+\$)?(?:@|l*[du]\b)/.test(text) && !/#@|%arg|% /.test(text) ? 'objc' : undefined;

export function appleStringsTree(source: SourceText): KeyTree {
  const { name, text } = source;
  let at = 0;
  /** Passes comments and spaces, and then what the pattern matches. Returns where that began. */
  function pass(pattern: RegExp, what: string): number {
    GAP.lastIndex = at;
    const start = at + (GAP.exec(text) as string[])[0].length;
    pattern.lastIndex = start;
    if (!pattern.test(text))
      throw new DataError(
        `${name}: line ${lineAt(text, what === '";"' ? at : start)} lacks ${what}; an entry is "key" = "value";`,
      );
    at = pattern.lastIndex;
    return start;
  }
  const children: KeyNode[] = [];
  while (pass(/(?:)/y, '') < text.length) {
    const start = pass(STRING, 'a key');
    const key = unquoted(text.slice(start, at));
    pass(/=/y, '"="');
    const value = { start: pass(STRING, 'a value in quotes'), end: at };
    pass(/;/y, '";"');
    const own = unquoted(text.slice(value.start, value.end));
    children.push({ key, start, end: at, value, text: own, format: appleFormatOf(own) });
  }
  addNotes(text, children, 0, C_COMMENT);
  const quote = (own: string): string =>
    `"${own.replace(/["\\]/g, '\\$&').replace(source.canHold(own) ? /\p{Cc}/gu : /[^ -~]/g, (unit) => {
      const letter = Object.keys(CONTROLS).find((each) => CONTROLS[each] === unit);
      return letter ? `\\${letter}` : unicodeEscape(unit).replace('u', 'U');
    })}"`;
  const whole = { start: 0, end: text.length };
  return {
    root: { key: '', ...whole, value: whole, children },
    replace: ({ value }, own) => ({ ...value, text: quote(own) }),
    insert: (_, after, nodes) =>
      insertLines(
        text,
        after,
        nodes.map(({ key, text: own = '' }) => `${quote(key)} = ${quote(own)};`),
      ),
    remove: (_, nodes) => removeLines(text, nodes),
  };
}
