import { stripAccents } from './accents.js';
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

/** A node of a trie over words in lower case. */
interface Branch {
  next?: Map<string, Branch>;
  /** The terms that end here, strictest first. */
  entries: Entry[];
}

/** Finds terms in a line, whatever their spacing. Case matters only where the term has a word in capitals. */
export class TermIndex {
  private readonly root: Branch = { entries: [] };

  constructor(terms: Term[], tokenizer: Tokenizer) {
    for (const term of terms) {
      const tokens = tokenizer.split(term.source);
      let branch = this.root;
      for (const word of tokens.map(wordOf)) {
        branch.next ??= new Map();
        const next = branch.next.get(word) ?? { entries: [] };
        branch.next.set(word, next);
        branch = next;
      }
      const capitals = [...tokens.map(spellingOf).entries()].filter(([, spelling]) => isShouted(spelling));
      branch.entries.push({ term, capitals });
      branch.entries.sort((a, b) => b.capitals.length - a.capitals.length);
    }
  }

  /** The terms of a segment, none of which runs across one of its breaks. */
  findIn({ tokens, breaks }: { tokens: Token[]; breaks: number[] }): Map<number, TermMatch> {
    if (breaks.length === 1) return this.find(tokens);
    const found = new Map<number, TermMatch>();
    for (const [at, end] of breaks.entries()) {
      const start = breaks[at - 1] ?? 0;
      for (const [position, match] of this.find(tokens.slice(start, end))) found.set(start + position, match);
    }
    return found;
  }

  /** The terms by their first position. Of two that overlap, the longer is kept, or else the earlier. */
  find(tokens: Token[]): Map<number, TermMatch> {
    const kept = new Map<number, TermMatch>();
    if (!this.root.next) return kept;
    const words = tokens.map(({ text }) => wordOf(text));
    const found: [start: number, match: TermMatch][] = [];
    for (let start = 0; start < words.length; start++) {
      let branch = this.root.next.get(words[start]);
      for (let end = start + 1; branch; branch = branch.next?.get(words[end++])) {
        const term = branch.entries.find(({ capitals }) =>
          capitals.every(([at, word]) => spellingOf(tokens[start + at].text) === word),
        )?.term;
        if (term !== undefined) found.push([start, { term, length: end - start }]);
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

/** Where a term's translation starts among `tokens`, or -1. It may gain capitals, as at the start of a sentence, but not lose them. */
export function findTranslation(
  term: Term,
  tokens: string[],
  tokenizer: Tokenizer,
  isFree: (position: number) => boolean = () => true,
): number {
  const wanted = tokenizer.split(term.target).map(normalizeToken);
  const fits = (word: string, token: string | undefined): boolean =>
    token !== undefined && (word === normalizeToken(token) || word === wordOf(token));
  return tokens.findIndex((_, start) => isFree(start) && wanted.every((word, at) => fits(word, tokens[start + at])));
}

/** The most letters that an ending replaces, and the most that it has. */
const [MAX_REPLACED, MAX_ENDING] = [2, 3];
const MIN_STEM = 4;

/** Whether `word` may be `base` with another ending or vowel mark. Both are in lower case. */
export function isFormOf(word: string, base: string): boolean {
  if (word === base) return true;
  const [own, plain] = [stripAccents(word), stripAccents(base)];
  const stem = plain.slice(0, Math.max(MIN_STEM, plain.length - MAX_REPLACED));
  return /^\p{L}{3,}$/u.test(plain) && own.startsWith(stem) && own.length <= plain.length + MAX_ENDING;
}

/** Like `findTranslation`, but the term may be inflected, or part of a compound. */
export function findInflected(term: Term, tokens: string[], tokenizer: Tokenizer): number {
  const wanted = tokenizer.split(term.target);
  const fits = (word: string, token: string = ''): boolean => {
    if (isShouted(word)) return token.includes(word);
    const [base, own] = [wordOf(word), wordOf(token)];
    return isFormOf(own, base) || (base.length >= MIN_STEM && own.includes(base));
  };
  return tokens.findIndex((_, start) => wanted.every((word, at) => fits(word, tokens[start + at])));
}
