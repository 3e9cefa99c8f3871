/**
 * Pr(null | source word): how often a word goes untranslated. The generative model has only Pr(word | null), which is
 * high for any frequent word, and so on its own lets a search drop "has" or "not" too cheaply.
 */
import type { Sentences } from '../../text/packed-text.js';
import { NULL_WORD } from '../../translation-model/alignment-model.js';
import { type DistributionShape, estimateDistributions } from '../../translation-model/fertility/word-distributions.js';

/** A word's share is at `2 * word`. */
export const NULL_SHARE_SHAPE: DistributionShape = {
  file: 'null-shares',
  outcomes: [['fromNull', 'fromWord']],
  priorStrength: 0.2,
};

export function estimateNullShares({ words }: Sentences, origins: Int32Array, vocabularySize: number): Float32Array {
  const counts = new Float64Array(2 * vocabularySize);
  for (let at = 0; at < words.length; at++) counts[2 * words[at] + (origins[at] === NULL_WORD ? 0 : 1)]++;
  return estimateDistributions(NULL_SHARE_SHAPE, counts);
}
