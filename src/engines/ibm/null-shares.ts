// The table of null shares: for each source word, the share of its occurrences that the null word produced.

import type { DistributionShape } from '../../statistical/translation-model/fertility/word-distributions.js';

/** A word's share is at `2 * word`. */
export const NULL_SHARE_SHAPE: DistributionShape = {
  file: 'null-shares',
  outcomes: [['fromNull', 'fromWord']],
  priorStrength: 0.2,
};
