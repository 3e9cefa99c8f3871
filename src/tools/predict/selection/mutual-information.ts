/**
 * Ranks word pairs by mutual information (Foster 2000, section 3.1). The events are all the pairs of a source and a
 * target token that share a sentence pair.
 */
import { sum } from '../../../platform/collections/sums.js';
import { indexOccurrences } from '../../../statistical/translation-model/occurrences.js';
import { type Bitext, sentenceAt, sentenceCount, sentenceLength } from '../../../text/packed-text.js';
import { BestPairs, type ScoredPair } from './ranking.js';

/** The mutual information in nats, from the number of events with both words, with each, and in all. */
function mutualInformation(both: number, first: number, second: number, all: number): number {
  const term = (joint: number, row: number, column: number): number =>
    joint > 0 ? (joint / all) * Math.log((joint * all) / (row * column)) : 0;
  return (
    term(both, first, second) +
    term(first - both, first, all - second) +
    term(second - both, all - first, second) +
    term(all - first - second + both, all - first, all - second)
  );
}

export function rankByMutualInformation(
  { source, target }: Bitext,
  sourceSize: number,
  targetSize: number,
  count: number,
): ScoredPair[] {
  const targetEvents = new Float64Array(targetSize);
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (const word of sentenceAt(target, pair)) targetEvents[word] += sentenceLength(source, pair);
  }
  const all = sum(targetEvents);
  const { starts, items, pairOf } = indexOccurrences(source, sourceSize);
  const together = new Float64Array(targetSize);
  const best = new BestPairs(count);
  for (let word = 0; word < sourceSize; word++) {
    const met: number[] = [];
    let events = 0;
    for (let index = starts[word]; index < starts[word + 1]; index++) {
      const pair = pairOf[items[index]];
      for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++, events++) {
        if (together[target.words[at]]++ === 0) met.push(target.words[at]);
      }
    }
    for (const other of met) {
      best.offer(word, other, mutualInformation(together[other], events, targetEvents[other], all));
      together[other] = 0;
    }
  }
  return best.ranked();
}
