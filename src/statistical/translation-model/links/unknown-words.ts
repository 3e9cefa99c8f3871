import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { SOURCE, TARGET } from '../lexicon.js';
import type { Lattice } from '../possible-links.js';

/** How far from the diagonal a word is tried on position alone. */
const REACH = 10;
const ALIKE = 0.5;

/**
 * Gives links to the words that training never saw: strong ones to words spelled alike, and for the rest weak ones,
 * which leave the choice to the jumps. `spellings` are by position, `frequencies` by word; both are by side.
 */
export function linkUnknownWords(lattice: Lattice, spellings: Int32Array[], frequencies: Float64Array[]): void {
  const [source, target] = lattice.sides;
  const isUnknown = (side: number, position: number): boolean => lattice.sides[side].words[position] === UNKNOWN;
  const weak = (side: number, position: number): number => {
    const { words, nullEmission } = lattice.sides[side];
    return isUnknown(side, position) ? nullEmission[position] : frequencies[side][words[position]] / 2;
  };
  let anyColumn = false;
  for (let column = 0; column < target.length; column++) anyColumn ||= isUnknown(TARGET, column);
  for (let row = 0; row < source.length; row++) {
    if (!anyColumn && !isUnknown(SOURCE, row)) continue;
    for (let column = 0; column < target.length; column++) {
      if (!isUnknown(SOURCE, row) && !isUnknown(TARGET, column)) continue;
      const spelling = spellings[SOURCE][row];
      if (spelling !== 0 && spelling === spellings[TARGET][column]) lattice.add(row, column, ALIKE, ALIKE);
      else if (Math.abs((row * target.length) / source.length - column) <= REACH) {
        lattice.add(row, column, weak(SOURCE, row), weak(TARGET, column));
      }
    }
  }
}
