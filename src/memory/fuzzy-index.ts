/** The entries of a memory that are most like a text, for a person to see. `NearMatches` does the search. */

import { Vocabulary } from '../platform/collections/vocabulary.js';
import { UNSPACED } from '../text/tokenizer.js';
import { NearMatches } from './near-matches.js';
import type { MemoryTables } from './packed.js';
import { entryAt } from './packed.js';

export interface FuzzyMatch {
  source: string;
  target: string;
  /** From 0 to 1. */
  similarity: number;
}

const WORD = new RegExp(`${UNSPACED}|(?:(?!${UNSPACED})[\\p{L}\\p{M}\\p{N}])+`, 'gu');
const wordsOf = (text: string): string[] => text.replace(/[_&]/g, '').normalize().toLowerCase().match(WORD) ?? [];

export class FuzzyIndex {
  private readonly words = new Vocabulary();
  private readonly near = new NearMatches();
  private readonly learned: Omit<FuzzyMatch, 'similarity'>[] = [];
  private readonly stored: number;

  constructor(private readonly tables: MemoryTables | undefined) {
    this.stored = tables?.counts.length ?? 0;
    for (let index = 0; index < this.stored; index++) this.index(this.entry(index).source);
  }

  add(pair: Omit<FuzzyMatch, 'similarity'>): void {
    this.learned.push(pair);
    this.index(pair.source);
  }

  /** Best first, and of equally good ones the latest. */
  find(text: string): FuzzyMatch[] {
    return this.near.find(wordsOf(text).map((word) => this.words.id(word))).map(({ pair, similarity }) => {
      const { source, target } = this.entry(pair);
      return { source, target, similarity };
    });
  }

  private entry(index: number): Omit<FuzzyMatch, 'similarity'> {
    return this.learned[index - this.stored] ?? entryAt(this.tables as MemoryTables, index);
  }

  private index(source: string): void {
    this.near.add(wordsOf(source).map((word) => this.words.add(word)));
  }
}
