/**
 * The tokens that are worth scoring in the target language. Most of a base's vocabulary is in other languages, and
 * scoring it would take a third of the time.
 */

import { dot } from '../../../platform/collections/sums.js';
import type { Base } from '../base.js';
import { allTokens } from '../network/layers.js';
import type { Example } from './step.js';

/** Fewer examples show too little of the language. */
const MIN_EXAMPLES = 2000;
/** How many tokens that no example has are added. */
const ADDED = 4000;

/** The examples' tokens, the single characters, `kept`, and those whose embeddings are most like the examples'. */
export function shortlistFor(base: Base, examples: Example[], kept: Iterable<number>): Int32Array {
  const all = allTokens(base);
  if (examples.length < MIN_EXAMPLES) return all;
  const { data } = base.table('output');
  const { width } = base.architecture;
  const rowOf = (token: number): Float32Array => data.subarray(token * width, (token + 1) * width);
  const chosen = new Set(examples.flatMap(({ target }) => target));
  // From the mean of all tokens to the mean of those seen, which is the direction of the language.
  const direction = new Float64Array(width);
  for (const token of all) {
    const [row, weight] = [rowOf(token), +chosen.has(token) / chosen.size - 1 / all.length];
    for (let at = 0; at < width; at++) direction[at] += weight * row[at];
  }
  const likeness = Float32Array.from(
    all,
    (token) => dot(direction, rowOf(token)) / Math.sqrt(dot(rowOf(token), rowOf(token))),
  );
  const likest = all.filter((token) => !chosen.has(token)).sort((a, b) => likeness[b] - likeness[a]);
  const characters = all.filter((token) => base.target.pieces[token]?.length === 1);
  return Int32Array.from(
    new Set([...chosen, ...kept, ...characters, base.target.unknown, ...likest.subarray(0, ADDED)]),
  ).sort();
}
