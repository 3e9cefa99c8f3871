/** Gives heads to a synchronized set of pairings. Every bracketing of them costs the same, so one rule chooses. */

export interface Pairing {
  sourceStart: number;
  sourceLength: number;
  targetStart: number;
  targetLength: number;
  correlation: number;
  cost: number;
}

/** The root has no head. */
export type Attachment = [dependent: Pairing, head: Pairing | undefined];

interface Phrase {
  head: Pairing;
  /** The places of its first and last pairing in target order. */
  first: number;
  last: number;
}

/** Of two adjacent phrases, the one whose head correlates better heads both. */
export const leftIsHead = (leftCorrelation: number, rightCorrelation: number): boolean =>
  leftCorrelation >= rightCorrelation;

/** Breaks ties between two joins with the same dependent, for the better head. Too small to matter otherwise. */
const TIE_BREAK = 1e-4;

/**
 * The attachments that join `pairings`, which are in source order, into one tree. The weakest heads are attached
 * first, and the best-correlated pairing is the root. The last entry is the root's.
 */
export function attachPairings(pairings: Pairing[]): Attachment[] {
  const phrases = pairings.map((head): Phrase => {
    const place = pairings.reduce((before, other) => before + +(other.targetStart < head.targetStart), 0);
    return { head, first: place, last: place };
  });
  const attachments: Attachment[] = [];
  while (phrases.length > 1) {
    let [next, weakest] = [-1, Infinity];
    for (let at = 0; at + 1 < phrases.length; at++) {
      const [left, right] = [phrases[at], phrases[at + 1]];
      if (left.last + 1 !== right.first && right.last + 1 !== left.first) continue;
      const [a, b] = [left.head.correlation, right.head.correlation];
      const strength = Math.min(a, b) - TIE_BREAK * Math.max(a, b);
      if (strength < weakest) [next, weakest] = [at, strength];
    }
    const [left, right] = [phrases[next], phrases[next + 1]];
    const [head, dependent] = leftIsHead(left.head.correlation, right.head.correlation) ? [left, right] : [right, left];
    attachments.push([dependent.head, head.head]);
    const [first, last] = [Math.min(left.first, right.first), Math.max(left.last, right.last)];
    phrases.splice(next, 2, { head: head.head, first, last });
  }
  attachments.push([phrases[0].head, undefined]);
  return attachments;
}

/**
 * The attachments of one side's leftover words, which come before all others. Each run of them joins the pairing before
 * or after it. `owners` has each position's pairing.
 */
export function attachEmpties(
  owners: (Pairing | undefined)[],
  nodeAt: (at: number) => Pairing,
  prefersBefore: (from: number, to: number) => boolean,
): Attachment[] {
  const attachments: Attachment[] = [];
  for (let from = 0; from < owners.length; from++) {
    if (owners[from] !== undefined) continue;
    let to = from;
    while (to < owners.length && owners[to] === undefined) to++;
    if (to === owners.length || (from > 0 && prefersBefore(from, to))) {
      for (let at = from; at < to; at++) attachments.push([nodeAt(at), owners[from - 1]]);
    } else for (let at = to - 1; at >= from; at--) attachments.push([nodeAt(at), owners[to]]);
    from = to;
  }
  return attachments;
}
