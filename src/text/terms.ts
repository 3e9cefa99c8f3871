import { isShouted } from './casing/cues.js';
import type { Token, Tokenizer } from './tokenizer.js';
import { normalizeToken, wordOf } from './tokenizer.js';

/** A translation that the user insists on. Both sides are as written. */
export interface Term {
  source: string;
  target: string;
}

export interface TermMatch {
  term: Term;
  /** In tokens. */
  length: number;
}

/** No token has a tab in it. */
const SEPARATOR = '\t';

/** A word in capitals keeps them, since `US` is not `us`. */
const spellingOf = (token: string): string => (isShouted(token) ? normalizeToken(token) : wordOf(token));

/** Equal for two terms that match the same text. */
export const termKey = (tokens: string[]): string => tokens.map(spellingOf).join(SEPARATOR);

interface Entry {
  term: Term;
  /** Its words in capitals, by position. */
  capitals: [at: number, spelling: string][];
}

/** Finds terms in a line, whatever their spacing. Case matters only where the term has a word in capitals. */
export class TermIndex {
  /** By their words in lower case, strictest first. Every beginning is a key, so that a search knows when to stop. */
  private readonly entries = new Map<string, Entry[]>();

  constructor(terms: Term[], tokenizer: Tokenizer) {
    for (const term of terms) {
      const tokens = tokenizer.split(term.source);
      let key = '';
      for (const token of tokens) {
        key += (key && SEPARATOR) + wordOf(token);
        if (!this.entries.has(key)) this.entries.set(key, []);
      }
      const capitals = [...tokens.map(spellingOf).entries()].filter(([, spelling]) => isShouted(spelling));
      const entries = this.entries.get(key);
      entries?.push({ term, capitals });
      entries?.sort((a, b) => b.capitals.length - a.capitals.length);
    }
  }

  /** The terms by their first position. Of two that overlap, the longer is kept, or else the earlier. */
  find(tokens: Token[]): Map<number, TermMatch> {
    const kept = new Map<number, TermMatch>();
    if (this.entries.size === 0) return kept;
    const words = tokens.map(({ text }) => wordOf(text));
    const found: [start: number, match: TermMatch][] = [];
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1, key = words[start]; end <= words.length && this.entries.has(key); ) {
        const term = this.entries
          .get(key)
          ?.find(({ capitals }) => capitals.every(([at, word]) => spellingOf(tokens[start + at].text) === word))?.term;
        if (term !== undefined) found.push([start, { term, length: end - start }]);
        key += SEPARATOR + words[end++];
      }
    }
    const taken = new Uint8Array(words.length);
    for (const [start, match] of found.sort((a, b) => b[1].length - a[1].length)) {
      if (taken.subarray(start, start + match.length).includes(1)) continue;
      taken.fill(1, start, start + match.length);
      kept.set(start, match);
    }
    return kept;
  }
}
