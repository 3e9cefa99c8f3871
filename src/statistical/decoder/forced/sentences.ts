/** Forced decoding for engines that have no stack search. */

import type { SentenceDecoder } from '../sentence-decoder.js';
import type { ForcedDecoder, SpelledSentence } from './decoder.js';
import type { Wording } from './space.js';

/** For one sentence: the lengths and scores of its translations that are prefixes of `rest`. */
type BeginningsOf = (sentence: SpelledSentence) => (rest: Wording) => { length: number; score: number }[];

export function forceSentenceBySentence(beginningsOf: BeginningsOf): ForcedDecoder {
  return (sentences, wording) => {
    // The best score of the sentences so far, by where their translation ends.
    let scores = new Map([[0, 0]]);
    for (const beginnings of sentences.map(beginningsOf)) {
      const extended = new Map<number, number>();
      for (const [start, before] of scores) {
        for (const { length, score } of beginnings(wording.slice(start)))
          extended.set(start + length, Math.max(before + score, extended.get(start + length) ?? -Infinity));
      }
      scores = extended;
    }
    return scores.get(wording.length) ?? -Infinity;
  };
}

/** Forced decoding for an engine with no search: only its `count` best translations can be scored. */
export function forceAmongListed(decode: SentenceDecoder, count: number): ForcedDecoder {
  return forceSentenceBySentence((sentence) => {
    const candidates = decode(sentence, count);
    return (rest) =>
      candidates
        .filter(({ words, copiedFrom }) =>
          words.every((word, at) => rest[at]?.includes(sentence.spellings[copiedFrom[at]] ?? word)),
        )
        .map(({ words, score }) => ({ length: words.length, score }));
  });
}
