/** Recognizes what typography is about, alike in the training text and in a draft. */

import { isPlaceholder } from '../message/placeholders.js';
import { IS_UNSPACED, type Token, UNSPACED } from '../tokenizer.js';

const QUOTE_PAIRS = new Set(`"" '' “” ‘’ «» »« »» „“ „” ‚‘ ‹› ›‹ ”” ’’ 「」 『』`.split(' '));
const QUOTE_MARKS = new Set([...QUOTE_PAIRS].join(''));
const ENDS_UNSPACED = new RegExp(`${UNSPACED}\\p{M}*$`, 'u');

export const FULL_WIDTH: Record<string, string[] | undefined> = {
  ',': ['，', '、'],
  '.': ['。', '．'],
  ':': ['：'],
  ';': ['；'],
  '!': ['！'],
  '?': ['？'],
  '(': ['（'],
};
export const INNER_APOSTROPHE = /(?<=\p{L})['’](?=\p{L}|$)/gu;

export const isQuoteMark = (text: string): boolean => QUOTE_MARKS.has(text);
export const isQuotePair = (marks: string): boolean => QUOTE_PAIRS.has(marks);
export const isEllipsis = (text: string): boolean => text === '...' || text === '…';
export const endsUnspaced = (text: string = ''): boolean => ENDS_UNSPACED.test(text);

/** The marks of each quotation, such as `«»`, in order. One inside another is left out. */
export function quotationsIn(tokens: Token[]): string[] {
  const pairs: string[] = [];
  let opening: string | undefined;
  for (const [at, { text, start }] of tokens.entries()) {
    if (!isQuoteMark(text)) continue;
    const before: Token | undefined = tokens[at - 1];
    const endsWord = before?.end === start && /[\p{L}\p{N}]$/u.test(before.text) && !endsUnspaced(before.text);
    if (opening === undefined) opening = endsWord ? undefined : text;
    else if (isQuotePair(opening + text)) {
      pairs.push(opening + text);
      opening = undefined;
    }
  }
  return pairs;
}

/** Where unspaced text meets a word of another script, a number or a placeholder: which of the three. */
export function kindAtBoundary(before: string, after: string): string | undefined {
  if (endsUnspaced(before) === IS_UNSPACED.test(after)) return undefined;
  const other = endsUnspaced(before) ? after : before;
  if (isPlaceholder(other)) return 'placeholder';
  return /^\p{N}/u.test(other) ? 'number' : /^\p{L}/u.test(other) ? 'word' : undefined;
}

/** The mark of a decimal. Three digits may be thousands, and a number after a name is its version. */
export function decimalMarkAt(tokens: Token[], at: number): string | undefined {
  const before = tokens[at - 1]?.text ?? '';
  if (/\p{Lu}/u.test(before)) return undefined;
  return /^\d+([.,])(?:\d{1,2}|\d{4,})$/.exec(tokens[at].text)?.[1];
}
