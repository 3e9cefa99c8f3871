import { sharedInt32 } from '../collections/shared.js';
import { isPlaceholder, isVerbatim } from './tokenizer.js';
import type { Vocabulary } from './vocabulary.js';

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
  for (let word = 0; word < kinds.length; word++) kinds[word] = tokenKind(vocabulary.word(word));
  return kinds;
}
