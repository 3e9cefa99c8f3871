/**
 * Chooses a threshold on a corpus's pair scores, given those of decoys: pairs known to be wrong. The corpus is a
 * mixture of right pairs and of wrong ones that score as the decoys do. Hardly any right pair scores below the median
 * decoy, so twice the share of the corpus found there is the share of wrong pairs, and what else lies below a cut is
 * right.
 */
import { firstFailing } from '../../platform/collections/shared.js';

export interface Threshold {
  /** Pairs with this score or less are taken to be wrong. */
  score: number;
  /** The share of the decoys that it catches. */
  caught: number;
  /** The estimated share of the right pairs that it drops. */
  lost: number;
}

const MIN_DECOYS = 20;
const MIN_CAUGHT = 0.8;
const MAX_LOST = 0.05;
/** The weight of the share of right pairs lost against that of wrong ones caught. Right pairs are more numerous. */
const LOSS_WEIGHT = 2;

const worth = ({ caught, lost }: Threshold): number => caught - LOSS_WEIGHT * lost;

/** The largest share of wrong pairs that is believed. Beyond it, nothing was learned or the corpus is past cleaning. */
const MAX_WRONG_SHARE = 0.5;

/** The share of the sorted `scores` that are `limit` or less. */
function shareUpTo(scores: Float32Array, limit: number): number {
  return firstFailing(0, scores.length, (at) => scores[at] <= limit) / scores.length;
}

/** The cut that best trades decoys caught for right pairs lost, or nothing if no cut divides them well. */
export function chooseThreshold(pairScores: Float32Array, decoyScores: Float32Array): Threshold | undefined {
  if (decoyScores.length < MIN_DECOYS) return undefined;
  const [pairs, decoys] = [pairScores.slice().sort(), decoyScores.slice().sort()];
  const median = decoys[decoys.length >> 1];
  const wrong = shareUpTo(pairs, median) / shareUpTo(decoys, median);
  if (wrong > MAX_WRONG_SHARE) return undefined;
  let best: Threshold | undefined;
  for (const score of decoys) {
    const caught = shareUpTo(decoys, score);
    const lost = Math.max(0, shareUpTo(pairs, score) - wrong * caught) / (1 - wrong);
    if (caught < MIN_CAUGHT || lost > MAX_LOST) continue;
    const cut = { score, caught, lost };
    if (best === undefined || worth(cut) > worth(best)) best = cut;
  }
  return best;
}
