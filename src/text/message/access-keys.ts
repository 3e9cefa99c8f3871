/** The letter of a label that chooses it from the keyboard: `_File`, `Save &As`, `~Open`, `ファイル(_F)`. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { hasCapital } from '../casing/cues.js';
import type { Token, Tokenizer } from '../tokenizer.js';
import { IS_UNSPACED, UNSPACED, wordOf } from '../tokenizer.js';
import { isPlaceholder } from './placeholders.js';
export interface AccessKey {
  marker: string;
  letter: string;
  /** Written after the label, in brackets. */
  isAppended: boolean;
}

export interface Label {
  /** Without the key. */
  text: string;
  key?: AccessKey;
}

/** Decides what the shape of a word leaves open, as between `mod_ify` and `user_id`. */
export type KeyJudge = (before: string, marker: string, after: string) => boolean;

const MAX_LABEL_LENGTH = 300;
/** A longer label opens with a capital, and seldom has a placeholder. */
const MAX_PLAIN_LABEL_WORDS = 4;
const APPENDED = /\s?[(（]([_&~])([\p{L}\p{N}])[)）]/gu;
/** A whole word with one marker in it. */
const MARKED =
  /(?<![\p{L}\p{M}\p{N}_&~])([\p{L}\p{M}\p{N}]*)([_&~])([\p{L}\p{N}][\p{L}\p{M}\p{N}]*)(?![\p{L}\p{M}\p{N}_&~])/gu;
/** What ends a label and stays behind an appended key. */
const TAIL = /(?:[\s:：…]|\.\.\.|<\/\w+>)*$/;
const ENDS_SENTENCE = /(?<!\.)[.!?]\s*$/;

/** Whether the word is part of a path, a variable or the like, and not just an identifier by its underscore. */
function isInSyntax(tokens: Token[], marked: string, at: number): boolean {
  const token = tokens.find(({ end }) => end > at);
  return token !== undefined && token.text !== marked && isPlaceholder(token.text);
}

/** Whether a text has the shape of a label, and not that of a sentence, in which `_start` names a function. */
function looksLikeLabel(text: string): boolean {
  if (ENDS_SENTENCE.test(text)) return false;
  return text.split(' ').length <= MAX_PLAIN_LABEL_WORDS || (/^\P{Ll}/u.test(text) && !/%\w|\{/.test(text));
}

function isKey([, before, marker, after]: RegExpMatchArray, text: string, judge: KeyJudge): boolean {
  if (before === '') {
    // "~5" is about five.
    if (marker === '~') return /^\p{Lu}./u.test(after);
    return marker === '&' ? /^\p{L}/u.test(after) : hasCapital(after) || looksLikeLabel(text);
  }
  // `R&D`, `South_Pole` and `x86_64` are not cut in the middle of a word.
  const isOneWord = /^\p{Ll}/u.test(after) || (marker === '_' && /^\p{Lu}+$/u.test(before + after));
  return isOneWord && judge(before, marker, after);
}

/** A label has one key at most. A text with several markers has identifiers or emphasis instead. */
export function liftAccessKey(text: string, tokenizer: Tokenizer, judge: KeyJudge): Label {
  if (text.length > MAX_LABEL_LENGTH || !/[_&~]/.test(text)) return { text };
  const [appended, ...others] = text.matchAll(APPENDED);
  if (appended !== undefined && others.length === 0 && appended.index > 0) {
    return { text: text.replace(APPENDED, ''), key: { marker: appended[1], letter: appended[2], isAppended: true } };
  }
  const tokens = tokenizer.tokenize(text);
  const keys = [...text.matchAll(MARKED)].filter((found) => {
    const at = found.index + found[1].length;
    const isEmphasis = found[2] === '_' && /[^\s_]_(?![\p{L}\p{N}])/u.test(text.slice(at));
    return !isEmphasis && !isInSyntax(tokens, found[0], at) && isKey(found, text, judge);
  });
  if (keys.length !== 1) return { text };
  const [[, before, marker, [letter]]] = keys;
  const at = keys[0].index + before.length;
  return { text: text.slice(0, at) + text.slice(at + 1), key: { marker, letter, isAppended: false } };
}

/** In a corpus the translation tells: an identifier is in both texts, and a label is not. */
export function liftAccessKeys(source: string, target: string, tokenizers: [Tokenizer, Tokenizer]): [Label, Label] {
  const unlessIn =
    (other: string): KeyJudge =>
    (...parts) =>
      !other.includes(parts.join(''));
  return [
    liftAccessKey(source, tokenizers[0], unlessIn(target)),
    liftAccessKey(target, tokenizers[1], unlessIn(source)),
  ];
}

/** For a text alone, the known words tell: `C_lose` is "close", and `file_name` is "file" and "name". */
export function judgeByWords(vocabulary: Vocabulary): KeyJudge {
  const isKnown = (word: string): boolean => vocabulary.id(wordOf(word)) !== UNKNOWN;
  return (before, _, after) => {
    const isWord = (part: string): boolean => part.length > 2 && isKnown(part);
    const isTwoWords = isWord(before) && isWord(after);
    const isCapitalized = /^\p{Lu}\p{Ll}+$/u.test(before + after);
    return isKnown(before + after) ? isCapitalized || !isTwoWords : isCapitalized && !isWord(before);
  };
}

/** Where the marker goes: before a word that starts with the source's letter, or else before the first. -1 if there is none. */
function placeFor(text: string, letter: string, tokenizer: Tokenizer): number {
  const words = tokenizer.tokenize(text).filter((token) => !isPlaceholder(token.text) && !IS_UNSPACED.test(token.text));
  const places = words.flatMap(({ text: word, start }) =>
    // A letter with an accent takes more than one key press.
    Array.from(word.matchAll(/[\p{L}\p{N}](?!\p{M})/gu), ({ 0: own, index }) => ({
      at: start + index,
      cost:
        2 * +(index > 0) +
        +(own.toLowerCase() !== letter.toLowerCase()) +
        4 * +(own.normalize('NFD') !== own || (/[ßæœøłđı\p{N}]/iu.test(own) && own !== letter)),
    })),
  );
  return places.reduce((best, place) => (place.cost < best.cost ? place : best), { at: -1, cost: Infinity }).at;
}

/** Gives a translation exactly one key. `appends` if its language writes them in brackets. */
export function placeAccessKey(
  text: string,
  { marker, letter }: AccessKey,
  tokenizer: Tokenizer,
  appends: boolean,
): string {
  const isTypable = !new RegExp(UNSPACED, 'u').test(text);
  const at = appends || !isTypable ? -1 : placeFor(text, letter, tokenizer);
  if (at >= 0) return text.slice(0, at) + marker + text.slice(at);
  const end = text.slice(-MAX_LABEL_LENGTH).search(TAIL) + Math.max(0, text.length - MAX_LABEL_LENGTH);
  return `${text.slice(0, end)}(${marker}${letter.toUpperCase()})${text.slice(end)}`;
}

/** Takes out every key that `source` does not account for. */
export function withoutAccessKeys(text: string, source: string, judge: KeyJudge): string {
  if (!/[_&]/.test(text)) return text;
  return text
    .replace(/\s?[(（]\s?[_&]\s?\w\s?[)）]/g, (key) => (source.includes(key.trim()) ? key : ''))
    .replace(MARKED, (word, before, marker, after) =>
      marker === '_' && !source.includes(word) && (before === '' || judge(before, marker, after))
        ? before + after
        : word,
    );
}
