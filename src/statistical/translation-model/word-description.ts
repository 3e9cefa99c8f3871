/** What an engine can tell about one word. */

import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { ModelReader, Side } from '../../platform/store/model-reader.js';

export interface WordDescription {
  /**
   * Pr(translation | word), likeliest first. A translation may be several words, or empty if the word is dropped.
   * `null` is the unknown word of a limited vocabulary.
   */
  translations: { word: string | null; probability: number }[];
  /** Pr(fertility | word) from 0 up; the last stands for all higher ones too. For the ibm engine's target words. */
  fertilities?: number[];
}

/** Words that were seen `count` times as translations of each other. */
export interface CountedTranslation {
  source: ArrayLike<number>;
  target: ArrayLike<number>;
  count: number;
}

export const rounded = (probability: number): number => Number(probability.toFixed(6));

/** Describes a word by the pairings that have it alone on its side. */
export function describeByPairings(
  reader: ModelReader,
  side: Side,
  word: number,
  pairings: Iterable<CountedTranslation>,
): WordDescription {
  const otherSide = side === 'source' ? 'target' : 'source';
  const vocabulary = reader.vocabulary(otherSide);
  const counts = new Map<string | null, number>();
  let total = 0;
  for (const pairing of pairings) {
    if (pairing[side].length !== 1 || pairing[side][0] !== word) continue;
    const ids = Array.from(pairing[otherSide]);
    const text = ids.includes(UNKNOWN) ? null : ids.map((id) => vocabulary.word(id)).join(' ');
    counts.set(text, (counts.get(text) ?? 0) + pairing.count);
    total += pairing.count;
  }
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  return { translations: ranked.map(([text, count]) => ({ word: text, probability: rounded(count / total) })) };
}
