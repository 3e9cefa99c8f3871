import { sharedInt32 } from '../platform/collections/shared.js';
import { matchCopies } from '../text/message/copy-links.js';
import { isPlaceholder } from '../text/message/placeholders.js';
import type { CasedText } from '../text/packed-text.js';
import { flagForms, sentenceAt, sentenceCount } from '../text/packed-text.js';

/** For each target token of a corpus, the position of the source placeholder that it repeats, or -1. */
export function findCopies(source: CasedText, target: CasedText): Int32Array {
  const pairs = sentenceCount(source.sentences);
  const copies = sharedInt32(target.sentences.offsets[pairs]).fill(-1);
  const isCopy = flagForms(target.forms, isPlaceholder);
  for (let pair = 0; pair < pairs; pair++) {
    if (!sentenceAt(target.sentences, pair).some((form) => isCopy[form])) continue;
    const [from, to] = [source, target].map(({ sentences, forms }) =>
      Array.from(sentenceAt(sentences, pair), (form) => forms.word(form)),
    );
    copies.set(matchCopies(from, to), target.sentences.offsets[pair]);
  }
  return copies;
}
