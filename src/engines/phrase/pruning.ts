/** How hard a phrase model is pruned, by the size of its corpus. The more text there is, the less a rare event adds. */

import type { Pruning } from '../../statistical/language-model/kneser-ney.js';
import type { Bitext } from '../../text/packed-text.js';
import type { PhrasePruning } from './counting.js';
import type { PhraseRows } from './files.js';
import { MAX_PHRASE_LENGTH } from './files.js';

export interface ModelPruning {
  phrases: PhrasePruning;
  words?: Pruning;
  classes?: Pruning;
}

/** Up to this many source tokens nothing is pruned: the model is small anyway, and needs all that it has. */
const MAX_WHOLE_TOKENS = 100_000;
const MAX_SMALL_TOKENS = 1_000_000;

/** Whether a corpus is small. Its model keeps its pairs for near matches, which bring back long phrases seen only once. */
export const isSmall = ({ source }: Bitext): boolean => source.words.length <= MAX_SMALL_TOKENS;

export function pruningFor(bitext: Bitext): ModelPruning {
  const tokens = bitext.source.words.length;
  if (tokens <= MAX_WHOLE_TOKENS) return { phrases: { composed: MAX_PHRASE_LENGTH, other: MAX_PHRASE_LENGTH } };
  if (isSmall(bitext))
    return {
      phrases: { composed: 1, other: 4 },
      words: { singlesFrom: 4, minGain: Number.MIN_VALUE, decimals: 2 },
      classes: { singlesFrom: 3, minGain: 1, decimals: 2 },
    };
  // The thresholds grow with the logarithm of the corpus's size, from that of a small corpus. Soon they grow more
  // slowly: at the full rate a corpus of 14 million tokens lost 0.3 BLEU.
  const size = Math.log(tokens / MAX_SMALL_TOKENS);
  const growth = Math.min(size, 0.75 + size / 4);
  const gaining = (factor: number): Pruning => ({ singlesFrom: 3, minGain: factor * growth, decimals: 2 });
  return {
    phrases: { composed: 1, other: 3, minUsefulness: -2.4 + 0.85 * growth },
    words: gaining(0.2),
    classes: { ...gaining(4), singlesFrom: 4 },
  };
}

/** Lexical weights below this are rounded to integers: the decimal says nothing, and takes 5% of the table. */
const MAX_ROUNDED_WEIGHT = -4;

export function roundLowWeights({ pairs }: PhraseRows): void {
  for (const column of [pairs.lexicalDirect, pairs.lexicalInverse])
    for (let row = 0; row < column.length; row++)
      if (column[row] < MAX_ROUNDED_WEIGHT) column[row] = Math.round(column[row]);
}
