/** What an engine gives the stack search: the ways to translate each group of source words, and how to score a step. */

import { PLACEHOLDER } from '../../text/token-kinds.js';
import type { Candidate, SourceSentence } from './sentence-decoder.js';

/** One way to translate a span. */
export interface Option {
  /** The target words, in order. */
  words: number[];
  /** An estimate of the score that it adds, made without context. */
  estimate: number;
}

/** Source positions that are translated in one step. They need not be adjacent. */
export interface Span<O extends Option> {
  start: number;
  /** Bit `k` stands for position `start + k`. */
  mask: number;
  /** Best estimate first. Never empty. */
  options: O[];
  /** Whether it must wait until everything to its left is translated. */
  waits: boolean;
}

export interface Step<O extends Option> {
  span: Span<O>;
  option: O;
}

export interface Path<O extends Option> {
  steps: Step<O>[];
  score: number;
}

/**
 * A hypothesis's key is a run of integers that holds everything that later scores depend on:
 *
 *   KEY_GAP       the first source position still open; all before it are covered
 *   KEY_COVERED   bit k is set if position gap + k is covered
 *   KEY_STATE...  the engine's own state, `stateSize` integers
 */
export const [KEY_GAP, KEY_COVERED, KEY_STATE] = [0, 1, 2];
/** An engine is told where a state starts, so it finds the coverage at these offsets, just before it. */
export const [STATE_GAP, STATE_COVERED] = [KEY_GAP - KEY_STATE, KEY_COVERED - KEY_STATE];

/** `states` holds the keys of many hypotheses. `from`, `to` and `at` are where the state of one of them starts. */
export interface SearchSpace<O extends Option> {
  length: number;
  /** Every position must start a span, or lie in one that alone covers it. */
  spans: Span<O>[];
  /** Positions that must be translated in their source order. */
  ordered: number[];
  stateSize: number;
  /** How many of a state's last integers may differ between hypotheses that are merged. */
  looseStateSize?: number;
  begin(states: Int32Array): void;
  /** A cheap guess at what the order of this step costs, now and in getting back to `gap`, the first open position. */
  guessOrder(states: Int32Array, from: number, span: Span<O>): number;
  guessReturn(span: Span<O>, gap: number): number;
  /**
   * Writes the state after the step at `to` and returns the step's score. A step that scores under `needed` will be
   * pruned, so one that is plainly going to may stop short and return -Infinity.
   */
  extend(states: Int32Array, from: number, to: number, span: Span<O>, option: O, needed: number): number;
  finish(states: Int32Array, at: number): number;
}

export interface DescribedSpace<O extends Option> extends SearchSpace<O> {
  describe(path: Path<O>): Candidate;
}

/** The positions of unnamed placeholders, such as `%s`. They take their values in turn, so must keep their order. */
export const orderedPositions = ({ kinds, named }: SourceSentence): number[] =>
  [...kinds.keys()].filter((at) => kinds[at] === PLACEHOLDER && !named?.[at]);

export interface SearchLimits {
  /** Hypotheses kept in each stack. */
  beam: number;
  /** Steps scored in full for each stack. */
  steps: number;
  /** Steps whose guess is this far behind the best of their stack are not tried. */
  margin: number;
  /** How far beyond the first open position a step may start. */
  reordering: number;
}

/** The number of positions from a mask's bit 0 to its highest bit, gaps included. */
export const maskWidth = (mask: number): number => 32 - Math.clz32(mask);
/** The index of the lowest set bit. So `lowestBit(~mask)` counts the set bits in a row from bit 0. */
export const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);
export const spanEnd = ({ start, mask }: Span<Option>): number => start + maskWidth(mask);

export function spanPositions({ start, mask }: Span<Option>): number[] {
  const positions: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) positions.push(start + lowestBit(rest));
  return positions;
}
