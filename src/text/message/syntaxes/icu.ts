/** ICU's `MessageFormat`: `{n, plural, one {# book} other {# books}}`. */

import {
  type MessageFormatElement,
  type PluralElement,
  parse,
  type SelectElement,
  TYPE,
} from '@formatjs/icu-messageformat-parser';
import type { ChoicePart, ChoiceSyntax } from './syntax.js';

const HAS_CHOICE = /\{\s*[^\s{},]+\s*,\s*(?:plural|select|selectordinal)\s*,/;
const MAX_LENGTH = 20_000;

const hasChoice = (text: string): boolean => text.includes('{') && HAS_CHOICE.test(text);

export interface Branch {
  name: string;
  value: MessageFormatElement[];
  /** Its place, with its braces. */
  from: number;
  to: number;
}

export const branchesOf = ({ options }: PluralElement | SelectElement): Branch[] =>
  Object.entries(options)
    .map(([name, { value, location }]) => ({
      name,
      value,
      from: location?.start.offset ?? 0,
      to: location?.end.offset ?? 0,
    }))
    .sort((a, b) => a.from - b.from);

function partsOf(elements: MessageFormatElement[], text: string): ChoicePart[] {
  return elements.map((element): ChoicePart => {
    const [start, end] = [element.location?.start.offset, element.location?.end.offset];
    if (element.type === TYPE.pound) return { count: '#' };
    if (element.type !== TYPE.plural && element.type !== TYPE.select) return { text: text.slice(start, end) };
    const options = branchesOf(element);
    // An option's place includes its braces, which belong to the frame.
    const edges = [start, ...options.flatMap(({ from, to }) => [from + 1, to - 1]), end];
    return {
      frame: Array.from({ length: options.length + 1 }, (_, at) => text.slice(edges[2 * at], edges[2 * at + 1])),
      branches: options.map(({ value }) => partsOf(value, text)),
      ...(element.type === TYPE.plural &&
        element.pluralType === 'cardinal' && { categories: options.map(({ name }) => name) }),
    };
  });
}

/** Nothing for a text that has no choice, or is not well formed. */
export function parseIcu(text: string): MessageFormatElement[] | undefined {
  if (text.length > MAX_LENGTH || !hasChoice(text)) return undefined;
  try {
    const options = { captureLocation: true, ignoreTag: true, requiresOtherClause: false, shouldParseSkeletons: false };
    return parse(text, options);
  } catch {
    return undefined;
  }
}

/** A message without a choice shows its syntax only by `''`, inside a word or beside an argument. */
export const icuApostrophes: ChoiceSyntax = {
  isUsedIn: (text) => /\p{L}''\p{L}|''\{|\}''/u.test(text),
  parse: (text) => [{ text }],
  doublesApostrophes: () => true,
};

export const icu: ChoiceSyntax = {
  isUsedIn: hasChoice,
  parse: (text) => {
    const elements = parseIcu(text);
    return elements && partsOf(elements, text);
  },
  doublesApostrophes: (text) => text.includes("''"),
};
