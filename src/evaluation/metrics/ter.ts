/**
 * Translation edit rate (Snover et al. 2006): insertions, deletions, substitutions and shifts of a run of words, per
 * reference word. Shifts are chosen greedily. Published scores depend on the limits and on how ties are broken, so
 * these are sacreBLEU's.
 */
import { toIdPair } from '../../text/edits/edit-distance.js';
import { type EditPath, EditTable } from '../../text/edits/edit-table.js';

export const TER_STATISTICS = 2;

const LONGEST_RUN = 10;
const FARTHEST_SHIFT = 50;
const BAND_RADIUS = 25;
/** The most shifts tried for a sentence. The round that reaches this many is given up. */
const SHIFT_BUDGET = 1000;

interface Shift {
  start: number;
  length: number;
  /** The position in the unshifted output that the run goes before. */
  target: number;
}

/** Shifts of runs that the reference has elsewhere, with an error at both places. Stops early at `limit`. */
function proposeShifts(output: Int32Array, reference: Int32Array, path: EditPath, limit: number): Shift[] {
  const { outputKept, referenceKept, outputEnds } = path;
  const shifts: Shift[] = [];
  for (let start = 0; start < output.length && shifts.length < limit; start++) {
    const lastPlace = Math.min(reference.length - 1, start + FARTHEST_SHIFT);
    for (let place = Math.max(0, start - FARTHEST_SHIFT); place <= lastPlace; place++) {
      const longest = Math.min(LONGEST_RUN, output.length - start, reference.length - place);
      let outputErrs = false;
      let referenceErrs = false;
      for (
        let length = 1;
        length <= longest && output[start + length - 1] === reference[place + length - 1];
        length++
      ) {
        outputErrs ||= !outputKept[start + length - 1];
        referenceErrs ||= !referenceKept[place + length - 1];
        const isInPlace = outputEnds[place] > start && outputEnds[place] <= start + length;
        if (!outputErrs || !referenceErrs || isInPlace) continue;
        let previous = -1;
        for (let before = place - 1; before < place + length; before++) {
          const target = before < 0 ? 0 : outputEnds[before];
          if (target !== previous) shifts.push({ start, length, target });
          previous = target;
        }
      }
    }
  }
  return shifts;
}

/** Writes the shifted output to `result`. A target within the run, or just after it, is where the run will start. */
function applyShift(output: Int32Array, { start, length, target }: Shift, result: Int32Array): Int32Array {
  const newStart = target > start + length ? target - length : Math.min(target, output.length - length);
  result.set(output);
  for (let position = newStart; position < start; position++) result[position + length] = output[position];
  for (let position = start; position < newStart; position++) result[position] = output[position + length];
  for (let offset = 0; offset < length; offset++) result[newStart + offset] = output[start + offset];
  return result;
}

const byPreference = (a: Shift, b: Shift): number => b.length - a.length || a.start - b.start || a.target - b.target;

function countEdits(words: string[], referenceWords: string[]): number {
  let [output, reference] = toIdPair(words, referenceWords);
  let spare: Int32Array = new Int32Array(output.length);
  const table = new EditTable(reference, output.length, { radius: BAND_RADIUS, substitutionCost: 1 });
  let budget = SHIFT_BUDGET;
  for (let shiftCount = 0; ; shiftCount++) {
    let distance = table.distance(output);
    const shifts = proposeShifts(output, reference, table.path(output), budget);
    budget -= shifts.length;
    let best: Shift | undefined;
    for (const shift of budget > 0 ? shifts : []) {
      const shifted = table.distance(applyShift(output, shift, spare));
      if (shifted < distance || (shifted === distance && best !== undefined && byPreference(shift, best) < 0)) {
        best = shift;
        distance = shifted;
      }
    }
    if (best === undefined) return shiftCount + distance;
    [output, spare] = [applyShift(output, best, spare), output];
  }
}

/** [the fewest edits to any reference, the references' mean length]. */
export function terStatistics(output: string[], references: string[][]): number[] {
  const edits = Math.min(...references.map((reference) => countEdits(output, reference)));
  return [edits, references.reduce((sum, { length }) => sum + length, 0) / references.length];
}

/** Edits per 100 reference tokens, from [edits, reference tokens]. Against no tokens, any edit makes it 100. */
export function editRate(sums: ArrayLike<number>): number {
  return 100 * (sums[1] > 0 ? sums[0] / sums[1] : Math.sign(sums[0]));
}
