/** Pairs the quotes and brackets of a sentence. */

/** The marks that can close each opening one, the usual first. */
const CLOSERS = new Map(
  Object.entries({
    '"': '"',
    "'": "'",
    '‘': "’'",
    '‚': "‘’'",
    '“': '”',
    '„': '“”',
    '”': '”',
    '«': '»',
    '»': '«»',
    '‹': '›',
    '›': '‹',
    '「': '」',
    '『': '』',
    '(': ')）',
    '（': '）)',
    '[': ']',
  }),
);
export const MARKS = new Set([...CLOSERS].flatMap(([opener, closers]) => [opener, ...closers]));
export const isBracket = (mark: string): boolean => /[()（）[\]]/.test(mark);
/** Alone, it may be an apostrophe. */
export const isSingleQuote = (mark: string): boolean => mark === "'" || mark === '’';

interface Pairing {
  pairs: [open: number, close: number][];
  unpaired: number[];
}

export function pairMarks(texts: string[]): Pairing {
  const pairs: Pairing['pairs'] = [];
  const open: number[] = [];
  for (let at = 0; at < texts.length; at++) {
    if (!MARKS.has(texts[at])) continue;
    const last = open.findLastIndex((start) => CLOSERS.get(texts[start])?.includes(texts[at]));
    if (last < 0) open.push(at);
    else pairs.push([open.splice(last, 1)[0], at]);
  }
  return { pairs, unpaired: open };
}
