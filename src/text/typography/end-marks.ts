/** The marks that end a sentence. A sentence that has one gets a translation that has one. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { isVerbatim } from '../message/placeholders.js';
import type { TargetWord } from '../target-words.js';
import { MARKS } from './pairing.js';

/** Each kind, as the world's scripts write it. */
const KINDS = [
  ['.', '。', '．', '।', '۔', '։', '።'],
  ['?', '？', '؟'],
  ['!', '！'],
  ['...', '…'],
];
const CLOSER = /^["'’”“»«)）\]」』]$/;

export const endMarkKind = (token: string = ''): string[] | undefined => KINDS.find((marks) => marks.includes(token));

/** Whether the tokens end in such a mark, perhaps inside quotes or brackets, or as part of a short form. */
export function hasEndMark(tokens: { text: string }[]): boolean {
  const last = tokens.findLast(({ text }) => !CLOSER.test(text))?.text ?? '';
  return endMarkKind(last.at(-1)) !== undefined || last === ';';
}

/** Ends `words` as their `source` ends, in place: with their own mark if it has strayed, or else the commonest of its kind. */
export function restoreEndMark(
  words: TargetWord[],
  source: { text: string; position: number }[],
  target: Vocabulary,
): void {
  const { text, position } = source[source.length - 1];
  const kind = endMarkKind(text);
  if (kind === undefined || hasEndMark(words)) return;
  if (/^[,:、，]$/.test(words.at(-1)?.text ?? '')) words.pop();
  const stray = words.findIndex((word) => word.sources.includes(position) && endMarkKind(word.text));
  if (stray >= 0) {
    const tail = words.splice(stray + 1);
    // A language that ends in its verb has the mark bound to that, and the words left over belong before it. They can
    // go to the front only in a script without capitals, and if no placeholder, number or bracket changes places.
    const goesFirst =
      /^\p{Lo}/u.test(words[stray - 1]?.text ?? '') && !tail.some(({ text }) => isVerbatim(text) || MARKS.has(text));
    words.splice(goesFirst ? 0 : stray, 0, ...tail);
    return;
  }
  // Words are numbered from the most frequent down.
  const [usual = text] = kind.filter((mark) => target.id(mark) !== UNKNOWN).sort((a, b) => target.id(a) - target.id(b));
  words.push({ text: usual, sources: [position], joins: {}, origin: 'model' });
}
