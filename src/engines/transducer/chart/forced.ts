/** Forced decoding with the chart search: only items that spell part of the given translation stay. */
import type { ForcedDecoder } from '../../../statistical/decoder/forced/decoder.js';
import { forceSentenceBySentence } from '../../../statistical/decoder/forced/sentences.js';
import type { Wording } from '../../../statistical/decoder/forced/space.js';
import { onePath } from '../../../statistical/decoder/lattice-decoder.js';
import type { TransducerScorer } from '../score.js';
import type { ChartLimits, ItemFilter } from './cell.js';
import { ChartSearch } from './search.js';

/** Chart limits that seldom prune anything, since so few items fit a given wording. */
const WIDE_LIMITS = { beam: 300, steps: 5000, margin: Infinity };

function spelling(wording: Wording): ItemFilter {
  const fitsAt = (words: number[], place: number): boolean =>
    words.every((word, at) => wording[place + at]?.includes(word));
  return {
    // A chain has no words of its own: its last tree must follow the chain before it.
    admits: ({ words, left, right }) =>
      words.length === 0 && left && right
        ? fitsAt(right.words, left.length)
        : wording.some((_, place) => fitsAt(words, place)),
    sameWording: (a, b) => a.length === b.length && a.words.every((word, at) => word === b.words[at]),
  };
}

export function createForcedChart(scorer: TransducerScorer, limits: ChartLimits, order: number): ForcedDecoder {
  const search = new ChartSearch(scorer, { ...limits, ...WIDE_LIMITS }, order);
  const force = forceSentenceBySentence((sentence) => {
    const lattice = onePath({ ...sentence, copies: sentence.spellings });
    return (rest) => search.search(lattice, spelling(rest));
  });
  return (sentences, wording) =>
    force(sentences, wording) +
    scorer.polarity(
      sentences.flatMap(({ words }) => words),
      wording.map(([word]) => word),
    );
}
