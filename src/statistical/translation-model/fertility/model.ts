/**
 * The translation model of Brown et al. 1990, section 3. For a source sentence of m words, n of them from null:
 *
 *   Pr(source, alignment | target) = Π over target words e:  Pr(fertility | e) · Π Pr(f | e) · distortion
 *                                    × r^n (1 - r)^(m - n) · Π Pr(f | null)
 *
 * The null word's factor is its binomial fertility, with rate r, times an even chance for each way to place its words.
 */

import type { Lexicon } from '../lexicon.js';
import { absoluteDistortion } from './absolute-distortion.js';
import type { DistortionForm } from './distortion.js';
import { relativeDistortion } from './relative-distortion.js';
import { type DistributionShape, logTailShare } from './word-distributions.js';

export type DistortionName = 'absolute' | 'relative';

export const DISTORTION_FORMS: Record<DistortionName, DistortionForm> = {
  absolute: absoluteDistortion,
  relative: relativeDistortion,
};

/** The last of the listed fertilities, which stands for all higher ones too. */
export const TOP_FERTILITY = 6;

export const FERTILITY_SHAPE: DistributionShape = {
  file: 'fertility',
  outcomes: [Array.from({ length: TOP_FERTILITY + 1 }, (_, fertility) => `fertility ${fertility}`)],
  priorStrength: 4,
};

export interface FertilityModel {
  lexicon: Lexicon;
  logFertility: Float32Array;
  distortionName: DistortionName;
  logDistortion: Float32Array;
  nullRate: number;
}

export const fertilityCell = (word: number, fertility: number): number =>
  word * (TOP_FERTILITY + 1) + Math.min(fertility, TOP_FERTILITY);

export function scoreFertility({ logFertility }: FertilityModel, word: number, fertility: number): number {
  return logFertility[fertilityCell(word, fertility)] + logTailShare(fertility - TOP_FERTILITY);
}
