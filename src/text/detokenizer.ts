/** Joins tokens into ordinarily spaced text: general rules, the language's, then the conventions of a corpus. */

import { languageRules } from './languages/rules.js';
import type { TagGap } from './message/markup.js';
import { isPunctuation } from './message/placeholders.js';
import { IS_UNSPACED, tokenizerFor, wordOf } from './tokenizer.js';

/** Whether a token touches its neighbours. A side that is left out follows the rules. */
export interface Joins {
  left?: boolean;
  right?: boolean;
  /** What stands on its left if it does not touch, in place of a plain space. */
  space?: string;
}

/** How a corpus spaces each mark of punctuation. */
export type Spacing = [mark: string, joins: Joins][];

const JOINS_LEFT = /^(?:[.,;:!?%)\]}…”»°،؛؟।]|\.{2,}|::)$/;
const JOINS_RIGHT = /^[([{“«„¿¡$£#]$/;
const JOINS_BOTH = /^[/\u3001-\u303f\uff01-\uff0f\uff1a-\uff1f]$/;
const CURRENCY = /^\p{Sc}$/u;

/** A word that no rule is about. */
const IS_PLAIN = /^[a-z\dà-öø-ÿ]+$/;
const isStraightQuote = (word: string): boolean => word === '"' || word === "'";
const isAmount = (word: string = ''): boolean => /^\d/.test(word);

/** `tags` go between the tokens, by the position of the one that follows, and leave the spacing as it would be. */
export type Detokenizer = (tokens: string[], overrides?: (Joins | undefined)[], tags?: Map<number, TagGap>) => string;

export function createDetokenizer(language: string, spacing: Spacing = []): Detokenizer {
  const rules = languageRules(language);
  const known = new Map<string, Joins>();
  for (const mark of rules.spacedMarks) known.set(mark, { left: false });
  if (rules.spacedMarks.length > 0) known.set('«', { right: false }).set('»', { left: false });
  for (const [mark, joins] of spacing) known.set(mark, { ...known.get(mark), ...joins });
  known.set('::', { left: known.get('::')?.left ?? known.get(':')?.left });
  for (const clitic of rules.clitics) known.set(clitic, { left: true });
  for (const elision of rules.elisions) known.set(`${elision}'`, { right: true });

  const joinsOf = (word: string): Joins => ({
    left: known.get(word)?.left ?? (JOINS_LEFT.test(word) || JOINS_BOTH.test(word)),
    right: known.get(word)?.right ?? (JOINS_RIGHT.test(word) || JOINS_BOTH.test(word)),
  });

  return (tokens: string[], overrides: (Joins | undefined)[] = [], tags?: Map<number, TagGap>): string => {
    const words = tokens.map(wordOf);
    const openQuotes = new Set<string>();
    let text = '';
    let joinsNext = true;
    const append = (index: number, space: string, token: string): void => {
      const gap = tags?.get(index);
      text += gap === undefined ? space + token : gap.closing + (gap.space ?? space) + gap.opening + token;
    };
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const space = overrides[index]?.space ?? ' ';
      if (IS_PLAIN.test(word)) {
        append(index, index === 0 || (overrides[index]?.left ?? joinsNext) ? '' : space, tokens[index]);
        joinsNext = overrides[index]?.right ?? false;
        continue;
      }
      let joins = joinsOf(word);
      if (isStraightQuote(word)) {
        // With no partner to come, it closes something or marks a possessive.
        const opens = !openQuotes.delete(word) && (index === 0 || words.includes(word, index + 1));
        if (opens) openQuotes.add(word);
        joins = { left: !opens, right: opens };
      }
      // The mark that opens an English quotation closes a German one.
      if (word === '„') openQuotes.add(word);
      else if ((word === '“' || word === '”') && openQuotes.delete('„')) joins = { left: true, right: false };
      // A sign that follows its amount, as in "20 $", has no hold on the next word.
      if (CURRENCY.test(word) && isAmount(words[index - 1]) && !isAmount(words[index + 1])) joins.right = false;
      const unspaced = index > 0 && IS_UNSPACED.test(word) && IS_UNSPACED.test(words[index - 1]);
      const touches = overrides[index]?.left ?? (joinsNext || joins.left || unspaced);
      append(index, touches || index === 0 ? '' : space, tokens[index]);
      joinsNext = overrides[index]?.right ?? joins.right ?? false;
    }
    append(tokens.length, '', '');
    return text;
  };
}

const MIN_EVIDENCE = 5;

/** Takes the majority habit on each side of each mark, counted where the neighbour is a word. */
export function learnSpacing(sentences: string[], language: string): Spacing {
  const tallies = new Map<string, Record<'left' | 'right', { seen: number; touching: number }>>();
  for (const sentence of sentences) {
    const tokens = tokenizerFor(language).tokenize(sentence);
    const marks = tokens.map((token) => isPunctuation(token.text));
    for (let index = 1; index < tokens.length; index++) {
      if (marks[index] === marks[index - 1]) continue;
      const mark = wordOf(tokens[marks[index] ? index : index - 1].text);
      if (isStraightQuote(mark)) continue;
      const tally = tallies.get(mark) ?? { left: { seen: 0, touching: 0 }, right: { seen: 0, touching: 0 } };
      tallies.set(mark, tally);
      const side = marks[index] ? tally.left : tally.right;
      side.seen++;
      if (tokens[index - 1].end === tokens[index].start) side.touching++;
    }
  }
  return Array.from(tallies, ([mark, tally]): Spacing[number] => {
    const joins: Joins = {};
    for (const side of ['left', 'right'] as const) {
      if (tally[side].seen >= MIN_EVIDENCE) joins[side] = 2 * tally[side].touching > tally[side].seen;
    }
    return [mark, joins];
  }).filter(([, joins]) => Object.keys(joins).length > 0);
}
