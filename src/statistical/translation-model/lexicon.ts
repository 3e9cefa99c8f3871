/** Word translation probabilities in both directions. The two share a slot, so one cache miss serves both. */

import { sharedFloat32 } from '../../platform/collections/shared.js';
import { sum } from '../../platform/collections/sums.js';
import type { WordPairs } from './word-pairs.js';

/** A direction is named for the side whose words it generates: `SOURCE` is Pr(source | target). */
export const SOURCE = 0;
export const TARGET = 1;
export type Direction = typeof SOURCE | typeof TARGET;
export const DIRECTIONS: readonly Direction[] = [SOURCE, TARGET];

export interface Lexicon {
  pairs: WordPairs;
  /** At `2 * slot + direction`. */
  probability: Float32Array;
  /** Pr(word | null), by direction. */
  fromNull: [Float32Array, Float32Array];
}

export interface LexiconCounts {
  /** At `2 * slot + direction`. */
  links: Float64Array;
  sourceFromNull: Float64Array;
  targetFromNull: Float64Array;
}

export function lexiconCountSizes({ probability, fromNull }: Lexicon): Record<keyof LexiconCounts, number> {
  return {
    links: probability.length,
    sourceFromNull: fromNull[SOURCE].length,
    targetFromNull: fromNull[TARGET].length,
  };
}

export function uniformLexicon(pairs: WordPairs): Lexicon {
  const sizes = [pairs.rowStarts.length - 1, pairs.targetSize];
  const probability = sharedFloat32(2 * pairs.targets.length);
  for (let at = 0; at < probability.length; at++) probability[at] = 1 / sizes[at & 1];
  const [source, target] = sizes.map((size) => sharedFloat32(size).fill(1 / size));
  return { pairs, probability, fromNull: [source, target] };
}

/** A count added to every word for the null word, so that no sentence has probability zero. */
const NULL_PRIOR = 1e-4;

/** The M-step, in place. A pair is dropped for good when its count is under `minCount` in both directions. */
export function reestimateLexicon(
  lexicon: Lexicon,
  counts: Omit<LexiconCounts, 'links'> & { links: ArrayLike<number> },
  minCount: number,
): void {
  const { pairs, probability } = lexicon;
  const { rowStarts, targets } = pairs;
  const { links } = counts;
  const targetTotals = new Float64Array(pairs.targetSize);
  let kept = 0;
  for (let source = 0, slot = 0; source + 1 < rowStarts.length; source++) {
    let total = 0;
    for (; slot < rowStarts[source + 1]; slot++) {
      if (links[2 * slot] < minCount && links[2 * slot + 1] < minCount) continue;
      targets[kept] = targets[slot];
      probability[2 * kept + SOURCE] = links[2 * slot + SOURCE];
      probability[2 * kept + TARGET] = links[2 * slot + TARGET];
      targetTotals[targets[kept]] += probability[2 * kept + SOURCE];
      total += probability[2 * kept++ + TARGET];
    }
    if (total > 0) for (let at = rowStarts[source]; at < kept; at++) probability[2 * at + TARGET] /= total;
    rowStarts[source + 1] = kept;
  }
  for (let slot = 0; slot < kept; slot++) probability[2 * slot + SOURCE] /= targetTotals[targets[slot]] || 1;
  pairs.targets = targets.subarray(0, kept);
  lexicon.probability = probability.subarray(0, 2 * kept);
  for (const [direction, fromNull] of [counts.sourceFromNull, counts.targetFromNull].entries()) {
    const total = sum(fromNull) + NULL_PRIOR * fromNull.length;
    lexicon.fromNull[direction].set(fromNull.map((count) => (count + NULL_PRIOR) / total));
  }
}
