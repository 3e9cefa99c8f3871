/** Finds function words without a grammar: they are frequent, and have one steady translation. */
import { PairIndex } from '../../platform/collections/pair-index.js';
import { type Bitext, sentenceCount } from '../../text/packed-text.js';
import { NONE, type Patterns } from './generation/model.js';
import { tally } from './tally.js';

const MIN_FREQUENCY = 5e-4;
const STEADY_SHARE = 0.7;
/** A pair of adjacent words counts at most this often, so that one stock phrase can't outvote the rest. */
const MAX_REPEATS = 100;

/** The function words of the target side. */
export function findFunctionWords({ source, target }: Bitext, { origins }: Patterns, counts: Int32Array): Set<number> {
  const minCount = MIN_FREQUENCY * target.words.length;
  const producers = Array.from(counts, (count): number[] | undefined => (count >= minCount ? [] : undefined));
  const bigrams = new PairIndex();
  const repeats = new Uint8Array(target.words.length);
  for (let pair = 0; pair < sentenceCount(target); pair++) {
    for (let at = target.offsets[pair]; at + 1 < target.offsets[pair + 1]; at++) {
      const list = producers[target.words[at]];
      if (list === undefined || origins[at] === NONE) continue;
      const bigram = bigrams.add(target.words[at], target.words[at + 1]);
      if (repeats[bigram] === MAX_REPEATS) continue;
      repeats[bigram]++;
      list.push(source.words[source.offsets[pair] + origins[at]]);
    }
  }
  const found = new Set<number>();
  for (const [word, list] of producers.entries()) {
    if (list?.length && tally(list)[0][1] >= STEADY_SHARE * list.length) found.add(word);
  }
  return found;
}
