/** Quotes and brackets that are paired in the source must be paired in the translation, with something between them. */

import { UNKNOWN } from '../platform/collections/vocabulary.js';
import type { Candidate, Link } from '../statistical/decoder/sentence-decoder.js';
import type { CheckedSentence, Fault, Pin } from './sentence.js';

/** The marks that can close each opening one, the usual first. */
const CLOSERS = new Map(
  Object.entries({
    '"': '"',
    "'": "'",
    '‘': "’'",
    '‚': "‘’'",
    '“': '”',
    '„': '“”',
    '”': '”',
    '«': '»',
    '»': '«»',
    '‹': '›',
    '›': '‹',
    '「': '」',
    '『': '』',
    '(': ')）',
    '（': '）)',
    '[': ']',
  }),
);
const MARKS = new Set([...CLOSERS].flatMap(([opener, closers]) => [opener, ...closers]));
const isBracket = (mark: string): boolean => /[()（）[\]]/.test(mark);
/** Alone, it may be an apostrophe. */
const isSingleQuote = (mark: string): boolean => mark === "'" || mark === '’';

interface Pairing {
  pairs: [open: number, close: number][];
  unpaired: number[];
}

function pairMarks(texts: string[]): Pairing {
  const pairs: Pairing['pairs'] = [];
  const open: number[] = [];
  for (let at = 0; at < texts.length; at++) {
    if (!MARKS.has(texts[at])) continue;
    const last = open.findLastIndex((start) => CLOSERS.get(texts[start])?.includes(texts[at]));
    if (last < 0) open.push(at);
    else pairs.push([open.splice(last, 1)[0], at]);
  }
  return { pairs, unpaired: open };
}

const isEmpty = ([open, close]: [number, number]): boolean => close === open + 1;

export function checkPairedMarks({ source, target }: CheckedSentence): Fault[] {
  if (!source.some(({ text }) => MARKS.has(text)) && !target.some((text) => MARKS.has(text))) return [];
  const texts = source.map(({ text }) => text);
  const [given, found] = [pairMarks(texts), pairMarks(target)];
  // A quotation may run over several sentences.
  if (given.unpaired.some((at) => !isSingleQuote(texts[at]))) return [];
  const quotations = given.pairs.filter(([open]) => !isBracket(texts[open]));
  const mayBeApostrophe = quotations.length === 0 || given.unpaired.length > 0;
  const unpaired = found.unpaired.map((at) => target[at]).filter((mark) => !(mayBeApostrophe && isSingleQuote(mark)));
  const empty = found.pairs.filter(isEmpty).slice(given.pairs.filter(isEmpty).length);
  const lost = given.pairs.slice(found.pairs.length);
  let message: string;
  if (unpaired.length > 0) message = `unpaired: ${unpaired.join(' ')}`;
  else if (empty.length > 0) message = `nothing between ${empty[0].map((at) => target[at]).join(' and ')}`;
  else if (lost.length > 0) message = `marks lost: ${lost[0].map((at) => texts[at]).join(' ')}`;
  else return [];
  return [{ kind: 'placeholder', message, pins: [] }];
}

/**
 * Takes the marks out of a translation, and puts each pair of the source around the translation of its contents.
 * The new marks are copies, which the pins spell. `usualQuotes` are the two that the target language quotes with.
 */
export function replaceMarks(
  { source, target, words, copiedFrom, links }: CheckedSentence,
  usualQuotes: string,
): Pick<Candidate, 'words' | 'copiedFrom' | 'links'> & { pins: Pin[] } {
  const { pairs } = pairMarks(source.map(({ text }) => text));
  const marks = pairs.flat();
  const hasApostrophe = source.some(({ text }, at) => isSingleQuote(text) && !marks.includes(at));
  const rows = words
    .map((word, at) => ({
      word,
      copy: copiedFrom[at],
      sources: links.flatMap((link) => (link[1] === at ? link[0] : [])),
    }))
    .filter(
      ({ copy }, at) =>
        !marks.includes(copy) && (!MARKS.has(target[at]) || (hasApostrophe && isSingleQuote(target[at]))),
    );
  for (const row of rows) row.sources = row.sources.filter((at) => !marks.includes(at));
  const pins: Pin[] = [];
  // Inner pairs come first, and then count as contents.
  for (const [open, close] of pairs) {
    const isInside = ({ sources }: (typeof rows)[number]): boolean => sources.some((at) => open < at && at < close);
    const isEarlier = ({ sources }: (typeof rows)[number]): boolean => sources.some((at) => at < open);
    const first = rows.some(isInside) ? rows.findIndex(isInside) : rows.findLastIndex(isEarlier) + 1;
    const end = Math.max(first, rows.findLastIndex(isInside) + 1);
    rows.splice(end, 0, { word: UNKNOWN, copy: close, sources: [close] });
    rows.splice(first, 0, { word: UNKNOWN, copy: open, sources: [open] });
    if (!isBracket(source[open].text)) pins.push([open, usualQuotes[0]], [close, usualQuotes[1]]);
  }
  return {
    words: rows.map(({ word }) => word),
    copiedFrom: rows.map(({ copy }) => copy),
    links: rows.flatMap(({ sources }, at) => sources.map((position): Link => [position, at])),
    pins,
  };
}

/** The commonest pair of quotes in a vocabulary, which runs from the most frequent word down. */
export function commonestQuotes(words: string[]): string {
  const marks = words.filter((word) => MARKS.has(word) && !isBracket(word) && !isSingleQuote(word));
  if (marks.length === 0 || marks[0] === '"') return '""';
  const pairs = ['„“', '“”', '„”', '«»', '「」'].filter((pair) =>
    [...pair].every((mark) => marks.slice(0, 3).includes(mark)),
  );
  return pairs.find((pair) => pair.includes(marks[0])) ?? '""';
}
