/**
 * Stack search (Brown et al. 1990, section 4), with a stack for each number of source words covered.
 *
 * A stack is filled lazily, as in cube pruning. Each pair of an earlier hypothesis and a span it may take next is an
 * offer, ranked by a guess that needs no language model. The best offer's best option is scored in full, its next
 * option takes its place in the queue, and so on for a fixed number of steps. Hypotheses with the same coverage and
 * state are merged. Time is linear in the length of the sentence.
 */
import { grown } from '../../platform/collections/int-list.js';
import { MaxHeap } from '../../platform/collections/max-heap.js';
import { FutureCost, WINDOW } from './future-cost.js';
import { Hypotheses, NONE } from './hypotheses.js';
import { bestPaths } from './n-best.js';
import {
  KEY_COVERED,
  KEY_GAP,
  KEY_STATE,
  lowestBit,
  maskWidth,
  type Option,
  type Path,
  type SearchLimits,
  type SearchSpace,
  type Span,
  spanEnd,
  spanPositions,
} from './search-space.js';

// Offer `n` is a record at `n * OFFER_INTS` in `offerInts`, and another at `n * OFFER_FLOATS` in `offerFloats`:
//
//   HYPOTHESIS, SPAN   what it extends, and with which of `spans`
//   OPTION             the span's next option to try
//   GAP, COVERED       the coverage after the step
//   FUTURE             the estimate for what is then left to translate
//   GUESS              the offer's priority, but for the option's own estimate
const [HYPOTHESIS, SPAN, OPTION, GAP, COVERED, OFFER_INTS] = [0, 1, 2, 3, 4, 5];
const [FUTURE, GUESS, OFFER_FLOATS] = [0, 1, 2];

export class StackSearch<O extends Option> {
  private readonly arena = new Hypotheses();
  private offerInts: Int32Array = new Int32Array(0);
  private offerFloats: Float64Array = new Float64Array(0);
  private offerCount = 0;
  /** The offers for each stack, and the best guess among them. */
  private readonly queues: MaxHeap[] = [];
  private bestGuess: Float64Array = new Float64Array(0);
  /** Open addressing from a key to its best hypothesis, for the stack being filled. */
  private merged: Int32Array = new Int32Array(0);
  private readonly usedBuckets: number[] = [];
  private readonly ranking = new MaxHeap();
  /** The best `beam` hypotheses so far, worst on top. Its score is the pruning threshold. */
  private readonly leaders = new MaxHeap();

  private space!: SearchSpace<O>;
  private future!: FutureCost;
  /** Sorted by start; those that start at `p` begin at `firstSpan[p]`. */
  private spans: Span<O>[] = [];
  private firstSpan: Int32Array = new Int32Array(0);
  private spanSizes: Int32Array = new Int32Array(0);
  /** For each span, a position that must be covered first, or -1. */
  private prerequisites: Int32Array = new Int32Array(0);

  constructor(private readonly limits: SearchLimits) {}

  /** The `count` best distinct translations of a sentence of one word or more, best first; none if all ways fail. */
  search(space: SearchSpace<O>, count: number): Path<O>[] {
    this.prepare(space);
    const { arena, ranking } = this;
    this.offerSteps(0, 0);
    for (let stack = 1; ; stack++) {
      this.fill(stack, count > 1);
      if (stack === space.length) break;
      for (let kept = 0; kept < this.limits.beam && ranking.size > 0; kept++) this.offerSteps(ranking.pop(), stack);
    }
    return ranking.size === 0 ? [] : bestPaths(arena, ranking.top, this.spans, count);
  }

  private prepare(space: SearchSpace<O>): void {
    const { arena, queues } = this;
    const { length, ordered } = space;
    this.space = space;
    this.future = new FutureCost(length, space.spans);
    this.spans = space.spans.toSorted((a, b) => a.start - b.start);
    this.firstSpan = new Int32Array(length + 1);
    for (const { start } of this.spans) this.firstSpan[start + 1]++;
    for (let position = 0; position < length; position++) this.firstSpan[position + 1] += this.firstSpan[position];
    this.spanSizes = Int32Array.from(this.spans, (span) => spanPositions(span).length);
    this.prerequisites = Int32Array.from(this.spans, (span) =>
      ordered.some((at) => at >= span.start && at < spanEnd(span) && (span.mask >> (at - span.start)) & 1)
        ? (ordered.findLast((at) => at < span.start) ?? -1)
        : -1,
    );
    while (queues.length <= length) queues.push(new MaxHeap());
    for (const queue of queues) queue.size = 0;
    this.bestGuess = new Float64Array(length + 1).fill(-Infinity);
    this.offerCount = 0;
    arena.reset(space.stateSize, space.looseStateSize);
    arena.reserve();
    arena.keys.fill(0, 0, arena.keySize);
    space.begin(arena.keys.subarray(KEY_STATE));
    arena.score[0] = 0;
    arena.previous[0] = NONE;
    arena.size = 1;
  }

  private offerSteps(hypothesis: number, stack: number): void {
    const { arena, space, spans, bestGuess, limits } = this;
    const key = hypothesis * arena.keySize;
    const gap = arena.keys[key + KEY_GAP];
    const covered = arena.keys[key + KEY_COVERED];
    const end = this.firstSpan[Math.min(space.length, gap + limits.reordering + 1)];
    for (let index = this.firstSpan[gap]; index < end; index++) {
      const span = spans[index];
      const shift = span.start - gap;
      if (shift + maskWidth(span.mask) > WINDOW || (covered & (span.mask << shift)) !== 0) continue;
      const prerequisite = this.prerequisites[index] - gap;
      if ((span.waits && shift > 0) || (prerequisite >= 0 && ((covered >> prerequisite) & 1) === 0)) continue;
      const joined = covered | (span.mask << shift);
      // The step may fill the gap. The window then slides past the positions covered in a row.
      const closed = lowestBit(~joined);
      const futureScore = this.future.of(gap + closed, joined >>> closed) + space.guessReturn(span, gap + closed);
      const guess = arena.score[hypothesis] + space.guessOrder(arena.keys, key + KEY_STATE, span) + futureScore;
      const priority = guess + span.options[0].estimate;
      const target = stack + this.spanSizes[index];
      if (priority < bestGuess[target] - limits.margin || priority === -Infinity) continue;
      if (priority > bestGuess[target]) bestGuess[target] = priority;
      const offer = this.offerCount++;
      if (this.offerCount * OFFER_INTS > this.offerInts.length) this.growOffers();
      this.offerInts[offer * OFFER_INTS + HYPOTHESIS] = hypothesis;
      this.offerInts[offer * OFFER_INTS + SPAN] = index;
      this.offerInts[offer * OFFER_INTS + OPTION] = 0;
      this.offerInts[offer * OFFER_INTS + GAP] = gap + closed;
      this.offerInts[offer * OFFER_INTS + COVERED] = joined >>> closed;
      this.offerFloats[offer * OFFER_FLOATS + FUTURE] = futureScore;
      this.offerFloats[offer * OFFER_FLOATS + GUESS] = guess;
      this.queues[target].push(offer, priority);
    }
  }

  private growOffers(): void {
    this.offerInts = grown(this.offerInts, this.offerCount * OFFER_INTS);
    this.offerFloats = grown(this.offerFloats, (this.offerInts.length / OFFER_INTS) * OFFER_FLOATS);
  }

  /** Takes the best offers for `stack`, and leaves the hypotheses that they make in `ranking`. */
  private fill(stack: number, keepsRunnersUp: boolean): void {
    const { arena, offerInts, offerFloats, ranking, usedBuckets } = this;
    const queue = this.queues[stack];
    const floor = this.bestGuess[stack] - this.limits.margin;
    const buckets = 2 ** Math.ceil(Math.log2(2 * this.limits.steps));
    if (this.merged.length < buckets) this.merged = new Int32Array(buckets).fill(NONE);
    for (let steps = this.limits.steps; steps > 0 && queue.size > 0 && queue.topPriority >= floor; steps--) {
      const offer = queue.top;
      const hypothesis = this.takeStep(offer, stack === this.space.length);
      if (hypothesis !== NONE) this.recombine(hypothesis, keepsRunnersUp);
      const { options } = this.spans[offerInts[offer * OFFER_INTS + SPAN]];
      const next = ++offerInts[offer * OFFER_INTS + OPTION];
      if (next === options.length) queue.pop();
      else queue.replaceTop(offer, offerFloats[offer * OFFER_FLOATS + GUESS] + options[next].estimate);
    }
    ranking.size = 0;
    this.leaders.size = 0;
    for (const bucket of usedBuckets) {
      ranking.push(this.merged[bucket], arena.priority[this.merged[bucket]]);
      this.merged[bucket] = NONE;
    }
    usedBuckets.length = 0;
  }

  private takeStep(offer: number, isLast: boolean): number {
    const { arena, space, offerInts } = this;
    const hypothesis = arena.reserve();
    const { keys, keySize } = arena;
    const key = hypothesis * keySize;
    const previous = offerInts[offer * OFFER_INTS + HYPOTHESIS];
    arena.previous[hypothesis] = previous;
    arena.span[hypothesis] = offerInts[offer * OFFER_INTS + SPAN];
    arena.option[hypothesis] = offerInts[offer * OFFER_INTS + OPTION];
    keys[key + KEY_GAP] = offerInts[offer * OFFER_INTS + GAP];
    keys[key + KEY_COVERED] = offerInts[offer * OFFER_INTS + COVERED];
    const span = this.spans[arena.span[hypothesis]];
    const option = span.options[arena.option[hypothesis]];
    const futureScore = this.offerFloats[offer * OFFER_FLOATS + FUTURE];
    const threshold = this.leaders.size < this.limits.beam ? -Infinity : -this.leaders.topPriority;
    let score = arena.score[previous];
    score += space.extend(
      keys,
      previous * keySize + KEY_STATE,
      key + KEY_STATE,
      span,
      option,
      threshold - futureScore - score,
    );
    if (score === -Infinity) return NONE;
    if (isLast) {
      score += space.finish(keys, key + KEY_STATE);
      // Complete translations need no state, so they all recombine into one chain.
      keys.fill(0, key, key + keySize);
    }
    arena.score[hypothesis] = score;
    arena.priority[hypothesis] = score + futureScore;
    return hypothesis;
  }

  private recombine(hypothesis: number, keepsRunnersUp: boolean): void {
    const { arena, merged } = this;
    const mask = merged.length - 1;
    let bucket = arena.hashKey(hypothesis) & mask;
    while (merged[bucket] !== NONE && !arena.haveSameKey(merged[bucket], hypothesis)) bucket = (bucket + 1) & mask;
    const rival = merged[bucket];
    if (rival === NONE) {
      this.usedBuckets.push(bucket);
      const { leaders } = this;
      const priority = -arena.priority[hypothesis];
      if (leaders.size < this.limits.beam) leaders.push(hypothesis, priority);
      else if (priority < leaders.topPriority) leaders.replaceTop(hypothesis, priority);
    } else if (!keepsRunnersUp && arena.score[hypothesis] <= arena.score[rival]) return;
    merged[bucket] = rival === NONE ? hypothesis : arena.merge(rival, hypothesis);
    arena.size++;
  }
}
