/**
 * How much likelier a pair is as a translation than as two unrelated texts. Each word counts by
 *
 *     log(u + (1 - u) * t(word | other side) / p(word))
 *
 * where t is Model 1's mean over the other side, p the word's frequency, and u the chance that a translation has a word
 * which the lexicon can't explain. u is high for a rare word, so a word that was never seen says nothing.
 */

import { sum } from '../../../platform/collections/sums.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { DIRECTIONS, SOURCE } from '../lexicon.js';
import { spellingKey, stemIn } from '../stems.js';
import { findSlot } from '../word-pairs.js';
import type { WordAligner } from './word-aligner.js';

const LEAST_UNEXPLAINED = 0.2;
/** A word seen this often has half of its translations in the lexicon. */
const HALF_KNOWN = 3;
/** The emission of a word from one that is spelled alike. */
const ALIKE = 0.5;
/** No single word decides. */
const MAX_EVIDENCE = 4;

export function evidenceScorer({
  model: { lexicon },
  stems,
  counts,
  knowsParts,
}: WordAligner): (sides: string[][]) => number {
  const totals = counts.map(sum);
  return (sides) => {
    const ids = DIRECTIONS.map((side) => sides[side].map((word) => stemIn(stems[side], word, knowsParts)));
    const keys = sides.map((words) => words.map((word) => spellingKey(word, knowsParts)));
    const emissions = sides.map(({ length }) => new Float64Array(length));
    for (const [row, source] of ids[0].entries()) {
      for (const [column, target] of ids[1].entries()) {
        const slot = findSlot(lexicon.pairs, source, target);
        const isAlike = sides[0][row] === sides[1][column] || (keys[0][row] !== 0 && keys[0][row] === keys[1][column]);
        for (const side of DIRECTIONS)
          emissions[side][side === SOURCE ? row : column] += Math.max(
            isAlike ? ALIKE : 0,
            slot < 0 ? 0 : lexicon.probability[2 * slot + side],
          );
      }
    }
    const countOf = (side: number, id: number): number => (id === UNKNOWN ? 0 : counts[side][id]);
    const knownShare = (count: number): number => count / (count + HALF_KNOWN);
    return sum(
      DIRECTIONS.flatMap((side) => {
        const others = ids[1 - side];
        // A word may translate one on the other side that the lexicon hardly knows.
        const otherKnown = sum(others.map((id) => knownShare(countOf(1 - side, id)))) / others.length;
        return ids[side].map((id, at) => {
          const explained = (1 - LEAST_UNEXPLAINED) * knownShare(countOf(side, id)) * otherKnown;
          const ratio = emissions[side][at] / others.length / ((countOf(side, id) + 1) / totals[side]);
          return Math.min(MAX_EVIDENCE, Math.log(1 - explained + Math.max(explained, LEAST_UNEXPLAINED) * ratio));
        });
      }),
    );
  };
}
