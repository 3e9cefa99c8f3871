import type { Pruning } from '../../language-model/kneser-ney.js';
import type { Bitext } from '../../text/packed-text.js';
import { MAX_PHRASE_LENGTH } from './files.js';
import { EXTRA_MODELS } from './sequence-models.js';
import type { PhrasePruning } from './table-training.js';

/** How much of what it has seen a model keeps. The more text there is, the less a rare event adds. */

export interface ModelPruning {
  phrases: PhrasePruning;
  words?: Pruning;
  /** For each of `EXTRA_MODELS`. */
  classes: (Pruning | undefined)[];
}

/** A small corpus keeps all that it has seen once, and its pairs for near matches. */
export const isSmall = ({ source }: Bitext): boolean => source.words.length <= 1_000_000;
export const isLarge = ({ source }: Bitext): boolean => source.words.length > 6_000_000;

export function pruningFor(bitext: Bitext): ModelPruning {
  if (isSmall(bitext)) return { phrases: { composed: MAX_PHRASE_LENGTH, other: MAX_PHRASE_LENGTH }, classes: [] };
  const rare = { composed: 1, other: 3 };
  if (isLarge(bitext))
    return {
      phrases: { ...rare, slack: 3 },
      words: { singlesFrom: 3, minGain: 1.5 },
      classes: EXTRA_MODELS.map(() => ({ singlesFrom: 3, minGain: 4 })),
    };
  // At this size, pruning by evidence costs some 0.3 BLEU: only long runs that were seen once are left out.
  return { phrases: rare, words: { singlesFrom: 4 }, classes: [{ singlesFrom: 4 }, { singlesFrom: 3 }] };
}
