/**
 * A joint model (Devlin et al. 2014): a feed-forward network that writes one side of a pair word by word, while it reads
 * the other side, the given one, around each word's link.
 *
 *   inputs    7 given words around the link, the one at the link before, the last 3 written words, and the move
 *   outputs   a correction to the counts of the linked word's commonest translations, and the next move
 *
 * A word without a link stays at the last link, and is chosen among the words that commonly have none.
 */

import { idLimit } from '../../../platform/collections/shared.js';
import { SENTENCE_END, SENTENCE_START } from '../../../platform/collections/vocabulary.js';

export const [EMBEDDING, HIDDEN, TOP] = [32, 128, 64];
const REACH = 3;
/** The slots of the input, in order: the window, the word at the link before, the written words, the move. */
export const [LAST_LINK, HISTORY, MOVE, SLOTS] = [2 * REACH + 1, 2 * REACH + 2, 2 * REACH + 5, 2 * REACH + 6];
export const CENTRE: number = REACH;
export const INPUT = SLOTS * EMBEDDING;

/** The most choices (candidate translations) of a word. The first stands for all its unlisted translations. */
export const CHOICES = 20;
/** Added to the count of each choice. */
export const EXTRA_COUNT = 0.3;

/** A move is a jump of the link, up to `MAX_JUMP` either way, or one of these two. */
const MAX_JUMP = 4;
export const [UNLINKED, FINISH, MOVES] = [2 * MAX_JUMP + 1, 2 * MAX_JUMP + 2, 2 * MAX_JUMP + 3];
/** A row of `MOVES`, padded for the kernels. */
export const MOVE_ROW = 16;
export const moveOf = (lastLink: number, link: number): number =>
  link < 0 ? UNLINKED : MAX_JUMP + Math.max(-MAX_JUMP, Math.min(MAX_JUMP, link - lastLink));

/** The two embedding rows of each word. Its vector is their sum, so rare words share what their endings say. */
export interface WordRows {
  own: Int32Array;
  ending: Int32Array;
}

export interface Shape {
  given: WordRows;
  written: WordRows;
  /** By given word, and under `SENTENCE_START` for no link: its choices run from `starts[word]` to the next start. */
  choices: Record<'starts' | 'word' | 'count', Int32Array>;
}

export interface Network extends Shape {
  weights: Float32Array;
}

/** Where each matrix starts among the weights. The two dense layers come first. */
export interface Layout
  extends Record<
    'first' | 'second' | 'moveInputs' | 'given' | 'written' | 'moveOutputs' | 'outputs' | 'movesAfter',
    number
  > {
  size: number;
}

export function layoutOf({ given, written }: Pick<Shape, 'given' | 'written'>): Layout {
  const [givenRows, writtenRows] = [given, written].map(({ ending }) => idLimit(ending));
  let size = 0;
  const next = (length: number): number => {
    size += length;
    return size - length;
  };
  return {
    first: next(INPUT * HIDDEN),
    second: next(HIDDEN * TOP),
    moveInputs: next(MOVES * EMBEDDING),
    given: next(givenRows * EMBEDDING),
    written: next(writtenRows * EMBEDDING),
    moveOutputs: next(MOVES * TOP),
    outputs: next(writtenRows * TOP),
    movesAfter: next(writtenRows * MOVE_ROW),
    size,
  };
}

/** Fills the slots of the given side, which is `words` from `start` up to `end`. Links count from `start`. */
export function readGiven(
  inputs: Int32Array,
  at: number,
  words: ArrayLike<number>,
  start: number,
  end: number,
  lastLink: number,
  link: number,
): void {
  const centre = start + (link < 0 ? lastLink : link);
  for (let slot = 0; slot <= LAST_LINK; slot++) {
    const place = slot === LAST_LINK ? start + lastLink : centre + slot - REACH;
    inputs[at + slot] = place < start ? SENTENCE_START : place < end ? words[place] : SENTENCE_END;
  }
  inputs[at + MOVE] = moveOf(lastLink, link);
}

/** The chooser: the given word whose choices these inputs are scored against. */
export const chooserOf = (inputs: Int32Array, at: number): number =>
  inputs[at + MOVE] === UNLINKED ? SENTENCE_START : inputs[at + CENTRE];

/** The place of `word` among a chooser's choices. */
export function choiceOf({ starts, word: words }: Shape['choices'], chooser: number, word: number): number {
  for (let at = starts[chooser] + 1; at < starts[chooser + 1]; at++)
    if (words[at] === word) return at - starts[chooser];
  return 0;
}
