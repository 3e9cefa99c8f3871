import type { Meaning } from '../../statistical/translation-model/meaning/meaning.js';
import { dropCost } from '../../statistical/translation-model/meaning/meaning.js';
import type { Units } from './linked-corpus.js';
import { droppedWords, firstUnit, type PhraseTable, targetLength } from './table.js';

/**
 * A mask of the words of `source` that a pair leaves without a link. The table has only their number, and a unit names
 * only one of its links, so they are taken to be the cheapest to drop among those that no unit names.
 */
export function findDropped(
  { phrases: { entries }, units, meaning }: { phrases: PhraseTable; units: Units; meaning?: Meaning },
  pair: number,
  source: number[],
): number {
  const count = droppedWords(entries, pair);
  if (count === 0 || meaning === undefined) return 0;
  let [named, dropped] = [0, 0];
  for (let at = firstUnit(pair), end = at + targetLength(entries, pair); at < end; at++) {
    for (let k = 0; k < source.length; k++) if (source[k] === units.source[entries[at]]) named |= 1 << k;
  }
  for (let left = count; left > 0; left--) {
    let cheapest = 0;
    let least = Infinity;
    for (let k = 0; k < source.length; k++) {
      const cost = ((named | dropped) >> k) & 1 ? Infinity : dropCost(meaning, source[k]);
      if (cost >= least) continue;
      cheapest = 1 << k;
      least = cost;
    }
    dropped |= cheapest;
  }
  return dropped;
}
