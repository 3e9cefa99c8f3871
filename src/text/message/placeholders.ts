/** Tells which tokens are syntax, and what the models see in their place. */

import { isClitic } from '../languages/rules.js';
import { ADDRESS, CODE, ENTITY, ESCAPE, LINK_TARGET, SYNTAX, TAG } from './patterns.js';

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

/** `*this*`, as one token, is made only by `liftMarkup`. */
const IS_PLACEHOLDER = whole(`${SYNTAX}|\\*\\w+\\*`);
const IS_CODE = whole(CODE);
const IS_ADDRESS = whole(ADDRESS);
const IS_TAG = whole(`${TAG}|${LINK_TARGET}`);
const IS_CHARACTER = whole(`${ENTITY}|${ESCAPE}`);
const IS_PLAIN = /^(?:[A-ZÀ-Þ]?[a-zß-ÿ]*|.)$/u;
const TAKES_NUMBER = /^%(?:\d+\$|\([^()]*\))?[^a-z]*(?:hh?|ll?|[zjt])?[diufg]$|^\{#|^\{[^{}]*,\s*number\b/i;
const IS_NUMBER = /^\d+(?:[\s.,:/-]\d+)*$/;
const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;

/** A variable, tag, address, option, path or the like: text for machines. Out of its word, `-il` only looks like an option. */
export const isPlaceholder = (token: string): boolean =>
  !IS_PLAIN.test(token) && IS_PLACEHOLDER.test(token) && !isClitic(token);

/** An option, path, identifier or code span. */
export const isCode = (token: string): boolean => isPlaceholder(token) && IS_CODE.test(token);

/** Whether a placeholder means the same wherever it stands, as `%1$s`, `{name}` and `--force` do, and `%s` and `{}` don't. */
export function isNamed(placeholder: string): boolean {
  if (IS_CODE.test(placeholder) || IS_ADDRESS.test(placeholder)) return true;
  return /^%(?:\d+\$|[(<#]|L?\d+$|\w+%$)|^\W*\{\s*[$-]?\w|^[$:@*]|\/>$/.test(placeholder);
}

/** Whether the token must reach the translation once and unchanged. */
export const isVerbatim = (token: string): boolean => IS_NUMBER.test(token) || isPlaceholder(token);

export const isPunctuation = (token: string): boolean => !HAS_LETTER_OR_DIGIT.test(token) && !isPlaceholder(token);

/** The word that stands for all placeholders of a kind, so that what is learned around one serves the others. */
export function classOf(placeholder: string): string {
  if (IS_CODE.test(placeholder) || IS_ADDRESS.test(placeholder)) return '`code`';
  if (placeholder[0] === '*') return '*code*';
  if (IS_CHARACTER.test(placeholder)) return placeholder.toLowerCase();
  if (IS_TAG.test(placeholder)) return '<x/>';
  return TAKES_NUMBER.test(placeholder) ? '%d' : '%s';
}
