import { sharedInt32 } from '../platform/collections/shared.js';
import type { Vocabulary } from '../platform/collections/vocabulary.js';
import { UNKNOWN } from '../platform/collections/vocabulary.js';
import { classOf, isPlaceholder, isVerbatim, syntaxOf } from './message/placeholders.js';
import { withoutNumber } from './message/syntaxes/printf.js';
import { wordOf } from './tokenizer.js';

/** How a token is treated: translated, copied, or copied and kept in order with others of its kind. */
export const ORDINARY = 0;
export const COPIED = 1;
export const PLACEHOLDER = 2;

export function tokenKind(token: string): number {
  // A straight quote is copied too: translated one by one, the two of a pair could come out different.
  if (token === '"') return COPIED;
  if (!isVerbatim(token)) return ORDINARY;
  return isPlaceholder(token) ? PLACEHOLDER : COPIED;
}

export const isNumber = (token: string): boolean => /^\p{Nd}/u.test(token);

export function tokenKinds(vocabulary: Vocabulary): Int32Array {
  const kinds = sharedInt32(vocabulary.size);
  // A vocabulary may have labels such as `_file` among its words, which are not identifiers.
  for (let word = 0; word < kinds.length; word++)
    kinds[word] = tokenKind(vocabulary.word(word).replace(/(?<!^[^a-z_].*)_(?=.)/, ''));
  return kinds;
}

/** The token as the vocabulary of a translation model holds it. */
export const modelWordOf = (token: string): string => (isPlaceholder(token) ? classOf(token) : wordOf(token));

/** The same for a saved model, whose vocabulary may have a format code under its own spelling. */
export function wordIn(vocabulary: Vocabulary, token: string): string {
  const word = wordOf(token);
  if (!isPlaceholder(token)) return word;
  const unnumbered = withoutNumber(word);
  return vocabulary.id(unnumbered) === UNKNOWN || syntaxOf(token).kind === 'code' ? classOf(token) : unnumbered;
}
