/** Placeholders are copied, so their links are known without any statistics. */

import { sharedInt32 } from '../collections/shared.js';
import type { CasedText } from '../text/packed-text.js';
import { flagForms, sentenceAt, sentenceCount } from '../text/packed-text.js';
import { isPlaceholder } from '../text/syntax/placeholders.js';

const NUMBERED = /^%(\d+)\$/;

/** For each target token, the position of the source placeholder that it repeats, or -1. */
export function findCopies(source: CasedText, target: CasedText): Int32Array {
  const pairs = sentenceCount(source.sentences);
  const copies = sharedInt32(target.sentences.offsets[pairs]).fill(-1);
  const [sourceFlags, targetFlags] = [source, target].map(({ forms }) => flagForms(forms, isPlaceholder));
  for (let pair = 0; pair < pairs; pair++) {
    const [start, end] = [target.sentences.offsets[pair], target.sentences.offsets[pair + 1]];
    let waiting: { text: string; position: number; isTaken: boolean }[] | undefined;
    for (let at = start; at < end; at++) {
      if (!targetFlags[target.sentences.words[at]]) continue;
      waiting ??= Array.from(sentenceAt(source.sentences, pair)).flatMap((form, position) =>
        sourceFlags[form] ? [{ text: source.forms.word(form), position, isTaken: false }] : [],
      );
      const text = target.forms.word(target.sentences.words[at]);
      // A translator who reorders `%s` and `%d` numbers them.
      const argument = Number(NUMBERED.exec(text)?.[1] ?? 0);
      const original =
        waiting.find((each) => each.text === text && !each.isTaken) ??
        waiting.filter((each) => /^%[^%]/.test(each.text))[argument - 1];
      if (original === undefined || original.isTaken) continue;
      original.isTaken = true;
      copies[at] = original.position;
    }
  }
  return copies;
}
