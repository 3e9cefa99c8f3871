/** Compounds as parts in a vocabulary: `Dateioperation` as `datei⁀ operation`, and `PDF-Datei` as `pdf -⁀ datei`. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { wordOf } from '../tokenizer.js';
import { joinByVocabulary } from './unspaced.js';

/** Ends a part that the next word is joined to. The tokenizer never leaves it in a word. */
export const JOINS = '\u2040';
export const JOINING_HYPHEN: string = `-${JOINS}`;
export const [MIN_MODIFIER, MIN_HEAD, MAX_PARTS] = [3, 4, 4];
/** The most letters that may stand between two parts, as the s in `Arbeitsfläche`. */
export const MAX_FILLER = 2;

export const IS_COMPOUNDABLE = /^[\p{L}\p{M}\d]{1,60}(?:-[\p{L}\p{M}\d]{1,60}){0,3}$/u;

export const isModifier = (word: string): boolean => word.length > 1 && word.endsWith(JOINS);
export const withoutMark = (word: string): string => (isModifier(word) ? word.slice(0, -1) : word);

/** Puts the hyphen between the parts of each hyphenated piece. */
export function splitHyphenated(token: string, split: (piece: string) => string[]): string[] {
  return token.split('-').flatMap((piece, at) => [...(at > 0 ? [JOINING_HYPHEN] : []), ...split(piece)]);
}

/** The commonest known parts that spell `text`. */
function knownParts(text: string, vocabulary: Vocabulary, room: number): { parts: string[]; cost: number } {
  const whole = vocabulary.id(wordOf(text));
  let best = { parts: [text], cost: whole === UNKNOWN ? Infinity : Math.log(whole) };
  for (let cut = MIN_MODIFIER; whole === UNKNOWN && room > 1 && cut <= text.length - MIN_HEAD; cut++) {
    const modifier = vocabulary.id(wordOf(text.slice(0, cut)) + JOINS);
    if (modifier === UNKNOWN) continue;
    const rest = knownParts(text.slice(cut), vocabulary, room - 1);
    const cost = Math.log(modifier) + rest.cost;
    if (cost < best.cost) best = { parts: [text.slice(0, cut) + JOINS, ...rest.parts], cost };
  }
  return best;
}

/** Splits an unknown compound into known parts. Any other token is returned whole. */
export function splitCompound(token: string, vocabulary: Vocabulary): string[] {
  if (vocabulary.id(wordOf(token)) !== UNKNOWN || !IS_COMPOUNDABLE.test(token) || !/\p{L}/u.test(token)) return [token];
  const split = (piece: string): string[] => knownParts(piece, vocabulary, MAX_PARTS).parts;
  return vocabulary.id(JOINING_HYPHEN) === UNKNOWN ? split(token) : splitHyphenated(token, split);
}

/** A known translation, cut as the model would have built it. */
export const toModelTokens = (tokens: string[], vocabulary: Vocabulary): string[] =>
  joinByVocabulary(tokens, vocabulary).flatMap((token) => splitCompound(token, vocabulary));
