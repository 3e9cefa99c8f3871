import { indexRows } from '../../../../src/platform/collections/pair-index.js';
import { groupByKey } from '../../../../src/platform/collections/shared.js';
import { UNKNOWN } from '../../../../src/platform/collections/vocabulary.js';
import type { Cues, Meaning } from '../../../../src/statistical/translation-model/meaning/meaning.js';
import type { Random } from '../../../platform/collections/random.js';

/** A cue's strength, then its words. */
export type CueRow = [strength: number, ...words: number[]];

export function cuesOf(rows: CueRow[], size: number): Cues {
  const { starts, items } = groupByKey(
    Int32Array.from(rows, ([, first]) => first),
    size,
  );
  const [strength, second, third] = [0, 2, 3].map((column) => items.map((row) => rows[row][column] ?? UNKNOWN));
  return { starts, second, third, strength };
}

/** With the given cues and made-up costs. Every pair of words has a shift, at `word * size + next`. */
export function randomMeaning(random: Random, size: number, source: CueRow[], target: CueRow[]): Meaning {
  const numbers = (length: number, low: number) => Float32Array.from({ length }, () => random.between(low, 4));
  const column = (value: (row: number) => number) => Int32Array.from({ length: size * size }, (_, row) => value(row));
  const index = indexRows(
    column((row) => Math.floor(row / size)),
    column((row) => row % size),
  );
  return {
    source: { cues: cuesOf(source, size), unlinkedCosts: numbers(size, 0) },
    target: { cues: cuesOf(target, size), unlinkedCosts: numbers(size, 0) },
    contexts: { index, shifts: numbers(size * size, -4) },
    numberSwapCost: random.between(1, 3),
  };
}
