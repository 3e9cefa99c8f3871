/** Pieces of regular expressions that several syntaxes use. */

export const raw = String.raw;

/** Letters and digits of the alphabets that names are written in. Unicode classes would be slow to compile. */
export const ALPHANUMERIC = raw`a-zA-Z\dÀ-ÖØ-öø-ɏ\u0300-\u052f`;
export const NAME = raw`[a-zA-Z_]\w{0,60}`;
/** At the end of a word. */
export const ENDS = `(?![${ALPHANUMERIC}_])`;
/** At the start of the text, or after a space or something that opens. */
export const STARTS = raw`(?<![^\s("'«»“„‘\[<>=,|\u3000-\u9fff\uff08])`;
