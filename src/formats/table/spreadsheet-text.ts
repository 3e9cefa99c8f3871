/** Keeps a spreadsheet from running a sentence as a formula, or rewriting it as a number, a date or a truth value. */

const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const TRUTH_VALUE = /^(true|false|vrai|faux|wahr|falsch|verdadero|verdadeiro|vero|falso|waar|onwaar)$/i;

/** Whether a spreadsheet may read it as a number or date. Any one word beside digits may be a month or a currency. */
function mayBeNumber(text: string): boolean {
  if (!/\p{Nd}/u.test(text)) return false;
  const words = text.match(/\p{L}+/gu) ?? [];
  return words.filter((word) => !/^[ap]m$/i.test(word)).length <= 1;
}

/**
 * Whether text needs an apostrophe. Leading ones are ignored, so `'=1` gets one more and differs from protected `=1`.
 */
function needsProtection(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  return FORMULA.test(bare) || TRUTH_VALUE.test(bare) || mayBeNumber(bare);
}

export const protectText = (text: string): string => (needsProtection(text) ? `'${text}` : text);

/** Undoes `protectText`, whether or not the spreadsheet kept the apostrophe. */
export const unprotectText = (cell: string): string =>
  cell.startsWith("'") && needsProtection(cell) ? cell.slice(1) : cell;
