/** Mends a translation whose quotes or brackets are not paired as the source's are. */

import type { CheckedPair, Pin } from '../../../checks/check.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { Candidate } from '../../../statistical/decoder/sentence-decoder.js';
import type { Link } from '../../../text/link.js';
import { isBracket, isSingleQuote, MARKS, pairMarks } from '../../../text/typography/pairing.js';

/**
 * Takes the marks out of a translation, and puts each pair of the source around the translation of its contents.
 * The new marks are copies, which the pins spell. `usualQuotes` are the two that the target language quotes with.
 */
export function replaceMarks(
  { source, target, words, copiedFrom, links }: Pick<CheckedPair, 'source' | 'target'> & Candidate,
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
