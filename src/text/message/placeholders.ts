/** Tells which tokens are placeholders, and of what kind. */

import { isClitic } from '../languages/rules.js';
import { ANY_PLACEHOLDER, PLACEHOLDER_SYNTAXES } from './syntaxes/list.js';
import type { PlaceholderKind, PlaceholderSyntax } from './syntaxes/syntax.js';

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

/** An argument's name, as manuals write it. Only `liftMarkup` makes one token of that. */
const EMPHASIZED_NAME: PlaceholderSyntax = { kind: 'value', pattern: '\\*\\w+\\*', named: /^/ };

const IS_PLACEHOLDER = whole(`${ANY_PLACEHOLDER}|${EMPHASIZED_NAME.pattern}`);
const TESTS = PLACEHOLDER_SYNTAXES.map((syntax) => ({ syntax, test: whole(syntax.pattern) }));
const IS_PLAIN = /^(?:[A-ZÀ-Þ]?[a-zß-ÿ]*|.)$/u;
const IS_NUMBER = /^\d+(?:[\s.,:/-]\d+)*$/;
const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;

/** A variable, tag, address, option, path or the like: text for machines. Out of its word, `-il` only looks like an option. */
export const isPlaceholder = (token: string): boolean =>
  !IS_PLAIN.test(token) && IS_PLACEHOLDER.test(token) && !isClitic(token);

export const syntaxOf = (placeholder: string): PlaceholderSyntax =>
  TESTS.find(({ test }) => test.test(placeholder))?.syntax ?? EMPHASIZED_NAME;

/** Nothing for a word, a number or a mark. */
export const placeholderKind = (token: string): PlaceholderKind | undefined =>
  isPlaceholder(token) ? syntaxOf(token).kind : undefined;

/** An HTML or XML tag, or a stand-in for one. */
export const isTag = (token: string): boolean => token[0] === '<' && placeholderKind(token) === 'tag';

/** Whether a placeholder means the same wherever it stands, as `%1$s`, `{name}` and `--force` do, and `%s` and `{}` don't. */
export function isNamed(placeholder: string): boolean {
  const { kind, named } = syntaxOf(placeholder);
  return kind === 'code' || (named?.test(placeholder) ?? false);
}

/** Whether the token must reach the translation once and unchanged. */
export const isVerbatim = (token: string): boolean => IS_NUMBER.test(token) || isPlaceholder(token);

export const isPunctuation = (token: string): boolean => !HAS_LETTER_OR_DIGIT.test(token) && !isPlaceholder(token);

/** The word that models see for all placeholders of a kind, so that what is learned around one serves the others. */
export function classOf(placeholder: string): string {
  const syntax = syntaxOf(placeholder);
  if (syntax === EMPHASIZED_NAME) return '*code*';
  if (syntax.kind === 'code') return '`code`';
  if (syntax.kind === 'character') return placeholder.toLowerCase();
  if (syntax.kind === 'tag') return '<x/>';
  return syntax.numeric?.test(placeholder) ? '%d' : '%s';
}
