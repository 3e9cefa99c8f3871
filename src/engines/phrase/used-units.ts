/** Drops unused units. Most units of a large corpus are chance links, which no phrase has after pruning. */

import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import { type PhraseRows, UNIT_COLUMNS } from './files.js';
import type { Units } from './linked-corpus.js';

/**
 * Keeps the units that `pairs` have, and the first of each target word. They are
 * renumbered in place, in `pairs`.
 */
export function keepUsedUnits(units: Units, { pairs }: PhraseRows): Units {
  const columns = UNIT_COLUMNS.map((name) => pairs[name]);
  const isUsed = new Uint8Array(units.target.length).fill(1, 0, FIRST_WORD);
  for (const column of columns) for (let row = 0; row < column.length; row++) isUsed[column[row]] = 1;
  const kept: number[] = [];
  const firstOfWord = new Map<number, number>();
  const numbers = units.target.map((word, unit) => {
    const first = firstOfWord.get(word);
    if (first !== undefined && !isUsed[unit]) return first;
    if (first === undefined) firstOfWord.set(word, kept.length);
    return kept.push(unit) - 1;
  });
  for (const column of columns) for (let at = 0; at < column.length; at++) column[at] = numbers[column[at]];
  return {
    target: Int32Array.from(kept, (unit) => units.target[unit]),
    source: Int32Array.from(kept, (unit) => units.source[unit]),
  };
}
