/** Sequences of words with gaps. A mask picks them around a token: its bit `REACH` is the token itself. */
import { PairIndex } from '../../platform/collections/pair-index.js';
import { REACH } from './generation/model.js';

/** Stands for one or more words. */
export const GAP = -1;
export const HEAD = 1 << REACH;

export const withoutGaps = (mask: number): number => (1 << (32 - Math.clz32(mask))) - (mask & -mask);
export const hasGap = (mask: number): boolean => mask !== withoutGaps(mask);

export class Shapes {
  /** A trie: each shape is a shorter one and a last symbol. */
  private readonly index = new PairIndex();

  constructor(private readonly words: Int32Array) {}

  get size(): number {
    return this.index.size;
  }

  /** The number of the shape that `mask` picks around `token`. It is the same wherever the sequence occurs. */
  of(token: number, mask: number): number {
    let shape = -1;
    for (const symbol of this.spell(token, mask)) shape = this.index.add(shape, symbol);
    return shape;
  }

  spell(token: number, mask: number): number[] {
    const symbols: number[] = [];
    for (let bit = 31 - Math.clz32(mask & -mask); mask >> bit !== 0; bit++) {
      if ((mask >> bit) & 1) symbols.push(this.words[token + bit - REACH]);
      else if ((mask >> (bit - 1)) & 1) symbols.push(GAP);
    }
    return symbols;
  }
}
