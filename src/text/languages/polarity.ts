/** Compares the negations of a sentence and its translation, by their cues: the words that may negate. */

/** A cue that `MAY_NEGATE`, such as "unknown" or "only", can stand for a negation but does not call for one. */
export const [NEUTRAL, MAY_NEGATE, NEGATES] = [0, 1, 2];

export interface Cue {
  start: number;
  /** Exclusive. */
  end: number;
  strength: number;
}

export const negates = ({ strength }: Cue): boolean => strength === NEGATES;

/** Whether one side is negated, and the other has nothing that could stand for that. */
export function cuesDiffer(sides: [Cue[], Cue[]]): boolean {
  const [negative, other] = sides[0].some(negates) ? sides : sides.toReversed();
  if (!negative.some(negates) || other.some(negates)) return false;
  // Each weak cue of the negative side accounts for one on the other: "cannot open unknown file".
  return other.length <= negative.filter((cue) => !negates(cue)).length;
}
