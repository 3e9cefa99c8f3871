/**
 * Simple accuracy, 1 - (i + d + s) / r, and translation accuracy, 1 - (i + d + s + t) / r, in which deleting a token
 * and inserting it elsewhere is one transposition (Alshawi and Douglas 2002).
 */
import { toIdPair } from '../../text/edits/edit-distance.js';
import { EditTable } from '../../text/edits/edit-table.js';
import { editRate } from './ter.js';

export const ACCURACY_STATISTICS = 2;

/** The most cells of the edit table, for a whole document on one line. Up to 2,000 tokens, no path is missed. */
const CELL_BUDGET = 2 ** 22;
const LEAST_RADIUS = 100;
/**
 * A substitution costs slightly over 1, so that of the shortest repairs, the one with the fewest substitutions wins: it
 * has the most insertions and deletions to pair. The excess is a power of two, which keeps sums exact.
 */
const SUBSTITUTION_COST = 1 + 2 ** -24;

/** The tokens between two kept ones. Those of the shorter side are substituted; the rest are deleted or inserted. */
interface Gap {
  output: Int32Array;
  reference: Int32Array;
}

function findGaps(tokens: string[], referenceTokens: string[]): Gap[] {
  const [output, reference] = toIdPair(tokens, referenceTokens);
  const radius = Math.max(LEAST_RADIUS, Math.ceil(CELL_BUDGET / (output.length + 1)));
  const path = new EditTable(reference, output.length, { radius, substitutionCost: SUBSTITUTION_COST }).path(output);
  const gaps: Gap[] = [];
  for (let i = 0, j = 0; i < output.length || j < reference.length; i++, j++) {
    const [outputStart, referenceStart] = [i, j];
    while (i < output.length && !path.outputKept[i]) i++;
    while (j < reference.length && !path.referenceKept[j]) j++;
    if (i === outputStart && j === referenceStart) continue;
    gaps.push({ output: output.subarray(outputStart, i), reference: reference.subarray(referenceStart, j) });
  }
  return gaps;
}

/** Pairs deletions with insertions of the same token, from left to right. Any token of a gap may be its surplus. */
function countTranspositions(gaps: Gap[]): number {
  const surpluses = gaps.map(({ output, reference }) => output.length - reference.length);
  // Per token, the gaps that could insert it, the leftmost last.
  const wanted = new Map<number, number[]>();
  for (let gap = gaps.length - 1; gap >= 0; gap--) {
    if (surpluses[gap] >= 0) continue;
    for (const token of gaps[gap].reference) {
      if (!wanted.has(token)) wanted.set(token, []);
      wanted.get(token)?.push(gap);
    }
  }
  let count = 0;
  gaps.forEach(({ output }, gap) => {
    for (let i = 0; i < output.length && surpluses[gap] > 0; i++) {
      const takers = wanted.get(output[i]) ?? [];
      let taker = takers.pop();
      while (taker !== undefined && surpluses[taker] === 0) taker = takers.pop();
      if (taker === undefined) continue;
      surpluses[taker]++;
      surpluses[gap]--;
      count++;
    }
  });
  return count;
}

/** [errors, reference length], for the first of the references that need the fewest edits. */
export function accuracyStatistics(output: string[], references: string[][], transposes: boolean): number[] {
  const candidates = references.map((reference) => {
    const gaps = findGaps(output, reference);
    const edits = gaps.reduce((sum, gap) => sum + Math.max(gap.output.length, gap.reference.length), 0);
    return [edits - (transposes ? countTranspositions(gaps) : 0), reference.length];
  });
  return candidates.reduce((best, candidate) => (candidate[0] < best[0] ? candidate : best));
}

/** A percentage, which is negative when there are more errors than reference tokens. */
export const accuracyFromStatistics = (sums: ArrayLike<number>): number => 100 - editRate(sums);
