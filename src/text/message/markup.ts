/**
 * Paired tags, links, emphasis and brackets are lifted out before translation, and put back around the words that translate their
 * contents. Left in, they would hide each word's neighbours from the models and pin down the word order.
 */

import type { Token } from '../tokenizer.js';
import { IS_UNSPACED } from '../tokenizer.js';
import { isTag } from './placeholders.js';

interface Element {
  /** As written, with any space between the tag and the contents. */
  open: string;
  close: string;
  /** The contents are the plain tokens from `start` up to `end`. */
  start: number;
  end: number;
  /** Whether it opens right where another closes, as list items and table cells do. */
  abuts: boolean;
  /** Whether it is a bracket that a space alone parts from the one before. That space stays in any script. */
  isSpaced?: boolean;
  children: Element[];
}

export interface LiftedMarkup {
  /** Without the paired tags. Unpaired ones stay, as placeholders. */
  tokens: Token[];
  elements: Element[];
  /** Positions in `tokens` that no sentence runs across, ascending; the last is its length. */
  breaks: number[];
}

/** Beyond these, a line's tags all stay in place as placeholders, which keeps the work linear. */
const MAX_DEPTH = 50;
const MAX_PAIRS = 200;
/** In tokens. */
const MAX_BRACKETED = 50;

const MAY_BE_MARKUP = /^(?:[<*_(\]]|~~|&.|\\["'])/;
/** The same mark opens and closes: emphasis, and quotes that are escaped. */
const TWO_WAY_MARK = /^(?:\*{1,3}|_{1,2}|~~|\\["']|&(?:quot|apos|#0?3[49]|#x2[27]);)$/;
const IS_WORD = /^[\p{L}\p{N}]/u;

/** The name that the two halves of a pair share, and which of them the token can be. */
function halfAt(tokens: Token[], at: number): { name: string; opens: boolean; closes: boolean } | undefined {
  const { text, start, end } = tokens[at];
  const [, slash, tag] = /^<(\/?)([\w:.-]+).*(?<!\/)>$/s.exec(text) ?? [];
  if (tag !== undefined) return { name: tag.toLowerCase(), opens: slash === '', closes: slash !== '' };
  if (/^(?:!?\[$|\])/.test(text)) return { name: '[', opens: text[0] !== ']', closes: text[0] === ']' };
  if (!TWO_WAY_MARK.test(text) && text !== '<' && text !== '>') return undefined;
  // "2 * 3 * 4", "a*b*c" and "a < b" are arithmetic.
  const before = tokens[at - 1]?.end === start ? tokens[at - 1].text : '';
  const after = tokens[at + 1]?.start === end ? tokens[at + 1].text : '';
  const isSpacedWord = (word: string): boolean => IS_WORD.test(word) && !IS_UNSPACED.test(word);
  const [opens, closes] = [after !== '' && !isSpacedWord(before), before !== '' && !isSpacedWord(after)];
  if (text === '<') return { name: '<', opens: opens && IS_WORD.test(after), closes: false };
  return text === '>' ? { name: '<', opens: false, closes } : { name: text, opens, closes };
}

const touchesNext = (tokens: Token[], at: number): boolean => tokens[at]?.end === (tokens[at + 1]?.start ?? -1);

/** Whether square brackets stand free around words, unlike those of `list[i]` and `[1, 2]`, which are punctuation. */
function enclosesWords(tokens: Token[], open: number, close: number): boolean {
  if (touchesNext(tokens, open - 1) && /[\w)]$/.test(tokens[open - 1].text)) return false;
  return close - open <= MAX_BRACKETED && tokens.slice(open + 1, close).some(({ text }) => /^\p{L}{2}/u.test(text));
}

/** Whether the word at `at` has an ending in brackets, as `file(s)` does. */
const hasBracketedEnding = (tokens: Token[], at: number): boolean =>
  tokens[at + 1]?.text === '(' &&
  tokens[at + 3]?.text === ')' &&
  /^\p{L}{2,}$/u.test(tokens[at].text) &&
  /^\p{Ll}{1,3}$/u.test(tokens[at + 2].text) &&
  tokens[at + 3].end - tokens[at].end === tokens[at + 2].text.length + 2;

/** For each opening tag that has one, the position of its closing tag. */
function pairTags(tokens: Token[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: { name: string; at: number }[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const half = halfAt(tokens, at);
    if (half === undefined) continue;
    const depth = half.closes ? open.findLastIndex(({ name }) => name === half.name) : -1;
    if (depth >= 0 && tokens[at].text === ']' && !enclosesWords(tokens, open[depth].at, at)) open.splice(depth, 1);
    else if (depth >= 0) partners.set(open.splice(depth)[0].at, at);
    else if (half.opens && open.push({ name: half.name, at }) > MAX_DEPTH) return new Map();
  }
  return partners.size > MAX_PAIRS ? new Map() : partners;
}

/** Makes one token of each `*word*` that `isName` accepts. Technical manuals write the names of arguments so. */
function joinEmphasizedNames(tokens: Token[], isName: (emphasized: string) => boolean): Token[] {
  const joined: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const { text: mark, start } = tokens[at];
    const text = mark === '*' && tokens[at + 2]?.text === '*' ? `*${tokens[at + 1].text}*` : '';
    const isWhole = /^\*\w+\*$/.test(text) && tokens[at + 2].end === start + text.length;
    if (isWhole && halfAt(tokens, at)?.opens && isName(text)) {
      joined.push({ text, start, end: start + text.length });
      at += 2;
    } else joined.push(tokens[at]);
  }
  return joined;
}

export function liftMarkup(written: Token[], isName: (emphasized: string) => boolean = () => false): LiftedMarkup {
  if (!written.some(({ text }) => MAY_BE_MARKUP.test(text)))
    return { tokens: written, elements: [], breaks: [written.length] };
  const all = joinEmphasizedNames(written, isName);
  const partners = pairTags(all);
  const isText = (token: Token): boolean => !isTag(token.text);
  const [firstText, lastText] = [all.findIndex(isText), all.findLastIndex(isText)];
  if (firstText < 0) partners.clear();
  const closers = new Set(partners.values());
  const tokens: Token[] = [];
  const breaks: number[] = [];
  const spaceBefore = (at: number): string => (all[at - 1].end < all[at].start ? ' ' : '');
  const lift = (from: number, to: number): Element[] => {
    const elements: Element[] = [];
    for (let at = from; at < to; at++) {
      const closer = partners.get(at);
      const start = tokens.length;
      if (hasBracketedEnding(all, at)) {
        tokens.push(all[at]);
        elements.push({ open: '', close: `(${all[at + 2].text})`, start, end: start + 1, abuts: false, children: [] });
        at += 3;
        continue;
      }
      if (closer === undefined) {
        // An empty element or a comment before or after all the text is layout, not a word, and stays at its edge.
        const isLayout = firstText >= 0 && (at < firstText || at > lastText) && /(?:\/|--)>$/.test(all[at].text);
        const open = isLayout && (at < firstText ? all[at].text + spaceBefore(at + 1) : spaceBefore(at) + all[at].text);
        if (open) elements.push({ open, close: '', start, end: start, abuts: false, children: [] });
        else tokens.push(all[at]);
        continue;
      }
      const abuts = closers.has(at - 1) && spaceBefore(at) === '';
      const isSpaced = closers.has(at - 1) && !abuts && all[at].text === '[';
      if (abuts) breaks.push(start);
      const children = lift(at + 1, closer);
      const open = all[at].text + spaceBefore(at + 1);
      // The dots of `[FILE]...` say that it may be repeated.
      const dots =
        /^[\]>]$/.test(all[closer].text) && touchesNext(all, closer) && all[closer + 1].text === '...' ? '...' : '';
      const close = (closer > at + 1 ? spaceBefore(closer) : '') + all[closer].text + dots;
      elements.push({ open, close, start, end: tokens.length, abuts, isSpaced, children });
      at = dots ? closer + 1 : closer;
      closers.add(at);
    }
    return elements;
  };
  const elements = lift(0, all.length);
  return { tokens, elements, breaks: [...breaks, tokens.length] };
}

/** Whether a tag stands between any two of the tokens from `from` up to `to`. */
export function hasTagWithin(elements: Element[], from: number, to: number): boolean {
  const isWithin = (at: number): boolean => from < at && at < to;
  return elements.some(
    ({ start, end, children }) => isWithin(start) || isWithin(end) || hasTagWithin(children, from, to),
  );
}

/** The tags between two target tokens: those that cling to the one before, and those that cling to the one after. */
export interface TagGap {
  closing: string;
  opening: string;
  /** What stands between the two, if not what the language would put there. */
  space?: string;
}

type Range = [start: number, end: number];

/** The run within `room` that has the most words from inside the element and the fewest from outside it. */
function bestRun({ start, end }: Element, origins: number[][], room: Range, taken: Range[]): Range | undefined {
  let best: Range | undefined;
  let bestGain = 0;
  for (let at = room[0], first = at, gain = 0; at < room[1]; at++) {
    if (gain <= 0) [first, gain] = [at, 0];
    if (taken.some((range) => range[0] <= at && at < range[1])) gain = 0;
    else if (origins[at].some((position) => position >= start && position < end)) gain += 3;
    else if (origins[at].length > 0) gain -= 2;
    if (gain > bestGain) [best, bestGain] = [[first, at + 1], gain];
  }
  return best;
}

/** Where the tags go, by the position of the target token that follows. They come out properly nested. */
export function placeMarkup(
  markup: LiftedMarkup,
  links: [number, number][],
  targetLength: number,
): Map<number, TagGap> {
  const gaps = new Map<number, TagGap>();
  if (markup.elements.length === 0) return gaps;
  const origins = Array.from({ length: targetLength }, (): number[] => []);
  for (const [source, target] of links) origins[target].push(source);
  const gapAt = (position: number): TagGap => {
    if (!gaps.has(position)) gaps.set(position, { closing: '', opening: '' });
    return gaps.get(position) as TagGap;
  };
  const place = (elements: Element[], contents: Range, room: Range): void => {
    const taken: Range[] = [];
    const runs = elements.map((element) => {
      const isWhole = element.start === contents[0] && element.end === contents[1] && taken.length === 0;
      const run = isWhole ? room : bestRun(element, origins, room, taken);
      if (run !== undefined) taken.push(run);
      return run;
    });
    // An element whose words have no translation stays, empty, behind the translation of what came before it.
    const placed = elements.map((element, index): { element: Element; run: Range } => {
      const run = runs[index];
      if (run !== undefined) return { element, run };
      let at = room[1];
      while (
        element.start < contents[1] &&
        at > room[0] &&
        !origins[at - 1].some((position) => position < element.start)
      )
        at--;
      at = taken.find((range) => range[0] < at && at < range[1])?.[1] ?? at;
      return { element, run: [at, at] };
    });
    for (const { element, run } of placed.sort((a, b) => a.run[0] - b.run[0] || a.run[1] - b.run[1])) {
      const first = gapAt(run[0]);
      if (first.closing !== '' && (element.abuts || element.isSpaced)) first.space = element.abuts ? '' : ' ';
      first.opening += element.open;
      place(element.children, [element.start, element.end], run);
      const last = gapAt(run[1]);
      last[last.opening === '' ? 'closing' : 'opening'] += element.close;
    }
  };
  place(markup.elements, [0, markup.tokens.length], [0, targetLength]);
  return gaps;
}
