/** The words to delete and insert to repair a text. Of the shortest repairs, one with few pieces. */
import { toIdPair } from '../text/edits/edit-distance.js';

/** Text to keep, then text to delete, then text to insert. */
export type RepairStep = [kept: string, deleted: string, inserted: string];

/** A larger table is cut in two (Hirschberg 1975), which keeps the repair shortest. */
const MAX_CELLS = 1 << 20;

const segmenter = new Intl.Segmenter('en', { granularity: 'word' });

/** Each word or punctuation mark, with where it starts. Scripts without spaces are cut by dictionary. */
function wordsOf(text: string): { word: string; start: number }[] {
  return [...text.matchAll(/\S+/g)].flatMap(({ 0: run, index: start }) =>
    Array.from(segmenter.segment(run), ({ segment, index }) => ({ word: segment, start: start + index })),
  );
}

/** Where a word that is kept stands in each text. */
type Match = [from: number, to: number];

/** The position of a view's first word in its text. The texts are only ever cut with `subarray`. */
const offsetOf = (words: Int32Array): number => words.byteOffset / words.BYTES_PER_ELEMENT;

/** The length of the longest subsequence that `from` shares with each prefix of `to`. */
function commonLengths(from: Int32Array, to: Int32Array): Int32Array {
  const row = new Int32Array(to.length + 1);
  for (const symbol of from) {
    for (let j = 0, diagonal = 0; j < to.length; j++) {
      const above = row[j + 1];
      row[j + 1] = symbol === to[j] ? diagonal + 1 : Math.max(above, row[j]);
      diagonal = above;
    }
  }
  return row;
}

function appendInHalves(from: Int32Array, to: Int32Array, matches: Match[]): void {
  const middle = from.length >> 1;
  const before = commonLengths(from.subarray(0, middle), to);
  const after = commonLengths(from.subarray(middle).toReversed(), to.toReversed()).reverse();
  let cut = 0;
  for (let j = 1; j <= to.length; j++) if (before[j] + after[j] > before[cut] + after[cut]) cut = j;
  appendMatches(from.subarray(0, middle), to.subarray(0, cut), matches);
  appendMatches(from.subarray(middle), to.subarray(cut), matches);
}

function appendMatches(from: Int32Array, to: Int32Array, matches: Match[]): void {
  const width = to.length + 1;
  const cells = (from.length + 1) * width;
  if (cells > MAX_CELLS && from.length > 1) {
    appendInHalves(from, to, matches);
    return;
  }

  // A kept word earns `reward` and a run of them costs 1, so fewer runs only ever break a tie.
  const reward = Math.min(from.length, to.length) + 2;
  // The best total for the suffixes at (i, j): `inRun` just after a kept word, `outside` otherwise.
  const inRun = new Int32Array(cells);
  const outside = new Int32Array(cells);
  for (let i = from.length - 1; i >= 0; i--) {
    for (let j = to.length - 1, cell = i * width + j; j >= 0; j--, cell--) {
      const edit = Math.max(outside[cell + width], outside[cell + 1]);
      const keep = from[i] === to[j] ? reward + inRun[cell + width + 1] : 0;
      inRun[cell] = Math.max(edit, keep);
      outside[cell] = Math.max(edit, keep - 1);
    }
  }

  for (let i = 0, j = 0, wasKept = false; i < from.length || j < to.length; ) {
    const cell = i * width + j;
    const best: number = wasKept ? inRun[cell] : outside[cell] + 1;
    wasKept = from[i] === to[j] && reward + inRun[cell + width + 1] === best;
    if (wasKept) matches.push([offsetOf(from) + i++, offsetOf(to) + j++]);
    else if (j === to.length || (i < from.length && outside[cell + width] >= outside[cell + 1])) i++;
    else j++;
  }
}

/** Adds what lies between two kept words. A space that both texts have at its edge is kept. */
function appendGap(steps: RepairStep[], deleted: string, inserted: string): void {
  const last = steps[steps.length - 1];
  if (deleted === inserted) {
    last[0] += deleted;
    return;
  }
  const before = deleted.startsWith(' ') && inserted.startsWith(' ') ? ' ' : '';
  const rests = [deleted, inserted].map((text) => text.slice(before.length));
  const after = rests.every((text) => text.endsWith(' ')) ? ' ' : '';
  last[0] += before;
  [last[1], last[2]] = rests.map((text) => text.slice(0, text.length - after.length));
  steps.push([after, '', '']);
}

export function repairSteps(output: string, repaired: string): RepairStep[] {
  if (output === repaired) return [[output, '', '']];
  const [from, to] = [wordsOf(output), wordsOf(repaired)];
  const [fromIds, toIds] = toIdPair(
    from.map(({ word }) => word),
    to.map(({ word }) => word),
  );
  const matches: Match[] = [];
  appendMatches(fromIds, toIds, matches);
  const steps: RepairStep[] = [['', '', '']];
  let [fromEnd, toEnd] = [0, 0];
  for (const [i, j] of matches) {
    const { word, start } = from[i];
    appendGap(steps, output.slice(fromEnd, start), repaired.slice(toEnd, to[j].start));
    steps[steps.length - 1][0] += word;
    [fromEnd, toEnd] = [start + word.length, to[j].start + word.length];
  }
  appendGap(steps, output.slice(fromEnd), repaired.slice(toEnd));
  return steps.filter((step) => step.some(Boolean));
}
