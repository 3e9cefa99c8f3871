/** Guesses which phrase pairs new text will use, from the evidence that the corpus has for them. */

export interface PairEvidence {
  /** The times that the pair was extracted, and that any pair was with its source phrase. */
  count: number;
  sourceCount: number;
  /** The times that the source phrase occurs. */
  occurrences: number;
  sourceLength: number;
  targetLength: number;
  /** Source words without a link. */
  dropped: number;
  /** How many ends of the target phrase, 0 to 2, are a word without a link. */
  looseEnds: number;
}

/**
 * The log-odds that the pair is part of a best translation, up to a constant. The coefficients are a logistic regression
 * on held-out Hansard and Europarl text; fitted to either alone, they come out much the same.
 */
export function usefulness(pair: PairEvidence): number {
  return (
    1.5 * Math.log(pair.count) -
    0.5 * +(pair.count === 1) -
    0.4 * Math.log(pair.sourceCount) -
    0.6 * +(pair.occurrences === 1) +
    0.45 * +(pair.sourceLength === 1) -
    0.08 * pair.targetLength -
    0.6 * pair.dropped -
    0.65 * pair.looseEnds
  );
}
