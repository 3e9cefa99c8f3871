/** Adds to any engine's search a penalty for losing or inventing a negation. A cue is a word that negates. */

import { MAY_NEGATE, NEGATES, NEUTRAL } from '../../../text/languages/polarity.js';
import { type Cues, cueAt, findCues, type Meaning } from '../../translation-model/meaning/meaning.js';
import { type DescribedSpace, type Option, type Path, type Span, spanEnd } from '../search-space.js';
import type { Candidate } from '../sentence-decoder.js';
import { isCovered, WrappedSpace } from '../wrapped-space.js';

/**
 * The share of a lost negation's penalty that is charged once the source's cues are translated, and refunded if the
 * negation turns up later. If it were all charged at the end, the beam would fill with hypotheses that lost it.
 */
const ADVANCE = 0.5;

/**
 * The share of the weight that is paid, by the source's strongest cue and then the translation's. Weak cues are less
 * sure, so "unknown" for "known" or "ne … que" for "only" is only discouraged.
 */
const CHANGE_COSTS: number[][] = [
  [0, 0.2, 1],
  [0, 0, 0.2],
  [1, 0.2, 0],
];

/** The state is the engine's, then the strength of the translation's strongest cue so far. */
class PolaritySpace<O extends Option> extends WrappedSpace<O> {
  private readonly slot: number;
  private readonly sourceStrength: number;
  /** The position of the last of the source's strongest cues. */
  private readonly last: number;
  /** The cost for each strength of the translation's strongest cue. */
  private readonly costs: number[];

  /** `strengths` has the cue strength at each source position. */
  constructor(
    inner: DescribedSpace<O>,
    private readonly targetCues: Cues,
    private readonly strengths: number[],
    private readonly feature: number,
    private readonly weight: number,
  ) {
    super(inner, 1);
    this.slot = inner.stateSize;
    this.sourceStrength = Math.max(...strengths);
    this.last = strengths.lastIndexOf(this.sourceStrength);
    this.costs = CHANGE_COSTS[this.sourceStrength];
  }

  override begin(states: Int32Array): void {
    this.inner.begin(states);
    states[this.slot] = NEUTRAL;
  }

  extend(states: Int32Array, from: number, to: number, span: Span<O>, option: O, needed: number): number {
    const paid = this.charge(states, from);
    const score = this.inner.extend(states, from, to, span, option, needed - paid);
    if (score === -Infinity) return score;
    states[to + this.slot] = Math.max(states[from + this.slot], this.strengthOf(span, option));
    return score + paid - this.charge(states, to);
  }

  override finish(states: Int32Array, at: number): number {
    return this.inner.finish(states, at) + this.charge(states, at) - this.weight * this.costs[states[at + this.slot]];
  }

  describe(path: Path<O>): Candidate {
    const candidate = this.inner.describe(path);
    const strength = Math.max(...path.steps.map(({ span, option }) => this.strengthOf(span, option)));
    candidate.features[this.feature] -= this.costs[strength];
    return candidate;
  }

  /** What a hypothesis has paid so far. */
  private charge(states: Int32Array, at: number): number {
    const strength = states[at + this.slot];
    const cost = this.weight * this.costs[strength];
    if (strength >= this.sourceStrength) return cost;
    return isCovered(states, at, this.last) ? ADVANCE * cost : 0;
  }

  /**
   * The strength of the option's strongest cue. A weak cue may stand for the source's negation, unless it translates a
   * weak cue: "cannot open unknown file".
   */
  private strengthOf(span: Span<O>, { words }: O): number {
    let strength = NEUTRAL;
    for (let at = 0; at < words.length; at++) {
      const row = cueAt(this.targetCues, words, at);
      if (row >= 0) strength = Math.max(strength, this.targetCues.strength[row]);
    }
    if (strength !== MAY_NEGATE || this.sourceStrength !== NEGATES) return strength;
    return this.strengths.slice(span.start, spanEnd(span)).includes(MAY_NEGATE) ? NEUTRAL : MAY_NEGATE;
  }
}

/** Lowers the candidates' `feature` where the polarity changes. */
export function keepingPolarity<O extends Option>(
  space: DescribedSpace<O>,
  meaning: Meaning,
  words: number[],
  feature: number,
  weight: number,
): DescribedSpace<O> {
  if (weight === 0) return space;
  const strengths = Array.from(words, () => NEUTRAL);
  for (const { start, end, strength } of findCues(meaning.source.cues, words)) strengths.fill(strength, start, end);
  return new PolaritySpace(space, meaning.target.cues, strengths, feature, weight);
}
