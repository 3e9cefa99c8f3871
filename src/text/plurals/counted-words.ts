/** Finds the number that a plural message varies with, and the words around it. */

import { isPlaceholder, isTag } from '../message/placeholders.js';
import { isIntegerCode } from '../message/syntaxes/printf.js';
import type { Tokenizer } from '../tokenizer.js';

/** A token, and how many of the same text come before it. */
export interface Occurrence {
  text: string;
  occurrence: number;
}

/** ICU's `#`, and the names that message files give the number. */
const COUNTER = /^<n\d|\{\s*(?:n|\w*count)\b/i;
const WORD = /^[\p{L}\p{M}-]+$/u;

export const isWord = (token: string = ''): boolean => WORD.test(token) && token !== '-';

/** The last number before the first word that the two originals write differently, or else the first number. */
export function counterOf(
  originals: { singular: string; plural: string },
  tokenizer: Tokenizer,
): Occurrence | undefined {
  const [singular, plural] = [tokenizer.split(originals.singular), tokenizer.split(originals.plural)];
  const placeholders = [...plural.keys()].filter((at) => isPlaceholder(plural[at]) && !isTag(plural[at]));
  const integers = placeholders.filter((at) => isIntegerCode(plural[at]) || COUNTER.test(plural[at]));
  const numbers = integers.length > 0 ? integers : placeholders;
  if (numbers.length === 0) return undefined;
  const change = plural.findIndex((token, at) => at > numbers[0] && isWord(token) && token !== singular[at]);
  const position = numbers.findLast((at) => at < change) ?? numbers[0];
  const text = plural[position];
  return { text, occurrence: plural.slice(0, position).filter((token) => token === text).length };
}

/** Its position among a translation's tokens, or -1. */
export function findOccurrence({ text, occurrence }: Occurrence, tokens: string[]): number {
  return [...tokens.keys()].filter((at) => tokens[at] === text)[occurrence] ?? -1;
}

/** What sets a word's forms apart. Nouns alike in this are mostly of one gender. */
export const endingsOf = (forms: string[]): string => forms.map((form) => form.slice(sharedStart(forms))).join(' ');

export function sharedStart(words: string[]): number {
  let length = 0;
  while (length < words[0].length && words.every((word) => word[length] === words[0][length])) length++;
  return length;
}
