/** Reads the best paths out of a finished search. Each is the best path but for some detours through runners-up. */
import { MaxHeap } from '../../platform/collections/max-heap.js';
import { type Hypotheses, NONE } from './hypotheses.js';
import type { Option, Path, Span, Step } from './search-space.js';

/** The most paths tried for each result. Many paths spell the same words, so distinct ones can be scarce. */
const PATHS_PER_RESULT = 20;

/** A path that follows `parent`, from the end of the sentence back, until it takes `hypothesis` at `depth`. */
interface Detour {
  parent: number[];
  depth: number;
  hypothesis: number;
}

/** A hash of a path's words. With 53 bits, collisions among one sentence's translations are negligible. */
function hashWords(steps: Step<Option>[]): number {
  let low = 1;
  let high = 1;
  for (const { option } of steps) {
    for (let at = 0; at < option.words.length; at++) {
      low = Math.imul(low ^ option.words[at], 0x9e3779b1) ^ (low >>> 13);
      high = Math.imul(high + option.words[at], 0x85ebca6b) ^ (high >>> 17);
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function bestPaths<O extends Option>(
  arena: Hypotheses,
  best: number,
  spans: Span<O>[],
  count: number,
): Path<O>[] {
  const paths: Path<O>[] = [];
  const seen = new Set<number>();
  const detours: Detour[] = [{ parent: [], depth: 0, hypothesis: best }];
  const queue = new MaxHeap();
  queue.push(0, arena.score[best]);
  for (let tries = count * PATHS_PER_RESULT; tries > 0 && queue.size > 0; tries--) {
    const score = queue.topPriority;
    const { parent, depth, hypothesis } = detours[queue.pop()];
    const trail = parent.slice(0, depth);
    for (let at = hypothesis; arena.previous[at] !== NONE; at = arena.previous[at]) trail.push(at);
    const steps = Array.from(trail.toReversed(), (at): Step<O> => {
      const span = spans[arena.span[at]];
      return { span, option: span.options[arena.option[at]] };
    });
    if (seen.size < seen.add(hashWords(steps)).size && paths.push({ steps, score }) === count) break;
    for (let at = depth; at < trail.length; at++) {
      const runnerUp = arena.runnerUp[trail[at]];
      if (runnerUp === NONE) continue;
      queue.push(detours.length, score + arena.score[runnerUp] - arena.score[trail[at]]);
      detours.push({ parent: trail, depth: at, hypothesis: runnerUp });
    }
  }
  return paths;
}
