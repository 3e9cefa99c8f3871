/** The work of repairing an output, against that of typing the translation (Brown et al. 1990), in code points. */

import { insertDeleteDistance } from '../text/edits/edit-distance.js';
import type { Comparison } from './comparison.js';

export const KEYSTROKE_STATISTICS = 2;

export interface Keystrokes {
  /** The fewest characters to insert and delete to reach the nearest accepted translation. */
  repair: number;
  /** The characters of the reference. */
  fromScratch: number;
}

/** [keystrokes to repair, keystrokes from scratch]. */
export function keystrokeStatistics({ output, reference, alternates }: Comparison): number[] {
  let repair = insertDeleteDistance(output, reference);
  for (const alternate of alternates) repair = Math.min(repair, insertDeleteDistance(output, alternate));
  return [repair, [...reference].length];
}

export function keystrokesFromStatistics(sums: ArrayLike<number>): Keystrokes {
  return { repair: sums[0], fromScratch: sums[1] };
}
