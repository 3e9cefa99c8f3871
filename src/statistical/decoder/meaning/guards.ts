import type { Meaning } from '../../translation-model/meaning/meaning.js';
import type { DescribedSpace, Option } from '../search-space.js';
import type { SourceSentence } from '../sentence-decoder.js';
import { keepingNumberOrder } from './number-order.js';
import { keepingPolarity } from './polarity.js';

/** The parts of the score that `keepingMeaning` adds. They end an engine's list. */
export const GUARD_FEATURES = ['polarity', 'numberOrder'] as const;

/** An engine's space, in which a changed polarity and swapped numbers cost something. */
export function keepingMeaning<O extends Option>(
  space: DescribedSpace<O>,
  meaning: Meaning | undefined,
  { words, numbers = [] }: SourceSentence,
  weights: ArrayLike<number>,
): DescribedSpace<O> {
  if (meaning === undefined) return space;
  const polarity = weights.length - GUARD_FEATURES.length;
  const numberOrder = polarity + 1;
  const ordered = keepingNumberOrder(space, numbers, meaning.numberSwapCost, numberOrder, weights[numberOrder]);
  return keepingPolarity(ordered, meaning, words, polarity, weights[polarity]);
}
