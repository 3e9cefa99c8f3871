/**
 * The n-grams of the learned translations, mixed into the trained language model by Witten-Bell interpolation:
 *
 * Pr(w | h) = (count(h w) + α types(h) Pr(w | h')) / (count(h) + α types(h))
 *
 * The unigrams back off to the trained model's probability, in its whole context.
 */

import { grown } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { SENTENCE_END, SENTENCE_START } from '../../../platform/collections/vocabulary.js';

const ORDER = 4;
const ALPHA = 2;
/** The learned unigrams get this share of the probability, and half as much while there are `FEW_WORDS`. */
const UNIGRAM_SHARE = 0.1;
const FEW_WORDS = 500;

/** A node's record. The root, node 0, is the empty history. */
const [COUNT, FOLLOWERS, TYPES, SUFFIX, DEPTH, RECORD] = [0, 1, 2, 3, 4, 5];

export class LearnedModel {
  /** The state after the word last scored. */
  next = 0;
  readonly startState: number;
  private readonly children = new PairIndex();
  private nodes: Int32Array = new Int32Array(RECORD);

  constructor() {
    this.startState = this.child(0, SENTENCE_START);
  }

  add(words: ArrayLike<number>): void {
    for (let at = 0, state = this.startState; at <= words.length; at++) {
      const longest = this.child(state, at < words.length ? words[at] : SENTENCE_END);
      const { nodes } = this;
      for (
        let node = longest, history = state;
        node !== 0;
        node = nodes[node + SUFFIX], history = nodes[history + SUFFIX]
      ) {
        nodes[history + FOLLOWERS]++;
        if (nodes[node + COUNT]++ === 0) nodes[history + TYPES]++;
      }
      state = nodes[longest + DEPTH] < ORDER ? longest : nodes[longest + SUFFIX];
    }
  }

  /** What is added to the trained model's log-probability of the word. Sets `next`. */
  gain(state: number, word: number, trained: number): number {
    const { nodes } = this;
    let [own, rest, node] = [0, 1, 0];
    this.next = 0;
    for (let history = state; ; history = nodes[history + SUFFIX]) {
      if (node !== 0) node = nodes[node + SUFFIX];
      else {
        node = RECORD * (this.children.find(history, word) + 1);
        this.next = nodes[node + DEPTH] < ORDER ? node : nodes[node + SUFFIX];
      }
      const followers = nodes[history + FOLLOWERS];
      const backoff =
        history === 0 ? (followers + FEW_WORDS) / UNIGRAM_SHARE - followers : ALPHA * nodes[history + TYPES];
      if (followers > 0) {
        own += (rest * nodes[node + COUNT]) / (followers + backoff);
        rest *= backoff / (followers + backoff);
      }
      if (history === 0) return Math.log(own === 0 ? rest : rest + own * Math.exp(-trained));
    }
  }

  /** The node of `history` and `word`, created with its suffixes if it is new. A node is the offset of its record. */
  private child(history: number, word: number): number {
    const known = this.children.size;
    const node = RECORD * (this.children.add(history, word) + 1);
    if (this.children.size === known) return node;
    this.nodes = grown(this.nodes, node + RECORD);
    const suffix = history === 0 ? 0 : this.child(this.nodes[history + SUFFIX], word);
    this.nodes[node + SUFFIX] = suffix;
    this.nodes[node + DEPTH] = this.nodes[history + DEPTH] + 1;
    return node;
  }
}
