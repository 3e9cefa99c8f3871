import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { type Bitext, sentenceCount } from '../../../text/packed-text.js';
import { isNumber } from '../../../text/token-kinds.js';

/** The prior odds that two numbers keep their order, for a corpus with few numbers. */
const PRIOR_ODDS = 20;

/**
 * The log of the odds that two numbers in a row keep their order, or 0 if they mostly do not. It is low between
 * languages that write dates or "3 of 12" the other way round.
 */
export function learnNumberSwapCost({ source, target }: Bitext, vocabularies: Vocabularies, links: Int32Array): number {
  const [inSource, inTarget] = vocabularies.map((vocabulary) =>
    Uint8Array.from({ length: vocabulary.size }, (_, word) => +isNumber(vocabulary.word(word))),
  );
  let [kept, swapped] = [PRIOR_ODDS, 1];
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    let previous = -1;
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++) {
      const link = links[at];
      if (!inTarget[target.words[at]] || link < 0 || !inSource[source.words[source.offsets[pair] + link]]) continue;
      if (link < previous) swapped++;
      else if (previous >= 0 && link > previous) kept++;
      previous = link;
    }
  }
  return Math.max(0, Math.log(kept / swapped));
}
