/** Builds compounds from the parts in a translation. A part that finds nothing fit to join stands as a word. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { hasCapital, isShouted } from '../casing/cues.js';
import type { TargetWord } from '../target-words.js';
import { wordOf } from '../tokenizer.js';
import { isModifier, JOINING_HYPHEN, MAX_FILLER, MIN_HEAD, withoutMark } from './compounds.js';

const IS_WORD = /^[\p{L}\p{M}]+$/u;
const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;

function standAlone(modifier: string, vocabulary: Vocabulary): string {
  const stems = Array.from({ length: MAX_FILLER + 1 }, (_, filler) => modifier.slice(0, modifier.length - filler));
  return stems.find((stem) => vocabulary.id(wordOf(stem)) !== UNKNOWN) ?? modifier;
}

const merged = (words: TargetWord[], text: string): TargetWord => ({
  text,
  sources: words.flatMap(({ sources }) => sources),
  joins: { left: words[0].joins.left, right: words[words.length - 1].joins.right },
  origin: 'model',
});

/** Joins the parts in place. `isNoun` tells the parts that always have a capital, which join only capitalized words. */
export function joinCompounds(words: TargetWord[], vocabulary: Vocabulary, isNoun: (part: string) => boolean): void {
  for (let at = words.length - 1; at >= 0; at--) {
    const word = words[at];
    if (word.origin !== 'model' || !isModifier(word.text)) continue;
    const [before, next]: (TargetWord | undefined)[] = [words[at - 1], words[at + 1]];
    const text = withoutMark(word.text);
    if (word.text === JOINING_HYPHEN) {
      // A number before a whole word counts it: "16 Bilder", but "16-Bit-Bilder".
      const isCount =
        before?.origin === 'copy' && /^\d+$/.test(before.text) && !before.joins.left && !next?.joins.right;
      if (!isCount && [before, next].every((side) => HAS_LETTER_OR_DIGIT.test(side?.text ?? ''))) {
        word.text = text;
        word.joins = { left: true, right: true };
        before.joins = { ...before.joins, right: true };
        next.joins = { ...next.joins, left: true };
      } else words.splice(at, 1);
    } else if (
      next?.origin === 'model' &&
      IS_WORD.test(next.text) &&
      next.text.length >= MIN_HEAD &&
      (hasCapital(next.text) || !isNoun(word.text))
    ) {
      const head = isShouted(next.text) ? next.text : next.text.toLowerCase();
      words.splice(at, 2, merged([word, next], text + head));
    } else word.text = standAlone(text, vocabulary);
  }
}
