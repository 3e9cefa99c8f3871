/** What tells a good translation of a sentence from a poor one, without a reference. */

import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import type { CheckedCandidate } from '../checking/checked-decoder.js';

const GENERAL_FEATURES = [
  'bias',
  'certainty',
  'shortness',
  'wordLength',
  'rarity',
  'kept',
  'verbatim',
  'unknown',
  'flagged',
];

/** The parts of the engine's score follow, each divided by the number of source words. */
export const featureNames = (partNames: string[]): string[] => [
  ...GENERAL_FEATURES,
  ...partNames.map((name) => `parts.${name}`),
];

/** Words have their ids by frequency, and an unknown one counts as this far down. */
const RANK_OF_UNKNOWN = 30_000;

/** In the order of `featureNames`. Shares are of the translation's characters, as chrF counts those. */
export function featuresOf(candidate: CheckedCandidate): number[] {
  const { source, target, words, copiedFrom, warnings, features, confidence = 1 } = candidate;
  let [characters, rarity, kept, verbatim, unknown] = [0, 0, 0, 0, 0];
  for (let at = 0; at < words.length; at++) {
    const { length } = target[at];
    const copied = copiedFrom[at] < 0 ? undefined : source[copiedFrom[at]];
    characters += length;
    rarity += length * Math.log(words[at] === UNKNOWN ? RANK_OF_UNKNOWN : words[at]);
    if (copied !== undefined && (copied.kind !== ORDINARY || copied.term !== undefined)) verbatim += length;
    else if (words[at] === UNKNOWN) unknown += length;
    else if (source.some(({ copy }) => copy === words[at])) kept += length;
  }
  characters ||= 1;
  const values = [1, confidence, 1 / source.length, Math.log(characters / (words.length || 1))];
  values.push(
    rarity / characters,
    kept / characters,
    verbatim / characters,
    unknown / characters,
    +(warnings.length > 0),
  );
  for (const part of features) values.push(part / source.length);
  return values;
}
