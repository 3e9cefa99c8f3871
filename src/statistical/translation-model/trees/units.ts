/** The things that can be paired: words, and compounds of two adjacent words. */
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { sharedInt32 } from '../../../platform/collections/shared.js';
import { SENTENCE_END } from '../../../platform/collections/vocabulary.js';
import { countWords, type Sentences, sentenceCount } from '../../../text/packed-text.js';

/** Stands where no compound starts. */
export const NO_COMPOUND = SENTENCE_END;
/** The least count of a compound. A rarer one correlates perfectly with any rare word of its translation. */
const MIN_COMPOUND_COUNT = 3;

export interface Units {
  /** Two ids for each token: its word, then the compound that starts with it. Compounds are numbered after words. */
  text: Sentences;
  counts: Int32Array;
}

/** `canJoin` says for each token whether it may be part of a compound. */
export function findUnits(text: Sentences, vocabularySize: number, canJoin: (token: number) => boolean): Units {
  const { words, offsets } = text;
  const bigrams = new PairIndex();
  const bigramAt = new Int32Array(words.length).fill(-1);
  const seen = new Int32Array(words.length);
  for (let sentence = 0; sentence < sentenceCount(text); sentence++) {
    for (let at = offsets[sentence]; at + 1 < offsets[sentence + 1]; at++) {
      if (!canJoin(at) || !canJoin(at + 1)) continue;
      bigramAt[at] = bigrams.add(words[at], words[at + 1]);
      seen[bigramAt[at]]++;
    }
  }
  let size = vocabularySize;
  const compounds = seen.subarray(0, bigrams.size).map((count) => (count >= MIN_COMPOUND_COUNT ? size++ : NO_COMPOUND));
  const units = { words: sharedInt32(2 * words.length), offsets: sharedInt32(offsets.length) };
  units.offsets.set(offsets.map((offset) => 2 * offset));
  for (let at = 0; at < words.length; at++) {
    units.words[2 * at] = words[at];
    units.words[2 * at + 1] = bigramAt[at] < 0 ? NO_COMPOUND : compounds[bigramAt[at]];
  }
  return { text: units, counts: countWords(units, size) };
}
