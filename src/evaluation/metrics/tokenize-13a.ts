/**
 * The tokenization of NIST's mteval-v13a, on which published BLEU scores rest. It is fixed by that convention,
 * oddities included, and so is kept apart from the tokenizer that models use.
 */
import { splitAtSpaces } from './spaces.js';

/** Applied in order, each to the result of the one before. */
const REWRITES: [pattern: RegExp | string, replacement: string][] = [
  ['<skipped>', ''],
  ['-\n', ''],
  ['&quot;', '"'],
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  // All ASCII punctuation stands alone, except the apostrophe, hyphen, period and comma.
  [/[!"#$%&()*+/:;<=>?@[\\\]^_`{|}~]/g, ' $& '],
  // A period or comma stays attached only between digits.
  [/(\D)([.,])/g, '$1 $2 '],
  [/([.,])(\D)/g, ' $1 $2'],
  [/(\d)-/g, '$1 - '],
];

export function tokenize13a(sentence: string): string[] {
  // The spaces give a period or comma at either end a neighbour that is not a digit.
  let text = ` ${sentence} `;
  for (const [pattern, replacement] of REWRITES) text = text.replaceAll(pattern, replacement);
  return splitAtSpaces(text);
}
