/**
 * The model of sections 4 and 5 of Brown et al. (1988). Each source word produces one primary target word or none,
 * and each primary word produces secondary words to its left and right. All parameters are natural logarithms.
 */
import { logarithms } from '../../../platform/collections/logarithms.js';
import { findPair, PairIndex } from '../../../platform/collections/pair-index.js';
import { sharedFloat32 } from '../../../platform/collections/shared.js';
import type { WordPairs } from '../../../statistical/translation-model/word-pairs.js';
import { LIST_LENGTH } from '../mutual-information.js';

export const NONE = -1;
/** The farthest that a secondary word stands from its primary word, and so the most that one side can have. */
export const REACH = 4;
export const BROOD_SIZES = REACH + 1;
export const MAX_SHIFT = 12;
export const SHIFTS = 2 * MAX_SHIFT + 1;
/** The cost of a word that no primary word produces, which keeps every pair possible. */
export const STRAY = Math.log(1e-3);

export interface GenerationModel {
  pairs: WordPairs;
  /** PW(e | f), by slot. */
  primary: Float32Array;
  /** PW(null | f), by source word. */
  silent: Float32Array;
  /** PD, by `shiftOf`. */
  distortion: Float32Array;
  /** RL and RR, the number of secondary words on a flank (its brood): at `BROOD_SIZES * flank + number`. */
  brood: Float32Array;
  /** The distance of a secondary word, at `REACH + its position - its primary word's`. */
  distance: Float32Array;
  /** The buckets of a `PairIndex` of flanks and secondary words, and QL or QR for each. */
  secondaryPairs: Int32Array;
  secondary: Float32Array;
  /** Any other secondary word has its flank's `unseen` plus its own `background`. */
  unseen: Float32Array;
  background: Float32Array;
}

/** Which word produced each target token: both are positions within the pair, or `NONE`. */
export interface Patterns {
  /** The source word of a primary word. */
  origins: Int32Array;
  /** The primary word of a secondary word. */
  parents: Int32Array;
}

/** A flank is the left or the right side of a target word. This numbers them. */
export const flankOf = (word: number, isRight: boolean): number => 2 * word + +isRight;

/** How far a link is from the diagonal, in target positions, counted from `-MAX_SHIFT`. */
export function shiftOf(source: number, target: number, sourceLength: number, targetLength: number): number {
  const shift = Math.floor(target + 1 - ((source + 0.5) * targetLength) / sourceLength);
  return MAX_SHIFT + Math.max(-MAX_SHIFT, Math.min(MAX_SHIFT, shift));
}

export function secondaryScore(model: GenerationModel, flank: number, word: number): number {
  const row = findPair(model.secondaryPairs, flank, word);
  return row < 0 ? model.unseen[flank] + model.background[word] : model.secondary[row];
}

/** The paper's R, for both flanks together. */
const FIRST_TOTAL_BROOD = [0.1, 0.8, 0.025, 0.025, 0.025, 0.025];

/** The sizes of one flank, if each secondary word is as likely to fall on the other. */
function firstBrood(): number[] {
  const sizes = new Array<number>(BROOD_SIZES).fill(0);
  for (const [total, probability] of FIRST_TOTAL_BROOD.entries()) {
    for (let size = 0, ways = 1; size <= total; ways *= (total - size) / ++size) {
      sizes[Math.min(size, REACH)] += (probability * ways) / 2 ** total;
    }
  }
  return sizes;
}

const FIRST_BROOD = firstBrood();
/** The factor by which the starting distortion falls with each position. The paper gives none. */
const FIRST_DECAY = 0.7;

/** The paper's starting values: null and the words on a source word's list are equally likely. */
export function startingModel(pairs: WordPairs): GenerationModel {
  const { targetSize } = pairs;
  const listed = (): number => 1 / (LIST_LENGTH + 1);
  const peak = (1 - FIRST_DECAY) / (1 + FIRST_DECAY);
  return {
    pairs,
    primary: logarithms(pairs.targets.length, listed),
    silent: logarithms(pairs.rowStarts.length - 1, listed),
    distortion: logarithms(SHIFTS, (shift) => peak * FIRST_DECAY ** Math.abs(shift - MAX_SHIFT)),
    brood: logarithms(2 * targetSize * BROOD_SIZES, (at) => FIRST_BROOD[at % BROOD_SIZES]),
    distance: logarithms(2 * REACH + 1, () => 1 / REACH),
    secondaryPairs: new PairIndex().toShared(),
    secondary: sharedFloat32(0),
    unseen: sharedFloat32(2 * targetSize),
    background: logarithms(targetSize, () => 1 / targetSize),
  };
}
