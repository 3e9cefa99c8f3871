import type { Meaning } from '../../translation-model/meaning/meaning.js';
import type { DescribedSpace, Option } from '../search-space.js';
import type { SourceSentence } from '../sentence-decoder.js';
import { keepingNumberOrder } from './number-order.js';
import { keepingPolarity } from './polarity.js';

/** The features that `keepingMeaning` adds. They come last in an engine's feature list. */
export const GUARD_FEATURES = ['polarity', 'numberOrder'] as const;

/** Wraps an engine's search space with penalties for a changed polarity and for swapped numbers. */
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
