/** What every engine's decoder takes and gives. There are no strings on this side of the vocabulary. */

import type { Link } from '../../text/link.js';

export interface SourceSentence {
  words: number[];
  /** The target vocabulary's id for the same spelling, for a word that is copied. */
  copies: number[];
  kinds: number[];
  /** Which words are placeholders that name their value, and so mean the same in any order. */
  named?: boolean[];
  /** Which words are numbers in digits. */
  numbers?: boolean[];
}

/** A word of an example and the input's word in its place, by position. Either is -1 if it is missing. */
export interface Edit {
  example: number;
  input: number;
  /** 0 for a word that is kept, and 1 for one that is inserted or deleted. */
  cost: number;
}

export interface MatchedExample {
  index: number;
  /** The cost of the edits for each word of the input. */
  distance: number;
  edits: Edit[];
  /** Whether the candidate was made from it. */
  isUsed: boolean;
}

export interface Candidate {
  words: number[];
  /** For each target word, the source position whose text it repeats, or -1. */
  copiedFrom: number[];
  links: Link[];
  /** The unweighted parts of the score, in the order of the engine's weights. */
  features: number[];
  score: number;
  /** From 0 to 1. */
  confidence?: number;
  example?: MatchedExample;
}

/** The `count` best distinct translations of a sentence that is not empty, best first. */
export type SentenceDecoder = (sentence: SourceSentence, count: number) => Candidate[];

export interface AlignedPair {
  source: ArrayLike<number>;
  target: ArrayLike<number>;
  links: Link[];
}

/** What a model has learned since training. New words are numbered after its own. */
export interface LearnedPairs {
  /** Oldest first. */
  pairs: AlignedPair[];
  /** The token kinds of the new target words. */
  newKinds: number[];
}
