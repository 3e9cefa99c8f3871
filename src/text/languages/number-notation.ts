/**
 * A number is copied as written, unless readers of the target language would take it for another. That can only be
 * where one mark stands before three digits: `1,500` is fifteen hundred in English, and one and a half in French.
 */

import { intlLocale } from './locale.js';

/** A unit may be attached. */
const AMBIGUOUS = /^([1-9]\d{0,2})([.,])(\d{3})(\p{L}*)$/u;

type Languages = { source: string; target: string };

interface Notation {
  format: Intl.NumberFormat;
  decimal?: string;
  group?: string;
}

/** By language. Each is loaded when first needed, which most texts never do. */
const notations = new Map<string, Notation | undefined>();

function notationOf(language: string): Notation | undefined {
  const locale = notations.has(language) ? undefined : intlLocale(language);
  if (locale !== undefined) {
    const format = new Intl.NumberFormat(locale, { numberingSystem: 'latn' });
    const parts = format.formatToParts(1_000_000.5);
    const markOf = (name: string): string | undefined => parts.find(({ type }) => type === name)?.value;
    notations.set(language, { format, decimal: markOf('decimal'), group: markOf('group') });
  }
  return notations.get(language);
}

/** As in `[1,100]`, where the mark may part two numbers. */
const isBracketed = (tokens: { text: string }[], at: number): boolean =>
  /^[([]$/.test(tokens[at - 1]?.text) && /^[)\]]$/.test(tokens[at + 1]?.text);

/** How to write the token at `at` so that it keeps its value, or null if that value is in doubt. */
export function respellNumber(tokens: { text: string }[], at: number, languages: Languages): string | null {
  const { text } = tokens[at];
  const match = AMBIGUOUS.exec(text);
  if (match === null) return text;
  const [, whole, mark, rest, unit] = match;
  const [from, to] = [notationOf(languages.source), notationOf(languages.target)];
  if (from === undefined || to === undefined) return null;
  const roleIn = ({ decimal, group }: Notation): string =>
    mark === decimal ? 'decimal' : mark === group ? 'group' : '';
  if (roleIn(to) === '' || roleIn(to) === roleIn(from)) return text;
  if (roleIn(from) === '' || isBracketed(tokens, at)) return null;
  return (roleIn(from) === 'group' ? to.format.format(Number(whole + rest)) : whole + to.decimal + rest) + unit;
}

/** A number in the source's notation, such as `12,345.678`, in the target's. Any other text stays as it is. */
function inTargetNotation(text: string, languages: Languages): string {
  const [from, to] = [notationOf(languages.source), notationOf(languages.target)];
  const [whole, fraction, ...rest] = text.split(from?.decimal ?? '.');
  const [first, ...groups] = whole.split(from?.group ?? ',');
  const isGrouped = groups.every((group) => first.length <= 3 && /^\d{3}$/.test(group));
  if (!to || rest.length > 0 || !isGrouped || !/^\d+$/.test(first + (fraction ?? ''))) return text;
  return [first, ...groups].join(to.group) + (fraction === undefined ? '' : to.decimal + fraction);
}

/**
 * Rewrites, in place, each of a translation's `tokens` that is the copy of a number and would be misread. If there is
 * one in the whole `segment`, its other numbers follow, so that it has one notation.
 */
export function respellCopies(
  tokens: string[],
  source: { text: string }[],
  copiedFrom: number[],
  languages: Languages,
  segment: { text: string }[] = source,
): void {
  let changesNotation: boolean | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const text = tokens[at];
    if (text !== source[copiedFrom[at]]?.text || !/^\d+[.,]\d/.test(text)) continue;
    changesNotation ??= segment.some(
      (token, position) => (respellNumber(segment, position, languages) ?? token.text) !== token.text,
    );
    if (AMBIGUOUS.test(text)) tokens[at] = respellNumber(source, copiedFrom[at], languages) ?? text;
    // A number after a name is its version.
    else if (changesNotation && !(copiedFrom[at] > 1 && /\p{Lu}/u.test(source[copiedFrom[at] - 1].text)))
      tokens[at] = inTargetNotation(text, languages);
  }
}
