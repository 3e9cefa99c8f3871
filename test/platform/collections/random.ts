import { FIRST_WORD } from '../../../src/platform/collections/vocabulary.js';
import { total } from './enumeration.js';

/** Seeded numbers (mulberry32), for test data that has nothing to gain from shrinking. */
export class Random {
  constructor(private state: number) {}

  between(low: number, high: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + ((high - low) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  }

  /** From `low` up to, but without, `high`. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high));
  }

  pick<T>(items: T[]): T {
    return items[this.integer(0, items.length)];
  }

  distribution(size: number): number[] {
    const weights = Array.from({ length: size }, () => this.between(0.05, 1));
    return weights.map((weight) => weight / total(weights));
  }

  /** As in real text, the low ids are the frequent ones. */
  sentence(length: number, vocabularySize: number): number[] {
    const word = () => FIRST_WORD + Math.floor((vocabularySize - FIRST_WORD) * this.between(0, 1) ** 2);
    return Array.from({ length }, word);
  }

  text(sentences: number, maxLength: number, vocabularySize: number): number[][] {
    return Array.from({ length: sentences }, () => this.sentence(this.integer(1, maxLength + 1), vocabularySize));
  }
}
