import { stripAccents } from './accents.js';
import { isShouted } from './casing/cues.js';
import { otherForms } from './languages/endings.js';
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
  /** Set if the source has another form of it, or it was only learned. A draft that has any form of its translation will do. */
  isFlexible?: boolean;
}

/** No token has a tab in it. */
const SEPARATOR = '\t';

/** A word in capitals keeps them, since `US` is not `us`. */
const spellingOf = (token: string): string => (isShouted(token) ? normalizeToken(token) : wordOf(token));

/** Equal for two terms that match the same text. */
export const termKey = (tokens: string[]): string => tokens.map(spellingOf).join(SEPARATOR);

interface Entry {
  term: Term;
  isFlexible: boolean;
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

  /** With the source `language`, terms are found in other forms too. */
  constructor(
    terms: Term[],
    private readonly tokenizer: Tokenizer,
    private readonly language?: string,
  ) {
    for (const term of terms) this.add(term);
  }

  /** A flexible term gives way to any other that matches the same text. */
  add(term: Term, isFlexible = false): void {
    const tokens = this.tokenizer.split(term.source);
    const capitals = [...tokens.map(spellingOf).entries()].filter(([, spelling]) => isShouted(spelling));
    for (const [at, branch] of this.branchesOf(tokens).entries()) {
      branch.entries.push({ term, capitals, isFlexible: isFlexible || at > 0 });
      branch.entries.sort((a, b) => +a.isFlexible - +b.isFlexible || b.capitals.length - a.capitals.length);
    }
  }

  remove(term: Term): void {
    for (const branch of this.branchesOf(this.tokenizer.split(term.source)))
      branch.entries = branch.entries.filter((entry) => entry.term !== term);
  }

  /** Where the words end, and then where they end with any one of them in another form. */
  private branchesOf(tokens: string[]): Branch[] {
    const [words, language] = [tokens.map(wordOf), this.language];
    const inflected = words.flatMap((word, at) =>
      language && !isShouted(tokens[at]) ? otherForms(word, language).map((form) => words.with(at, form)) : [],
    );
    return [words, ...inflected].map((path) => {
      let branch = this.root;
      for (const word of path) {
        branch.next ??= new Map();
        const next = branch.next.get(word) ?? { entries: [] };
        branch.next.set(word, next);
        branch = next;
      }
      return branch;
    });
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
        const entry = branch.entries.find(({ capitals }) =>
          capitals.every(([at, word]) => spellingOf(tokens[start + at].text) === word),
        );
        if (entry)
          found.push([start, { term: entry.term, length: end - start, ...(entry.isFlexible && { isFlexible: true }) }]);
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

/** Where a term's translation starts among `tokens`, or -1. It may be inflected, or part of a compound. */
export function findInflected(term: Term, tokens: string[], tokenizer: Tokenizer): number {
  const wanted = tokenizer.split(term.target);
  const fits = (word: string, token: string = ''): boolean => {
    if (isShouted(word)) return token.includes(word);
    const [base, own] = [wordOf(word), wordOf(token)];
    return isFormOf(own, base) || (base.length >= MIN_STEM && own.includes(base));
  };
  return tokens.findIndex((_, start) => wanted.every((word, at) => fits(word, tokens[start + at])));
}

export const firmTerms = (terms: Map<number, TermMatch>): Map<number, TermMatch> =>
  new Map([...terms].filter(([, { isFlexible }]) => !isFlexible));
