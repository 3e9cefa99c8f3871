/** The entries of a memory that are most like a text, for a person to see. `NearMatches` does the search. */

import { Vocabulary } from '../platform/collections/vocabulary.js';
import { tokenizerFor, UNSPACED } from '../text/tokenizer.js';
import { NearMatches } from './near-matches.js';
import type { MemoryTables } from './packed.js';
import { entryAt } from './packed.js';
import { similarityOf } from './similarity.js';

export interface FuzzyMatch {
  source: string;
  target: string;
  /** From 0 to 1. */
  similarity: number;
}

const WORD = new RegExp(`${UNSPACED}|(?:(?!${UNSPACED})[\\p{L}\\p{M}\\p{N}])+`, 'gu');
const wordsOf = (text: string): string[] =>
  text
    .replace(/[_&]|<\/?[gx]\d+\/?>/g, '')
    .replace(/\d+/g, '0')
    .normalize()
    .toLowerCase()
    .match(WORD) ?? [];

export class FuzzyIndex {
  private readonly words = new Vocabulary();
  private readonly near = new NearMatches();
  private readonly learned: Omit<FuzzyMatch, 'similarity'>[] = [];
  private readonly stored: number;

  /** `language` is the source's. */
  constructor(
    private readonly tables: MemoryTables | undefined,
    private readonly language: string,
  ) {
    this.stored = tables?.counts.length ?? 0;
    for (let index = 0; index < this.stored; index++) this.index(this.entry(index).source);
  }

  add(pair: Omit<FuzzyMatch, 'similarity'>): void {
    this.learned.push(pair);
    this.index(pair.source);
  }

  /** Best first, and of equally good ones the latest. */
  find(text: string): FuzzyMatch[] {
    return this.near
      .find(wordsOf(text).map((word) => this.words.id(word)))
      .map(({ pair }) => {
        const { source, target } = this.entry(pair);
        return { source, target, similarity: similarityOf(text, source, tokenizerFor(this.language)) };
      })
      .sort((a, b) => b.similarity - a.similarity);
  }

  /** The pairs, the latest first, that have `phrase` on either side, in any case. */
  search(phrase: string, limit: number): Omit<FuzzyMatch, 'similarity'>[] {
    const fold = (text: string): string => text.replace(/[_&]/g, '').normalize().toLowerCase();
    const [wanted, found] = [fold(phrase), new Map<string, Omit<FuzzyMatch, 'similarity'>>()];
    for (let index = this.stored + this.learned.length - 1; index >= 0 && found.size < limit; index--) {
      const { source, target } = this.entry(index);
      if (fold(`${source}\n${target}`).includes(wanted)) found.set(`${source}\n${target}`, { source, target });
    }
    return [...found.values()];
  }

  private entry(index: number): Omit<FuzzyMatch, 'similarity'> {
    return this.learned[index - this.stored] ?? entryAt(this.tables as MemoryTables, index);
  }

  private index(source: string): void {
    this.near.add(wordsOf(source).map((word) => this.words.add(word)));
  }
}
