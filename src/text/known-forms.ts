/** Finds a known word to stand in for an unknown one. Its indexes are built only once one is asked for. */

import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../platform/collections/vocabulary.js';
import { stripAccents } from './accents.js';

const LIGATURES: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss' };
const unaccented = (word: string): string => stripAccents(word).replace(/[œæß]/g, (letter) => LIGATURES[letter]);

const KEY_LETTERS = 3;
const BUCKETS = 1 << 15;
const MIN_STEM = 4;
const MAX_ENDING = 5;
/** One ending may replace another if this share of the known words with the other are known with it too. */
const MIN_ALTERNATION = 0.2;
/** The share is taken over this many words, sought among the commonest. */
const SAMPLE_STEMS = 40;
const SAMPLE_WORDS = 20_000;
/** Added to the size of the sample, so that a word or two prove nothing. */
const DOUBT = 10;

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

export class KnownForms {
  /** Words that begin alike, accents aside, as linked lists with the commonest first. */
  private index: { first: Int32Array; next: Int32Array } | undefined;
  private readonly letters = new Map<number, string>();
  private readonly stems = new Map<string, string[]>();

  private readonly size: number;

  /** The vocabulary has its commonest words first. Any that are added later do not count. */
  constructor(private readonly vocabulary: Vocabulary) {
    this.size = vocabulary.size;
  }

  /** The commonest word that differs only in its accents, or `UNKNOWN`. */
  withOtherAccents(word: string): number {
    const bare = unaccented(word);
    return this.beginningLike(word).find((id) => this.spells(this.vocabulary.word(id), bare)) ?? UNKNOWN;
  }

  /** The closest word that differs only in its ending, in a way that other words do too, or `UNKNOWN`. */
  withOtherEnding(word: string): number {
    let best = UNKNOWN;
    let bestScore = 0;
    for (const id of this.beginningLike(word)) {
      const known = this.vocabulary.word(id);
      const stem = sharedLength(word, known);
      if (known === word || stem < MIN_STEM || Math.max(word.length, known.length) - stem > Math.min(stem, MAX_ENDING))
        continue;
      const share = this.alternation(word.slice(stem), known.slice(stem));
      const score = share / (word.length + known.length - 2 * stem);
      if (share < MIN_ALTERNATION || score <= bestScore) continue;
      // Passed through one array with the score, the id would become a float, and the whole search be compiled again.
      best = id;
      bestScore = score;
    }
    return best;
  }

  private alternation(ending: string, other: string): number {
    const stems = this.stemsBefore(ending);
    return (
      stems.filter((stem) => (this.vocabulary.id(stem + other) || this.size) < this.size).length /
      (stems.length + DOUBT)
    );
  }

  private stemsBefore(ending: string): string[] {
    let stems = this.stems.get(ending);
    if (stems !== undefined) return stems;
    stems = [];
    const { words } = this.vocabulary;
    const last = ending.charCodeAt(ending.length - 1);
    for (let at = 0; at < Math.min(this.size - FIRST_WORD, SAMPLE_WORDS) && stems.length < SAMPLE_STEMS; at++) {
      const word = words[at];
      if (word.length < MIN_STEM + ending.length) continue;
      if (ending === '' || (word.charCodeAt(word.length - 1) === last && word.endsWith(ending))) {
        stems.push(word.slice(0, word.length - ending.length));
      }
    }
    if (this.stems.size >= SAMPLE_WORDS) this.stems.clear();
    this.stems.set(ending, stems);
    return stems;
  }

  private bareLetter(word: string, at: number): string {
    const code = word.charCodeAt(at);
    if (code < 0x80) return word[at];
    if (!this.letters.has(code)) this.letters.set(code, unaccented(word[at]));
    return this.letters.get(code) as string;
  }

  /** Whether `word` is `bare` with accents. Most words fail on an early letter, and no string is made for them. */
  private spells(word: string, bare: string): boolean {
    let matched = 0;
    for (let at = 0; at < word.length; at++) {
      const letter = this.bareLetter(word, at);
      if (!bare.startsWith(letter, matched)) return false;
      matched += letter.length;
    }
    return matched === bare.length;
  }

  private bucketOf(word: string): number {
    let bucket = 0;
    for (let at = 0, count = 0; at < word.length && count < KEY_LETTERS; at++) {
      const letter = this.bareLetter(word, at);
      for (let part = 0; part < letter.length && count < KEY_LETTERS; part++, count++) {
        bucket = (31 * bucket + letter.charCodeAt(part)) % BUCKETS;
      }
    }
    return bucket;
  }

  private beginningLike(word: string): number[] {
    if (this.index === undefined) {
      const {
        size,
        vocabulary: { words },
      } = this;
      this.index = { first: new Int32Array(BUCKETS), next: new Int32Array(size) };
      for (let id = size - 1; id >= FIRST_WORD; id--) {
        const bucket = this.bucketOf(words[id - FIRST_WORD]);
        this.index.next[id] = this.index.first[bucket];
        this.index.first[bucket] = id;
      }
    }
    const ids: number[] = [];
    for (let id = this.index.first[this.bucketOf(word)]; id !== UNKNOWN; id = this.index.next[id]) ids.push(id);
    return ids;
  }
}
