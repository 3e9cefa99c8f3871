/** Placeholders are copied, so their links are known without any statistics. */

import { isPlaceholder } from './placeholders.js';
import { argumentNumber, isPrintfCode } from './syntaxes/printf.js';

/** For each target token, the position of the source placeholder that it repeats, or -1. */
export function matchCopies(source: string[], target: string[]): number[] {
  const waiting = source.flatMap((text, position) => (isPlaceholder(text) ? [{ text, position, isTaken: false }] : []));
  return target.map((text) => {
    // A translator who reorders `%s` and `%d` numbers them.
    const original =
      waiting.find((each) => each.text === text && !each.isTaken) ??
      waiting.filter((each) => isPrintfCode(each.text))[argumentNumber(text) - 1];
    if (original === undefined || original.isTaken) return -1;
    original.isTaken = true;
    return original.position;
  });
}
