/** The line in which `smt train` recommends another engine than the default. */
import type { TrainOptions } from '../training/settings.js';

/**
 * The corpus size from which `phrase` is recommended. It beats `ibm` on every corpus in docs/benchmarks.md, and the
 * smallest of those is about this large. Nothing is claimed for smaller ones, such as the sample.
 */
const PHRASE_MIN_PAIRS = 10_000;

/** Which engine would serve better on a corpus of so many pairs, or `undefined` if there is nothing to say. */
export function engineAdvice(
  { engine, base, distortion }: Pick<TrainOptions, 'engine' | 'base' | 'distortion'>,
  pairs: number,
): string | undefined {
  // Only `ibm` has a distortion model, so choosing one is choosing that engine.
  if ((engine ?? base) !== undefined || distortion !== undefined || pairs < PHRASE_MIN_PAIRS) return undefined;
  return 'This is the 1990 system, ibm; on a corpus of this size, --engine phrase translates better, and --base better still';
}
