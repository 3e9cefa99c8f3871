/**
 * Hashes that find the entries which differ from a text in their numbers and in one more word. Such a word leaves one half
 * of the text as it was, so each half has a hash.
 */

import { hashPair } from '../platform/collections/pair-index.js';

/** A shorter text has too little in common with its neighbours. */
const MIN_WORDS = 4;
const WORD = /[\p{L}\p{M}\p{N}]+(?:[.,]\d+)*/gu;

/** Two hashes, or none. Case, marks, access keys and the values of numbers do not count. */
export function halfHashes(text: string): number[] {
  const words = text.replace(/[_&~]/g, '').toLowerCase().match(WORD) ?? [];
  if (words.length < MIN_WORDS) return [];
  const hashes = [words.length, -words.length];
  for (let at = 0; at < words.length; at++) {
    const [half, word] = [+(2 * at >= words.length), words[at]];
    let own = 0;
    if (word[0] > '9') for (let index = 0; index < word.length; index++) own = (31 * own + word.charCodeAt(index)) | 0;
    hashes[half] = hashPair(hashes[half], own);
  }
  return hashes.map((hash) => hash >>> 1);
}
