/**
 * Makes the two directions agree on one pair, by belief propagation: each HMM is run again with its emissions scaled by
 * the other's odds on the same link. A word that the other side has no room for loses its link, which neither HMM
 * could know on its own.
 */
import { grown } from '../../../platform/collections/int-list.js';
import type { Hmm } from '../hmm.js';
import { DIRECTIONS } from '../lexicon.js';
import type { Lattice } from '../possible-links.js';

const ROUNDS = 2;
/** The posterior that a link needs in one direction at least. Weaker links cannot win, and are dropped first. */
const MIN_POSTERIOR = 0.02;
/** Smooths a message, since a word may have several links in one direction but never in the other. */
const SMOOTHING = 0.1;
/** Multiplies each message, to offset the pull towards the null word, which gets none. */
const LINK_BONUS = 2;

export class Agreement {
  private readonly messages: Float64Array[] = [new Float64Array(0), new Float64Array(0)];

  constructor(private readonly hmms: Hmm[]) {}

  /** Replaces the posteriors that `lattice` has from each HMM alone. */
  reach(lattice: Lattice): void {
    lattice.keepLikely(MIN_POSTERIOR);
    const { size, sides } = lattice;
    for (const direction of DIRECTIONS)
      this.messages[direction] = grown(this.messages[direction], size).fill(1, 0, size);
    const [toSource, toTarget] = this.messages;
    const [source, target] = sides;
    for (let round = 0; round < ROUNDS; round++) {
      for (let link = 0; link < size; link++) {
        const forSource = message(target.posterior[link], toTarget[link]);
        const forTarget = message(source.posterior[link], toSource[link]);
        source.emission[link] *= forSource / toSource[link];
        target.emission[link] *= forTarget / toTarget[link];
        toSource[link] = forSource;
        toTarget[link] = forTarget;
      }
      for (const hmm of this.hmms) hmm.infer(lattice);
    }
  }
}

/** The message for the other direction: a link's odds, with the message `received` from it divided back out. */
function message(posterior: number, received: number): number {
  const own = posterior / (posterior + received * Math.max(0, 1 - posterior));
  return (LINK_BONUS * (own + SMOOTHING)) / (1 - own + SMOOTHING);
}
