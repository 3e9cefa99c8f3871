/** Anchors for texts that share no spelling: runs of sentences whose lengths rise and fall together. */
import type { Point } from './band.js';

const RUN = 20;
/** The most source runs tried. Each is compared with the whole target, so a fixed number keeps the time linear. */
const MAX_PROBES = 200;
/** The least correlation of a match. Chance gives it about once in a hundred million tries. */
const MIN_CORRELATION = 0.9;

/** The run that starts at `from`, less its mean. */
function centred(logs: Float64Array, from: number): Float64Array {
  const run = logs.subarray(from, from + RUN);
  const mean = run.reduce((total, log) => total + log, 0) / RUN;
  return run.map((log) => log - mean);
}

export function rhythmAnchors(sourceLengths: number[], targetLengths: number[]): Point[] {
  const [source, target] = [sourceLengths, targetLengths].map((lengths) => Float64Array.from(lengths, Math.log));
  const norms = target.slice(RUN - 1).map((_, from) => Math.hypot(...centred(target, from)));
  const step = Math.max(RUN, Math.ceil(source.length / MAX_PROBES));
  const anchors: Point[] = [];
  for (let from = 0; from + RUN <= source.length; from += step) {
    const probe = centred(source, from);
    const threshold = MIN_CORRELATION * Math.hypot(...probe);
    const matches: number[] = [];
    for (let start = 0; start < norms.length && matches.length < 2; start++) {
      let product = 0;
      for (let at = 0; at < RUN; at++) product += probe[at] * target[start + at];
      if (product > threshold * norms[start]) matches.push(start);
    }
    if (matches.length === 1) anchors.push([from, matches[0]]);
  }
  return anchors;
}
