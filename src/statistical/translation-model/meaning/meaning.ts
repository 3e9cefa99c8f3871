/** What a translation must keep, as the corpus shows it: the polarity, and the words that seldom go untranslated. */
import { findPair } from '../../../platform/collections/pair-index.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { type Cue, cuesDiffer, negates } from '../../../text/languages/polarity.js';

/** The most tokens in a cue. Only scripts without spaces have cues of several. */
export const MAX_CUE_LENGTH = 3;

/** The cues that start with word `w` are the rows from `starts[w]` up to `starts[w + 1]`, strongest first. */
export interface Cues {
  starts: Int32Array;
  /** A cue's later tokens; `UNKNOWN` where it has none. */
  second: Int32Array;
  third: Int32Array;
  strength: Int32Array;
}

export interface SideMeaning {
  cues: Cues;
  /** By word: −log of the share of its occurrences that have no link. */
  unlinkedCosts: Float32Array;
}

type Side = 'source' | 'target';

export interface Meaning extends Record<Side, SideMeaning> {
  /** By pair of source words; see `dropShift`. */
  contexts: { index: Int32Array; shifts: Float32Array };
  /** The log of the odds that two numbers keep their order. */
  numberSwapCost: number;
}

/** The row of the strongest cue that starts at `at`, or -1. */
export function cueAt({ starts, second, third }: Cues, words: ArrayLike<number>, at: number): number {
  for (let row = starts[words[at]]; row < starts[words[at] + 1]; row++) {
    if (second[row] === UNKNOWN) return row;
    if (second[row] === words[at + 1] && (third[row] === UNKNOWN || third[row] === words[at + 2])) return row;
  }
  return -1;
}

/** The cues in a sentence. Those that overlap are joined. */
export function findCues(cues: Cues, words: ArrayLike<number>): Cue[] {
  const found: Cue[] = [];
  for (let start = 0; start < words.length; start++) {
    const row = cueAt(cues, words, start);
    if (row < 0) continue;
    const end = start + 1 + +(cues.second[row] !== UNKNOWN) + +(cues.third[row] !== UNKNOWN);
    const last = found.at(-1);
    if (last === undefined || last.end <= start) found.push({ start, end, strength: cues.strength[row] });
    else [last.end, last.strength] = [Math.max(last.end, end), Math.max(last.strength, cues.strength[row])];
  }
  return found;
}

/** Where a sentence is negated. */
export const negations = (meaning: Meaning, side: Side, words: ArrayLike<number>): Cue[] =>
  findCues(meaning[side].cues, words).filter(negates);

export const isNegative = (meaning: Meaning, side: Side, words: ArrayLike<number>): boolean =>
  negations(meaning, side, words).length > 0;

export const polarityDiffers = (meaning: Meaning, source: ArrayLike<number>, target: ArrayLike<number>): boolean =>
  cuesDiffer([findCues(meaning.source.cues, source), findCues(meaning.target.cues, target)]);

/** The unlinked cost of a word first met in a correction: that of a noun. */
const NEW_WORD_COST = 3;

/** −log of how often the corpus leaves the word untranslated: about 1 for an article, and 3 or more for a noun. */
export const dropCost = (meaning: Meaning, sourceWord: number): number =>
  meaning.source.unlinkedCosts[sourceWord] ?? NEW_WORD_COST;

/** What the next word adds to the log-odds that the source word at `at` goes untranslated. */
export function dropShift(meaning: Meaning | undefined, words: number[], at: number): number {
  if (meaning === undefined || at + 1 === words.length) return 0;
  const row = findPair(meaning.contexts.index, words[at], words[at + 1]);
  return row < 0 ? 0 : meaning.contexts.shifts[row];
}

/** The unlinked cost up to which a word is free to drop or insert: no link once in five times. */
const FUNCTION_WORD_COST = Math.log(5);

/** What the search pays for a word without a link. Tuning cannot offset it with a bonus for every such word. */
export const contentCost = (meaning: Meaning | undefined, side: Side, word: number): number =>
  meaning === undefined ? 0 : Math.max(0, (meaning[side].unlinkedCosts[word] ?? NEW_WORD_COST) - FUNCTION_WORD_COST);
