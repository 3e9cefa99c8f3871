import { z } from 'zod';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { Sentences } from '../../text/packed-text.js';

const MIN_LIMIT = 3;
const MAX_REORDERING_LIMIT = 12;
/** The share of a corpus's steps that may be out of the search's reach. */
const UNREACHABLE_SHARE = 0.02;

/**
 * How far ahead the search should look for this pair of languages: far enough for nearly all the backward jumps of the
 * training alignments. Any further only crowds the beam. `links` has a source position, or -1, for each target token.
 */
export function learnReorderingLimit({ offsets }: Sentences, links: Int32Array): number {
  const jumps = new Float64Array(MAX_REORDERING_LIMIT + 1);
  let steps = 0;
  for (let sentence = 0; sentence + 1 < offsets.length; sentence++) {
    for (let at = offsets[sentence], previous = 0; at < offsets[sentence + 1]; at++) {
      if (links[at] < 0) continue;
      jumps[Math.min(MAX_REORDERING_LIMIT, Math.max(0, previous - links[at]))]++;
      previous = links[at];
      steps++;
    }
  }
  let limit = MAX_REORDERING_LIMIT;
  for (let beyond = jumps[limit]; limit > MIN_LIMIT && beyond <= UNREACHABLE_SHARE * steps; ) beyond += jumps[--limit];
  return limit;
}

export function readReorderingLimit(reader: ModelReader): number {
  return reader.field('settings', z.object({ reordering: z.int().min(0).max(20) })).reordering;
}
