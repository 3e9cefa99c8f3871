/** C's `printf` codes and their relatives: `%s`, `%1$d`, `%(name)s`, `%name%`, Qt's `%1`. */

import { ENDS, raw } from './fragments.js';
import type { ArgumentReader, Arguments, PlaceholderSyntax } from './syntax.js';

/** One code, of the shapes that can't be plain text. */
const CODE = raw`%(?:\d{1,2}\$|\([\w.-]{1,60}\)|<\w{1,60}>)?[-+#0'_^]{0,3}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?(?:hh?|ll?|[Lzjt])?[a-zA-Z@]`;

export const printf: PlaceholderSyntax = {
  kind: 'value',
  pattern: `(?<!\\d)(?:${[
    raw`%(?:\d{1,2}\$)?#@\w{1,60}@`,
    raw`%(?:[a-zA-Z_][\w.-]{1,60}|\d{1,2})%(?![%\w(])`,
    `%[A-Z][A-Z_]{2,60}${ENDS}`,
    raw`%L?\d{1,2}(?![\d$]|\.?\d{0,3}(?:hh?|ll?)?[a-zA-Z])`,
    // `%H:%M` is one value, and `%name` or `%dpx` is not a code and a word.
    `${CODE}(?:[-:/.]${CODE}){0,8}[a-z]{0,30}`,
    raw`%\d{1,2}|%<\w{1,60}>`,
  ].join('|')})`,
  named: /^%(?:\d+\$|[(<#]|L?\d+$|\w+%$)/,
  numeric: /^%(?:\d+\$|\([^()]*\))?[^a-z]*(?:hh?|ll?|[zjt])?[diufg]$/i,
};

/** One code without what follows it, as in `%dpx` and `%H:%M`, or a doubled sign. `%name%` is not one. */
export const SINGLE_CODE = raw`%%|(?!%[a-zA-Z_][\w.-]{1,60}%(?![%\w(]))${CODE}`;

/** Every code, in a text that is known to be of this syntax: also `% d`, and the one in `100%s`. */
export const PRINTF_CODES =
  /%(?:%|(?:\d+\$|\([^()]*\))?[-+ #0'I]*(?:\d+|\*(?:\d+\$)?)?(?:\.(?:\d+|\*(?:\d+\$)?)?)?(?:hh?|ll?|[Lqzjt])?(?:<\w+>|[a-zA-Z@]))/g;
/** The same for Qt and its like. */
export const QT_CODES = /%L?(?:\d{1,2}|n)/g;

export const isPrintfCode = (token: string): boolean => /^%[^%]/.test(token);
export const isIntegerCode = (token: string): boolean => /^%.*[diu]$/.test(token);

/** 2 for `%2$s`, and 0 for a code without a number. */
export const argumentNumber = (code: string): number => Number(/^%(\d+)\$/.exec(code)?.[1] ?? 0);
export const withoutNumber = (code: string): string => code.replace(/^%\d+\$/, '%');
export const withoutNumbers = (text: string): string => text.replace(PRINTF_CODES, withoutNumber);

const takesArgument = (code: string): boolean => !/[%mn]$/.test(code);
const argumentCodes = (text: string): string[] => (text.match(PRINTF_CODES) ?? []).filter(takesArgument);

/** Writes `%s %d` as `%1$s %2$d`, so that the codes are free to move. */
export function numberArguments(text: string): string {
  const codes = argumentCodes(text);
  if (codes.length < 2 || codes.length > 9 || codes.some((code) => /[$*(<]/.test(code))) return text;
  let count = 0;
  return text.replace(PRINTF_CODES, (code) => (takesArgument(code) ? `%${++count}$${code.slice(1)}` : code));
}

/** Whether the numbered arguments run 1, 2, 3, and so need no numbers. */
export const isInOrder = (text: string): boolean =>
  argumentCodes(text).every((code, at) => argumentNumber(code) === at + 1);

/** A code cut into its parts. Without a letter, it is not well formed. */
const FIELDS =
  /%(?:(?<number>[1-9]\d*)\$|\((?<name>[^()]*)\))?(?<flags>(?:[-+ #'\d.,I]|\*(?:\d+\$)?)*)(?<size>hh?|ll?|[Lqjzt](?=[diouxXneEfFgGaA]))?(?<letter><\w+>|[a-zA-Z@%])?/g;
export const GCC_FIELDS =
  /%(?:(?<number>[1-9]\d*)\$)?(?<flags>[q+#]*(?:\.(?:\d+|\*(?:\d+\$)?))?)(?<size>ll?|[wzt])?(?<letter>[a-zA-Z@%<>'{}])?/g;

interface PrintfDialect {
  pattern?: RegExp;
  /** The letters that take no argument. */
  plain?: string;
  /** Letters that take the same type, the integers first. Any other letter is a type of its own. */
  classes?: string[];
  /** Whether `%2$s` is allowed, and if so whether an argument before it may go unused. */
  numbers?: 'none' | 'dense';
}

export function printfArguments({
  pattern = FIELDS,
  plain = '%',
  classes = ['d'],
  numbers,
}: PrintfDialect): ArgumentReader {
  return (text: string): Arguments | undefined => {
    const found: Arguments = new Map();
    const styles = new Set<string>();
    let next = 1;
    const take = (key: string | undefined, style: string, type: string): boolean => {
      const argument = key ?? String(next++);
      styles.add(key === undefined ? 'plain' : style);
      const earlier = found.get(argument) ?? type;
      found.set(earlier === type ? argument : `${argument} as ${type}`, type);
      return earlier === type || numbers === undefined;
    };
    for (const { groups = {} } of text.matchAll(pattern)) {
      const { number, name, flags, size = '', letter } = groups;
      if (letter === undefined) return undefined;
      if (plain.includes(letter)) continue;
      for (const [, star] of flags.matchAll(/\*(?:(\d+)\$)?/g)) take(star, 'numbered', classes[0]);
      // In `50 % de`, a percent sign would pass for `%d`.
      const type =
        (flags.startsWith(' ') ? ' ' : '') + size + (classes.find((letters) => letters.includes(letter)) ?? letter);
      if (!take(number ?? name, number ? 'numbered' : 'named', type)) return undefined;
    }
    // Few dialects can mix `%s` with `%1$s`, so a text that does fits only an original that does.
    if (numbers === undefined) return styles.size > 1 ? found.set('mixed', '') : found;
    if (styles.size > 1 || styles.has(numbers === 'none' ? 'numbered' : 'named')) return undefined;
    return numbers === 'dense' && [...found.keys()].some((key) => Number(key) > found.size) ? undefined : found;
  };
}
