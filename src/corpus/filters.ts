/** The steps that decide which pairs `smt corpus` keeps. */

import type { Pair } from '../formats/pair.js';
import { TextIndex } from '../platform/collections/text-index.js';

/** Passes on the pairs that it keeps, in order, and tells `skip` of each other one. A reason follows "pairs with", and `detail` says more of one pair. */
export type PairFilter = (
  batches: AsyncIterable<Pair[]>,
  skip: (reason: string, pair: Pair, detail?: string) => void,
) => AsyncIterable<Pair[]>;

/** A filter that judges each pair as it comes. */
export function dropWhere(reason: string, isUnwanted: (pair: Pair) => boolean): PairFilter {
  return async function* (batches, skip): AsyncGenerator<Pair[]> {
    for await (const pairs of batches) {
      const kept: Pair[] = [];
      for (const pair of pairs) {
        if (isUnwanted(pair)) skip(reason, pair);
        else kept.push(pair);
      }
      if (kept.length > 0) yield kept;
    }
  };
}

export function dropBlanks(): PairFilter {
  return dropWhere('a blank side', ({ source, target }) => source.trim() === '' || target.trim() === '');
}

export const evenlySpaced = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim();

/** Keeps the first of the pairs that differ only in white space or in how their accents are encoded. */
export function dropDuplicates(): PairFilter {
  const seen = new TextIndex();
  return dropWhere('the same text as an earlier pair', ({ source, target }) => {
    const known = seen.size;
    return seen.add(`${evenlySpaced(source)}\t${evenlySpaced(target)}`) < known;
  });
}
