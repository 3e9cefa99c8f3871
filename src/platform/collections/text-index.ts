import { PairIndex } from './pair-index.js';

/**
 * Numbers distinct texts 0, 1, 2... by a 64-bit hash, and keeps none of them. Among ten million texts, the chance that
 * any two share a number is about 1 in 400,000.
 */
export class TextIndex {
  private readonly hashes = new PairIndex();

  get size(): number {
    return this.hashes.size;
  }

  add(text: string): number {
    let first = 0x811c9dc5 | 0;
    let second = text.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      first = Math.imul(first ^ code, 0x9e3779b1);
      first ^= first >>> 15;
      second = Math.imul(second + code, 0x85ebca6b);
      second ^= second >>> 13;
    }
    return this.hashes.add(first, second);
  }
}
