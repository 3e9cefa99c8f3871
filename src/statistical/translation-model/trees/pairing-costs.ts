/** The cost r of a pairing (Alshawi and Douglas 2002, section 2.1). For two words it is 1 - phi + distortion. */

/** The cost of a word paired with the empty word. Two uncorrelated words cost the same together as apart. */
export const EMPTY_COST = 0.5;
/** The weight of distortion: just enough to settle ties, as between equal words. More did worse on dev sets. */
const DISTORTION_WEIGHT = 0.1;
/** What each further word adds to the worth of a compound's correlation. */
const COMPOUND_BONUS = 0.2;

/** The distance between the middles of two units, as shares of the lengths of their sentences. */
export const distortionOf = (sourceMiddle: number, height: number, targetMiddle: number, width: number): number =>
  Math.abs(sourceMiddle / height - targetMiddle / width);

/**
 * The cost r. `words` counts both sides, and each pays its share, so a compound is not cheaper for being one pairing.
 */
export function pairingCost(phi: number, words: number, distortion: number): number {
  return words * EMPTY_COST - (1 + COMPOUND_BONUS * (words - 2)) * phi + DISTORTION_WEIGHT * distortion;
}
