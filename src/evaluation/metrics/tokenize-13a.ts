/**
 * The tokenization of NIST's mteval-v13a, on which published BLEU scores rest. It is fixed by that convention,
 * oddities included, and so is kept apart from the tokenizer that models use.
 */
import { splitAtSpaces } from './spaces.js';

/** Applied in order, each to the result of the one before. */
type Rewrites = [pattern: RegExp | string, replacement: string][];

const MARKUP: Rewrites = [
  ['<skipped>', ''],
  ['-\n', ''],
  ['&quot;', '"'],
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
];

const PUNCTUATION: Rewrites = [
  // All ASCII punctuation stands alone, except the apostrophe, hyphen, period and comma.
  [/[!"#$%&()*+/:;<=>?@[\\\]^_`{|}~]/g, ' $& '],
  // A period or comma stays attached only between digits.
  [/(\D)([.,])/g, '$1 $2 '],
  [/([.,])(\D)/g, ' $1 $2'],
  [/(\d)-/g, '$1 - '],
];

const rewrite = (text: string, rewrites: Rewrites): string =>
  rewrites.reduce((result, [pattern, replacement]) => result.replaceAll(pattern, replacement), text);

export const splitAtPunctuation = (text: string): string[] => splitAtSpaces(rewrite(text, PUNCTUATION));

export function tokenize13a(sentence: string): string[] {
  // The spaces give a period or comma at either end a neighbour that is not a digit.
  return splitAtPunctuation(rewrite(` ${sentence} `, MARKUP));
}
