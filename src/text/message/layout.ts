/** Cuts a message into the texts that are translated, and keeps what stands around them: layout, choices and escapes. */

import type { Tokenizer } from '../tokenizer.js';
import { codesOf, numbersArguments } from './formats.js';
import type { Message } from './message.js';
import { LINE_BREAKS } from './message.js';
import { isPlaceholder } from './placeholders.js';
import { syntaxSetOf } from './syntaxes/list.js';
import { isInOrder, numberArguments, withoutNumbers } from './syntaxes/printf.js';
import { HIDDEN_VALUE, hiddenValueOf } from './syntaxes/stand-in.js';
import type { ChoicePart } from './syntaxes/syntax.js';

export interface Layout {
  /** The texts to translate. */
  segments: string[];
  /** For each segment of a plural choice, the name of its branch. */
  categories?: (string | undefined)[];
  /** The message with these in place of its segments. */
  assemble(translations: string[]): string;
  /** Some text of a segment or its translation as a user would know it, without stand-ins. */
  show(text: string): string;
  /** Set if the message has a choice that is not well formed. It is then kept as it is. */
  isMalformed?: boolean;
}

/** Writes a part of the message, given the translations of all its segments. */
type Writer = (translations: string[]) => string;

const BULLET = '[•‣⁃∙·◦○●▪▫■□►▸➤✓✔]';
const MAY_HAVE_SYNTAX = new RegExp(String.raw`^(?:[\s#>*+-]|${BULLET})|\s$|[\\{|]|''|&[#a]|<[vn]\d`);
/** Indentation, and the marks of a heading, a quotation or a list item. */
const OPENING = new RegExp(
  String.raw`^[ \t\u00a0\u3000]*(?:(?:#{1,6}|>+|[-*+](?: \[[ xX]\])?)[ \t]+|${BULLET}[ \t\u00a0]*){0,5}`,
);
const LAYOUT = /[\r\n\t]| {2}/;
const ESCAPED_LAYOUT = /^\\[nrt]$/;
const ESCAPED_APOSTROPHE = /(?<=\p{L})(?:\\'|&apos;|&#0?39;|&#x27;)(?=\p{L})/gu;
/** In a `MessageFormat`, an apostrophe before a special character quotes it. */
const QUOTED = /''|'[{}#|](?:[^']|'')*'/g;

class Cutter {
  readonly segments: string[] = [];
  readonly categories: (string | undefined)[] = [];
  /** What each stand-in hides, as it is shown and as it is written. */
  private readonly hidden: { shown: string; write: Writer }[] = [];

  constructor(
    private readonly message: Message,
    private readonly tokenizer: Tokenizer,
  ) {}

  readonly show = (text: string): string => text.replace(HIDDEN_VALUE, (own, at) => this.hidden[at]?.shown ?? own);

  /** The text of a message, or of one branch of a choice. `doublesAll` is set if apostrophes quote in its syntax. */
  formatted(parts: ChoicePart[], doublesAll: boolean | undefined): Writer {
    const pieces = parts.map((part) => {
      if ('text' in part) return doublesAll === undefined ? part.text : this.unquote(part.text);
      if ('count' in part) return this.hide(part.count, true);
      const branches = part.branches.map((branch, at) => {
        const first = this.segments.length;
        const write = this.formatted(branch, doublesAll);
        for (let index = first; index < this.segments.length; index++) this.categories[index] ??= part.categories?.[at];
        return write;
      });
      return this.hide(`${part.frame[0]}…${part.frame.at(-1)}`, false, (translations) =>
        part.frame.map((text, at) => text + (branches[at]?.(translations) ?? '')).join(''),
      );
    });
    if (doublesAll === undefined) return this.plain(pieces.join(''));
    const quoting = doublesAll ? /'/g : /'(?=[{}#|']|$)|(?<=')'/g;
    return this.plain(pieces.join(''), (text) => this.outsideSyntax(text, quoting, "''"));
  }

  plain(written: string, quote: (text: string) => string = (text) => text): Writer {
    const [apostrophe] = written.match(ESCAPED_APOSTROPHE) ?? [];
    const text = this.hideCodes(apostrophe ? written.replaceAll(ESCAPED_APOSTROPHE, "'") : written);
    const pieces = this.lines(text).map(([start, end], at, all) => {
      const line = text.slice(start, end);
      const isNewLine = at === 0 || /[\nn]\s*$/.test(text.slice(all[at - 1][1], start));
      const from =
        start + (isNewLine ? (OPENING.exec(line) as string[])[0].length : line.length - line.trimStart().length);
      const segment = text.slice(from, end).trimEnd();
      return { from, to: from + segment.length, index: segment === '' ? -1 : this.segments.push(segment) - 1 };
    });
    return (translations) => {
      let result = '';
      let written = 0;
      for (const { from, to, index } of pieces.filter((piece) => piece.index >= 0)) {
        const translation = quote(translations[index]);
        result +=
          text.slice(written, from) + (apostrophe ? this.outsideSyntax(translation, /'/g, apostrophe) : translation);
        written = to;
      }
      result += text.slice(written);
      return result.replace(HIDDEN_VALUE, (own, at) => this.hidden[at]?.write(translations) ?? own);
    };
  }

  private unquote(text: string): string {
    return text.replace(QUOTED, (quoted) => (quoted === "''" ? "'" : this.hide(quoted)));
  }

  private hide(shown: string, isNumber = false, write: Writer = () => shown): string {
    return hiddenValueOf(this.hidden.push({ shown, write }) - 1, isNumber);
  }

  /** Hides any text of the user's that looks like a stand-in. */
  hideLookalikes(text: string): string {
    return text.replace(HIDDEN_VALUE, (own) => this.hide(own));
  }

  /** Hides the codes that only the message's format reveals. */
  private hideCodes(text: string): string {
    const codes = codesOf(this.message.format);
    if (codes === undefined) return text;
    const known = this.tokenizer.tokenize(text).filter((token) => isPlaceholder(token.text));
    let next = 0;
    return text.replace(codes, (code: string, at: number) => {
      while (known[next]?.end <= at) next++;
      return known[next]?.start <= at && at + code.length <= known[next].end ? code : this.hide(code);
    });
  }

  /** The stretches between line breaks, tabs and the spaces that line up columns. No token is cut. */
  private lines(text: string): [start: number, end: number][] {
    const { keepsLayout } = this.message;
    const lines: [number, number][] = [[0, text.length]];
    if (!text.includes('\\') && !(keepsLayout && LAYOUT.test(text))) return lines;
    const cut = (end: number, start: number): void => {
      lines[lines.length - 1][1] = end;
      lines.push([start, text.length]);
    };
    let end = 0;
    for (const token of this.tokenizer.tokenize(text)) {
      if (keepsLayout && LAYOUT.test(text.slice(end, token.start))) cut(end, token.start);
      if (ESCAPED_LAYOUT.test(token.text)) cut(token.start, token.end);
      end = token.end;
    }
    return lines;
  }

  private outsideSyntax(text: string, pattern: RegExp, replacement: string): string {
    const kept = this.tokenizer
      .tokenize(text)
      .filter(
        (token) => /^[\\`<%{]/.test(token.text) && isPlaceholder(token.text) && this.message.text.includes(token.text),
      );
    return text.replace(pattern, (found: string, at: number) =>
      kept.some(({ start, end }) => start <= at && at < end) ? found : replacement,
    );
  }
}

export function cutMessage(message: Message, tokenizer: Tokenizer): Layout {
  const { format, keepsLayout } = message;
  const written = keepsLayout ? message.text : message.text.replace(LINE_BREAKS, ' ');
  const show = (text: string): string => text;
  const { choices, isCode } = syntaxSetOf(message.syntaxes);
  if (isCode) return { segments: [], assemble: () => message.text, show };
  if (written.trim() === '') return { segments: [], assemble: () => (keepsLayout ? written : ''), show };
  if (format === undefined && !keepsLayout && !MAY_HAVE_SYNTAX.test(written)) {
    return { segments: [written], assemble: ([translation]) => translation, show };
  }
  const numbered = numbersArguments(format) ? numberArguments(written) : written;
  const cutter = new Cutter(message, tokenizer);
  const text = cutter.hideLookalikes(numbered);
  const choice = choices.find((syntax) => syntax.isUsedIn(text, format));
  const parts = choice?.parse(text);
  if (choice && parts === undefined) return { segments: [], assemble: () => written, show, isMalformed: true };
  const write = parts ? cutter.formatted(parts, choice?.doublesApostrophes?.(text)) : cutter.plain(text);
  const { segments, categories } = cutter;
  if (numbered === written) return { segments, categories, assemble: write, show: cutter.show };
  return {
    segments,
    categories,
    assemble: (translations) => {
      const whole = write(translations);
      return isInOrder(whole) ? withoutNumbers(whole) : whole;
    },
    show: (piece) => withoutNumbers(cutter.show(piece)),
  };
}
