/**
 * A number is copied as written, unless readers of the target language would take it for another. That can only be
 * where one mark stands before three digits: `1,500` is fifteen hundred in English, and one and a half in French.
 */
import type { Languages } from '../corpus/training-corpus.js';
import type { SourceWord } from '../engines/words/source-words.js';
import { intlLocale } from '../text/languages/locale.js';
import type { Warning } from '../text/message/message.js';
import { type CheckedSentence, warnOf } from './sentence.js';

/** A unit may be attached. */
const AMBIGUOUS = /^([1-9]\d{0,2})([.,])(\d{3})(\p{L}*)$/u;

interface Notation {
  format: Intl.NumberFormat;
  decimal?: string;
  group?: string;
}

function notationOf(language: string): Notation | undefined {
  const locale = intlLocale(language);
  if (locale === undefined) return undefined;
  const format = new Intl.NumberFormat(locale, { numberingSystem: 'latn' });
  const parts = format.formatToParts(1_000_000.5);
  const markOf = (name: string): string | undefined => parts.find(({ type }) => type === name)?.value;
  return { format, decimal: markOf('decimal'), group: markOf('group') };
}

/** As in `[1,100]`, where the mark may part two numbers. */
const isBracketed = (source: SourceWord[], at: number): boolean =>
  /^[([]$/.test(source[at - 1]?.text) && /^[)\]]$/.test(source[at + 1]?.text);

export class NumberValues {
  /** Loaded when first needed, which most texts never do. */
  private notations: (Notation | undefined)[] | undefined;

  constructor(private readonly languages: Languages) {}

  /** How to write the word at `at` so that it keeps its value, or null if that value is in doubt. */
  private spelling(source: SourceWord[], at: number): string | null {
    const { text, term } = source[at];
    if (term !== undefined) return term.target;
    const match = AMBIGUOUS.exec(text);
    if (match === null) return text;
    const [, whole, mark, rest, unit] = match;
    this.notations ??= [notationOf(this.languages.source), notationOf(this.languages.target)];
    const [from, to] = this.notations;
    if (from === undefined || to === undefined) return null;
    const roleIn = ({ decimal, group }: Notation): string =>
      mark === decimal ? 'decimal' : mark === group ? 'group' : '';
    if (roleIn(to) === '' || roleIn(to) === roleIn(from)) return text;
    if (roleIn(from) === '' || isBracketed(source, at)) return null;
    return (roleIn(from) === 'group' ? to.format.format(Number(whole + rest)) : whole + to.decimal + rest) + unit;
  }

  /** Rewrites, in place, each of a translation's `tokens` that is the copy of a number and would be misread. */
  rewrite(tokens: string[], source: SourceWord[], copiedFrom: number[]): void {
    for (let at = 0; at < tokens.length; at++) {
      if (copiedFrom[at] >= 0 && AMBIGUOUS.test(tokens[at]))
        tokens[at] = this.spelling(source, copiedFrom[at]) ?? tokens[at];
    }
  }

  check({ source }: CheckedSentence): Warning[] {
    const doubtful = source.filter((_, at) => this.spelling(source, at) === null).map(({ text }) => text);
    return warnOf('number', 'may be read as a decimal or as thousands', doubtful);
  }
}
