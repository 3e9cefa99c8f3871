/** Classifies where a capitalized word stands, to tell whether it may be a name. Training and decoding share this. */
import { isShouted, opensSentence } from '../casing/cues.js';
import { isTerminator } from '../sentences.js';

/**
 * Inside a sentence, a capitalized word stands `ALONE` or `IN_RUN` with others, or more exactly `AFTER_NAME` or
 * `BESIDE_TRANSLATED`. At the start it is `OPENING` if another follows. `IN_CAPITALS` is a word such as `US`.
 */
export const [ALONE, IN_RUN, AFTER_NAME, BESIDE_TRANSLATED, OPENING, IN_CAPITALS, NO_PLACE] = Array(7).keys();

/** What translators do with a word that is capitalized inside a sentence: `Tom` is kept, and `House` translated. */
export const [UNSEEN, KEPT, TRANSLATED] = [0, 1, 2];

export const [OTHER, SHORT_LOWER, LOWER, CAPITALIZED, CAPITALS, OPENS, ENDS] = Array(7).keys();

/** Title Case leaves words this short in lower case: "Save with Comments". */
const MAX_MINOR_WORD_LENGTH = 4;

export function shapeOf(token: string): number {
  if (/^\p{Ll}[\p{L}\p{M}'’-]*$/u.test(token)) return token.length > MAX_MINOR_WORD_LENGTH ? LOWER : SHORT_LOWER;
  if (/^\p{Lu}\p{M}*\p{Ll}[\p{L}\p{M}'’-]*$/u.test(token)) return CAPITALIZED;
  if (isShouted(token) && /^\p{L}+$/u.test(token)) return CAPITALS;
  return isTerminator(token) ? ENDS : opensSentence(token) ? OPENS : OTHER;
}

/**
 * The place of each word of a sentence, from their shapes and from `usageAt` (`UNSEEN`, `KEPT` or `TRANSLATED`). In a
 * title or an all-capitals line, capitals say nothing.
 */
export function namePlaces(shapes: number[], usageAt: (at: number) => number): number[] {
  const isProse = shapes.includes(LOWER) || (shapes.includes(SHORT_LOWER) && shapes.includes(ENDS));
  const hasLowerCase = isProse || shapes.includes(SHORT_LOWER) || shapes.includes(CAPITALIZED);
  const opens = (at: number): boolean => at === 0 || shapes[at - 1] === OPENS || shapes[at - 1] === ENDS;
  return Array.from(shapes, (shape, at) => {
    if (shape === CAPITALS && hasLowerCase) return IN_CAPITALS;
    if (shape !== CAPITALIZED || !isProse) return NO_PLACE;
    if (opens(at)) return shapes[at + 1] === CAPITALIZED ? OPENING : NO_PLACE;
    const neighbours = [at - 1, at + 1].filter((other) => shapes[other] === CAPITALIZED);
    if (neighbours.length === 0) return ALONE;
    if (neighbours[0] < at && usageAt(at - 1) === KEPT) return AFTER_NAME;
    return neighbours.some((other) => usageAt(other) === TRANSLATED) ? BESIDE_TRANSLATED : IN_RUN;
  });
}
