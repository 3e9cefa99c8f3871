import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { isPlaceholder } from '../message/placeholders.js';
import { isTerminator } from '../sentences.js';

/**
 * How a source token is written. A capital at the start of a sentence says nothing, so it is `NO_EVIDENCE`.
 * One in a `TITLE`, where nearly every word has one, says only that the text is a title.
 */
export const [NO_EVIDENCE, LOWER, CAPITAL, TITLE] = [0, 1, 2, 3];

/** The kinds of evidence. The last two hold for all words alike. */
export const CUE_KINDS = 8;
export const [ALWAYS, PREVIOUS, NEXT, SOURCE_CASE, SOURCE_WORD, HEADING, ANY_SOURCE_CASE, ANY_HEADING] =
  Array(CUE_KINDS).keys();

/** Cue `n` fires for `word[n]` when the evidence of kind `cue[n]` is `value[n]`. */
export interface CasingCues {
  word: ArrayLike<number>;
  cue: ArrayLike<number>;
  value: ArrayLike<number>;
  weight: ArrayLike<number>;
}

export interface CasingContext {
  word: number;
  previous: number;
  next: number;
  sourceWord: number;
  sourceCase: number;
  /** 1 if the sentence ends without punctuation. */
  isHeading: number;
}

/** Writes the pair of integers that identifies each cue. */
export function cueKeys(context: CasingContext, keys: Int32Array): void {
  for (let cue = 0; cue < CUE_KINDS; cue++)
    keys[2 * cue] = (cue < ANY_SOURCE_CASE ? context.word : UNKNOWN) * CUE_KINDS + cue;
  keys[2 * ALWAYS + 1] = 0;
  keys[2 * PREVIOUS + 1] = context.previous;
  keys[2 * NEXT + 1] = context.next;
  keys[2 * SOURCE_CASE + 1] = context.sourceCase;
  keys[2 * SOURCE_WORD + 1] = 3 * context.sourceWord + (context.sourceCase % TITLE);
  keys[2 * HEADING + 1] = context.isHeading;
  keys[2 * ANY_SOURCE_CASE + 1] = context.sourceCase;
  keys[2 * ANY_HEADING + 1] = context.isHeading;
}

export const hasCapital = (text: string): boolean => text !== text.toLowerCase();
export const hasLowerCase = (text: string): boolean => text !== text.toUpperCase();
export const isShouted = (text: string): boolean =>
  !/[a-z]/.test(text) && !hasLowerCase(text) && /\p{Lu}.*\p{Lu}/u.test(text);
/** Whether a capital after this token may be no more than the start of something. */
export const opensSentence = (token: string): boolean => isTerminator(token) || /^["«“„¿¡([:–—-]$/.test(token);
export const endsInWord = (token: string): boolean => /[\p{L}\p{N}]$/u.test(token);

/** A sentence is in Title Case if these add up to more than 0 over its tokens after the first. */
export function titleWeight(token: string): number {
  if (/^\p{Lu}\p{Ll}/u.test(token)) return 1;
  // A title has no full stop, so the capitals before one mark names.
  if (token === '.') return -100;
  // Short words stay in lower case there.
  return /^\p{Ll}{4}/u.test(token) && !isPlaceholder(token) ? -2 : 0;
}

export const isTitle = (tokens: string[]): boolean =>
  tokens.reduce((sum, token, at) => sum + (at > 0 ? titleWeight(token) : 0), 0) > 0;
