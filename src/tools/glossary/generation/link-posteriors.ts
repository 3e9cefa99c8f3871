/** The probability of each candidate link over all one-to-one patterns, by belief propagation. */
import { grown } from '../../../platform/collections/int-list.js';
import { MAX_PAIR_LENGTH } from '../../../statistical/translation-model/possible-links.js';
import type { CandidateLinks } from './candidate-links.js';

const ROUNDS = 3;

export class LinkPosteriors {
  private weights: Float64Array = new Float64Array(64);
  /** The messages, by link: from its source word to its target word (`bids`), and back (`freedom`). */
  private bids: Float64Array = new Float64Array(64);
  private freedom: Float64Array = new Float64Array(64);
  private readonly bySource = new Float64Array(MAX_PAIR_LENGTH);
  private readonly byTarget = new Float64Array(MAX_PAIR_LENGTH);

  /** The posterior of each link, valid until the next call. */
  compute({ size, source, target, gain, sourceLength, targetLength }: CandidateLinks): Float64Array {
    this.weights = grown(this.weights, size);
    this.bids = grown(this.bids, size);
    this.freedom = grown(this.freedom, size);
    const { weights, bids, freedom, bySource, byTarget } = this;
    for (let link = 0; link < size; link++) {
      weights[link] = Math.exp(gain[link]);
      freedom[link] = 1;
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (let at = 0; at < sourceLength; at++) bySource[at] = 0;
      for (let at = 0; at < targetLength; at++) byTarget[at] = 0;
      for (let link = 0; link < size; link++) bySource[source[link]] += weights[link] * freedom[link];
      for (let link = 0; link < size; link++) {
        bids[link] = weights[link] / (1 + (bySource[source[link]] - weights[link] * freedom[link]));
        byTarget[target[link]] += bids[link];
      }
      for (let link = 0; link < size; link++) freedom[link] = 1 / (1 + (byTarget[target[link]] - bids[link]));
    }
    for (let link = 0; link < size; link++) bids[link] /= 1 + byTarget[target[link]];
    return bids;
  }
}
