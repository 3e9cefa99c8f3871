/** Anchors tie a number or placeholder to its copy in the translation. Such tokens are too rare to correlate. */

import { sharedInt32 } from '../../../platform/collections/shared.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { type Bitext, sentenceAt, sentenceCount } from '../../../text/packed-text.js';
import { ORDINARY, PLACEHOLDER, tokenKinds } from '../../../text/token-kinds.js';

/** A token may pair only with one that has the same anchor. A positive one is the word that both sides have. */
export const [FREE, LONE_PLACEHOLDER] = [0, -1];

/** By side, two for each token as in `Units`. Compounds hold no such token, and are free. */
export function findAnchors({ source, target }: Bitext, vocabularies: Vocabularies): [Int32Array, Int32Array] {
  const kinds = vocabularies.map(tokenKinds);
  const anchors: [Int32Array, Int32Array] = [
    sharedInt32(2 * source.words.length),
    sharedInt32(2 * target.words.length),
  ];
  for (const [side, text] of [source, target].entries()) {
    for (let pair = 0; pair < sentenceCount(text); pair++) {
      for (let at = text.offsets[pair]; at < text.offsets[pair + 1]; at++) {
        const word = text.words[at];
        if (kinds[side][word] === ORDINARY) continue;
        const twin = vocabularies[1 - side].id(vocabularies[side].word(word));
        if (twin !== UNKNOWN && sentenceAt(side === 0 ? target : source, pair).includes(twin))
          anchors[side][2 * at] = side === 0 ? twin : word;
        else if (kinds[side][word] === PLACEHOLDER) anchors[side][2 * at] = LONE_PLACEHOLDER;
      }
    }
  }
  return anchors;
}
