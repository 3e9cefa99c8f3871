/**
 * Stemming by truncation, for any language: words that begin alike share their statistics, and frequent words are kept
 * whole. It is the crudest form of the morphology that Brown et al. 1990 plan.
 */

import { hashPair } from '../../platform/collections/pair-index.js';
import { sharedInt32 } from '../../platform/collections/shared.js';
import { FIRST_WORD, UNKNOWN, Vocabulary } from '../../platform/collections/vocabulary.js';
import { stripAccents } from '../../text/accents.js';
import { mapWords, type Sentences } from '../../text/packed-text.js';
import { withoutMark } from '../../text/word-parts/compounds.js';

const STEM_LETTERS = 5;
const MIN_WHOLE_COUNT = 100;
/** Ends a stem, so that it can't be taken for a whole word. */
const CUT = '…';

const bareLetters = (word: string): string => stripAccents(word).normalize('NFC');

/** The start of a word, accents aside. */
export const firstLetters = (word: string, count: number): string => [...bareLetters(word)].slice(0, count).join('');

/** A token without its word-part mark. Aligners of formats 1 and 2 take the mark for a letter, so keep it. */
const spellingOf = (token: string, knowsParts: boolean): string => (knowsParts ? withoutMark(token) : token);

export function stemOf(token: string, letters: number = STEM_LETTERS, knowsParts = true): string {
  const word = spellingOf(token, knowsParts);
  return /\p{N}/u.test(word) ? word : firstLetters(word, letters) + CUT;
}

/** The stems and whole words that the alignment model knows in place of words with these `counts`. */
export function learnStems(counts: Int32Array, words: Vocabulary): Vocabulary {
  const ranked = [...counts.keys()]
    .filter((id) => id >= FIRST_WORD && counts[id] > 0)
    .sort((a, b) => counts[b] - counts[a]);
  const stems = new Vocabulary();
  for (const id of ranked) {
    const word = words.word(id);
    // The commonest word of a stem stays with it: the rare forms have the most to learn from that one.
    const isKnown = stems.id(stemOf(word)) !== UNKNOWN;
    stems.add(isKnown && counts[id] >= MIN_WHOLE_COUNT ? word : stemOf(word));
  }
  return stems;
}

export const stemIn = (stems: Vocabulary, word: string, knowsParts: boolean): number =>
  stems.id(word) || stems.id(stemOf(word, STEM_LETTERS, knowsParts));

/** The stem of each word, by id. */
export function stemIds(words: Vocabulary, stems: Vocabulary, knowsParts = true): Int32Array {
  const ids = sharedInt32(words.size);
  for (let id = FIRST_WORD; id < words.size; id++) ids[id] = stemIn(stems, words.word(id), knowsParts);
  return ids;
}

export const toStems = (text: Sentences, words: Vocabulary, stems: Vocabulary, knowsParts = true): Sentences =>
  mapWords(text, stemIds(words, stems, knowsParts));

/** Words that begin with this many equal letters are spelled alike. */
export const KEY_LETTERS = 4;
/** The shortest word that has a spelling key. Shorter ones are alike by accident too often. */
const MIN_KEY_LETTERS = 3;

/** A number that words spelled alike share, in any language; 0 for one too short to tell. */
export function spellingKey(token: string, knowsParts: boolean): number {
  const word = bareLetters(spellingOf(token, knowsParts).replace(/(?<=.)…$/, ''));
  const isLetters = /^\p{L}/u.test(word);
  if (isLetters && word.length < MIN_KEY_LETTERS) return 0;
  const letters = isLetters ? word.slice(0, KEY_LETTERS) : word.replace(/(?<=\d)\D(?=\d)/g, '');
  let key = 0;
  for (let at = 0; at < letters.length; at++) key = hashPair(key, letters.charCodeAt(at)) | 1;
  return key;
}

export function spellingKeys(words: Vocabulary, knowsParts = true): Int32Array {
  const keys = sharedInt32(words.size);
  for (let id = FIRST_WORD; id < keys.length; id++) keys[id] = spellingKey(words.word(id), knowsParts);
  return keys;
}
