/** What the text between the quotes of a PLF word stands for. Python's escapes are undone first, then Moses's. */
import { isUtf8 } from 'node:buffer';

/** A Python escape. Byte escapes are matched as a run, since several may spell one character. */
const BACKSLASH_ESCAPE =
  /((?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+)|\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|\\(.)/gs;
const CHARACTERS: Record<string, string> = { '\\': '\\', "'": "'", '"': '"', n: '\n', r: '\r', t: '\t' };

/** The characters that Moses's tokenizer escapes. */
const REFERENCES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&apos;': "'",
  '&quot;': '"',
  '&#124;': '|',
  '&#91;': '[',
  '&#93;': ']',
};
const REFERENCE = new RegExp(Object.keys(REFERENCES).join('|'), 'g');

/** Decodes byte escapes. Python 2 writes é as `'\xc3\xa9'` or `u'\xe9'`, and Python 3's `ascii` as `'\xe9'`. */
function decodeBytes(escapes: string, isUnicode: boolean): string {
  const codes = escapes.split('\\').slice(1);
  const bytes = Buffer.from(codes.map((code) => Number(code[0] === 'x' ? `0${code}` : `0o${code}`)));
  return bytes.toString(!isUnicode && isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** `isUnicode` is for a word with the prefix `u`. `reject` gets the offset and the cause of a broken escape. */
export function decodeWord(
  written: string,
  isUnicode: boolean,
  reject: (offset: number, cause: string) => never,
): string {
  const text = written.replace(
    BACKSLASH_ESCAPE,
    (whole: string, bytes: string | undefined, code: string | undefined, character: string, offset: number): string => {
      if (bytes !== undefined) return decodeBytes(bytes, isUnicode);
      if (code !== undefined) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
      if ('xuU'.includes(character)) reject(offset, `${whole} lacks a valid character code; write a backslash as \\\\`);
      // As in Python, a backslash that escapes nothing is itself.
      return CHARACTERS[character] ?? whole;
    },
  );
  return text.replace(REFERENCE, (reference) => REFERENCES[reference]);
}
