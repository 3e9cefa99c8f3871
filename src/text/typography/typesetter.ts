/** Sets a drafted sentence as the corpus's translators would. Code and a glossary's terms stay as they are. */

import { isPlaceholder } from '../message/placeholders.js';
import type { TargetWord } from '../target-words.js';
import { type Token, wordOf } from '../tokenizer.js';
import {
  decimalMarkAt,
  endsUnspaced,
  FULL_WIDTH,
  INNER_APOSTROPHE,
  isEllipsis,
  isQuoteMark,
  isQuotePair,
  kindAtBoundary,
  quotationsIn,
} from './marks.js';
import type { Typography } from './typography.js';

const CLOSING_BRACKET: Record<string, string | undefined> = { '(': ')', '（': '）' };

function setQuotes(words: TargetWord[], source: Token[], { quotes, spaces }: Typography): void {
  const marks = words.filter(({ text, origin }) => origin !== 'term' && isQuoteMark(text));
  const quotations = quotationsIn(source);
  if (marks.length !== 2 * quotations.length) return;
  for (const [at, original] of quotations.entries()) {
    const [opening, closing] = marks.slice(2 * at);
    // An empty pair is the empty string of code.
    if (words[words.indexOf(opening) + 1] === closing) continue;
    const drafted = opening.text + closing.text;
    // The vocabulary has one spelling for all single quotes, so those are no choice of the engine's.
    const isChosen = isQuotePair(drafted) && drafted !== original && drafted !== "''";
    const pair = isChosen ? drafted : (quotes[original] ?? (isQuotePair(drafted) ? drafted : original));
    [opening.text, closing.text] = pair;
    // What is quoted no longer holds on to the marks, as it did in the source.
    const [first, last] = [words[words.indexOf(opening) + 1], words[words.indexOf(closing) - 1]];
    first.joins = { ...first.joins, left: undefined };
    last.joins = { ...last.joins, right: undefined };
    // Guillemets are spaced by the language. Other marks open in one language and close in another.
    if (pair === '«»') [opening.joins, closing.joins] = [{}, {}];
    else if (!/[「『]/.test(pair)) {
      opening.joins = { left: opening.joins?.left, right: !(`${pair[0]} ` in spaces) };
      closing.joins = { left: !(` ${pair[1]}` in spaces), right: closing.joins?.right ?? false };
      const [before, after] = [words[words.indexOf(opening) - 1], words[words.indexOf(closing) + 1]];
      if (before && /[\p{L}\p{N},:]$/u.test(before.text) && !endsUnspaced(before.text)) opening.joins.left ??= false;
      if (after && !/^[\p{L}\p{N}]/u.test(after.text)) closing.joins.right = undefined;
    }
  }
}

function setMarks(words: TargetWord[], source: Token[], { marks }: Typography): void {
  const ellipsis = source.find(({ text }) => isEllipsis(text))?.text;
  const brackets: TargetWord[] = [];
  for (const [at, word] of words.entries()) {
    if (isEllipsis(word.text)) {
      const usual: string | undefined = marks[ellipsis ?? word.text];
      // One that ends a label is spaced as the corpus does, not as the source does.
      if (usual !== undefined && at === words.length - 1) word.joins = {};
      word.text = usual ?? word.text;
    } else if (Object.hasOwn(FULL_WIDTH, word.text) && endsUnspaced(words[at - 1]?.text))
      word.text = marks[word.text] ?? word.text;
    else if (word.origin === 'model' && !isPlaceholder(word.text))
      word.text = word.text.replace(INNER_APOSTROPHE, marks["'"] ?? "'");
    if (Object.hasOwn(CLOSING_BRACKET, word.text)) brackets.push(word);
    else if (/^[)）]$/.test(word.text)) word.text = CLOSING_BRACKET[brackets.pop()?.text ?? ''] ?? word.text;
  }
}

function setDecimals(words: TargetWord[], source: Token[], { decimals }: Typography): void {
  if (decimals === undefined) return;
  for (const [at, { text }] of source.entries()) {
    if (decimalMarkAt(source, at) !== decimals.from || decimals.keptAfter.includes(wordOf(source[at - 1]?.text ?? '')))
      continue;
    const copy = words.find((word) => word.text === text);
    if (copy !== undefined) copy.text = text.replace(decimals.from, decimals.to);
  }
}

function setSpaces(words: TargetWord[], { spaces, unspacedBeside }: Typography): void {
  for (let at = 1; at < words.length; at++) {
    const [before, word] = [words[at - 1], words[at]];
    const space = spaces[` ${word.text}`] ?? spaces[`${before.text} `];
    if (space !== undefined) word.joins = { ...word.joins, space };
    if (unspacedBeside.includes(kindAtBoundary(before.text, word.text) ?? ''))
      word.joins = { ...word.joins, left: true };
  }
}

/** Rewrites, in place, the `words` that translate `source`. */
export function typeset(words: TargetWord[], source: Token[], typography: Typography): void {
  const free = words.filter(({ origin }) => origin !== 'term');
  setQuotes(words, source, typography);
  setMarks(free, source, typography);
  setDecimals(free, source, typography);
  setSpaces(words, typography);
}
