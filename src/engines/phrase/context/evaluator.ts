/**
 * Runs a trained network on many inputs that mostly share their words. Each word's part in the first layer is worked
 * out once and kept, and so is each word's matrix of outputs.
 */

import { grown } from '../../../platform/collections/int-list.js';
import { Floats, logSoftmax } from './kernels/floats.js';
import type { Layout, Network } from './network.js';
import {
  CHOICES,
  chooserOf,
  EMBEDDING,
  EXTRA_COUNT,
  HIDDEN,
  HISTORY,
  layoutOf,
  MOVE,
  MOVE_ROW,
  MOVES,
  SLOTS,
  TOP,
} from './network.js';

/** An evaluation has the raw scores of the choices and of the moves, and then the log of the choices' normalizer. */
const OUTPUTS = 32;
const MOVE_COLUMNS = OUTPUTS - CHOICES;
const [NORMALIZER, EVALUATION] = [OUTPUTS, OUTPUTS + 1];
const IMPOSSIBLE = -1e4;
/** The most floats that are cached from sentence to sentence. */
const MAX_KEPT = 1 << 23;

export class Evaluator {
  private readonly floats = new Floats();
  private readonly layout: Layout;
  private readonly scratch: Record<'vector' | 'hidden' | 'top' | 'list' | 'outputs' | 'after', number>;
  private readonly firstKept: number;
  /** Where each kept part starts, or 0: at `(SLOTS + 1) * value + slot`, with a chooser's outputs as the last slot. */
  private readonly kept: Int32Array;
  private results: Float32Array = new Float32Array(0);
  private size = 0;

  constructor(private readonly network: Network) {
    const { floats } = this;
    this.layout = layoutOf(network);
    floats.allocate(network.weights.length);
    floats.values.set(network.weights);
    const [vector, hidden, top, list, outputs, after] = [
      EMBEDDING,
      HIDDEN,
      TOP,
      2 * HIDDEN + 2,
      OUTPUTS,
      MOVE_COLUMNS,
    ].map((size) => floats.allocate(size));
    this.scratch = { vector, hidden, top, list, outputs, after };
    this.firstKept = floats.used;
    this.kept = new Int32Array((SLOTS + 1) * Math.max(network.given.own.length, network.written.own.length, MOVES));
  }

  /** Frees the evaluations. */
  clear(): void {
    this.size = 0;
    if (this.floats.used - this.firstKept < MAX_KEPT) return;
    this.kept.fill(0);
    this.floats.used = this.firstKept;
  }

  /** Runs the network, and returns where the evaluation starts in `results`. */
  evaluate(inputs: Int32Array): number {
    const { floats, kept } = this;
    const { hidden, top, list, outputs } = this.scratch;
    const chooser = chooserOf(inputs, 0);
    const matrix = kept[(SLOTS + 1) * chooser + SLOTS] || this.keepOutputs(chooser);
    for (let slot = 0; slot < SLOTS; slot++)
      if (kept[(SLOTS + 1) * inputs[slot] + slot] === 0) this.keepPart(slot, inputs[slot]);
    const { integers, values, kernels } = floats;
    for (let slot = 0; slot < SLOTS; slot++) integers[list + slot] = kept[(SLOTS + 1) * inputs[slot] + slot];
    kernels.sumRectified(hidden, list, SLOTS, HIDDEN);
    kernels.transform(top, hidden, this.layout.second, HIDDEN, TOP, list);
    kernels.gate(top, top, TOP);
    kernels.transform(outputs, top, matrix, TOP, OUTPUTS, list);
    const start = this.size;
    this.size += EVALUATION;
    if (this.size > this.results.length) this.results = grown(this.results, this.size);
    const { results } = this;
    for (let at = 0; at < OUTPUTS; at++) results[start + at] = values[outputs + at];
    results[start + NORMALIZER] = kernels.logSumExp(outputs, matrix + TOP * OUTPUTS, CHOICES);
    return start;
  }

  /** What the network adds to the log-probability that the counts give a choice. */
  correction(evaluation: number, choice: number): number {
    return this.results[evaluation + choice] - this.results[evaluation + NORMALIZER];
  }

  /** The score of a move after `word` was written, and the log of the sum that makes it a probability. */
  moveScore(evaluation: number, word: number, move: number): number {
    return this.results[evaluation + CHOICES + move] + this.floats.values[this.movesAfter(word) + move];
  }

  moveNormalizer(evaluation: number, word: number): number {
    const { values, kernels } = this.floats;
    const { after } = this.scratch;
    for (let move = 0; move < MOVE_COLUMNS; move++)
      values[after + move] = move < MOVES ? this.results[evaluation + CHOICES + move] : IMPOSSIBLE;
    return kernels.logSumExp(after, this.movesAfter(word), MOVE_COLUMNS);
  }

  private movesAfter(word: number): number {
    return this.layout.movesAfter + MOVE_ROW * this.network.written.own[word];
  }

  private keepPart(slot: number, value: number): void {
    const {
      floats,
      layout,
      scratch: { vector, list },
    } = this;
    const { add, transform } = floats.kernels;
    const part = floats.allocate(HIDDEN);
    const { own, ending } = slot < HISTORY ? this.network.given : this.network.written;
    const table = slot < HISTORY ? layout.given : layout.written;
    if (slot !== MOVE) add(vector, table + own[value] * EMBEDDING, table + ending[value] * EMBEDDING, 1, EMBEDDING);
    transform(
      part,
      slot === MOVE ? layout.moveInputs + value * EMBEDDING : vector,
      layout.first + slot * EMBEDDING * HIDDEN,
      EMBEDDING,
      HIDDEN,
      list,
    );
    this.kept[(SLOTS + 1) * value + slot] = part;
  }

  /** Caches a chooser's output matrix: a column for each choice and each move, then the log prior of each choice. */
  private keepOutputs(chooser: number): number {
    const matrix = this.floats.allocate(TOP * OUTPUTS + CHOICES);
    const priors = matrix + TOP * OUTPUTS;
    const { values } = this.floats;
    const { outputs, moveOutputs } = this.layout;
    const {
      choices: { starts, word, count },
      written: { own, ending },
    } = this.network;
    values.fill(0, matrix, priors + 1).fill(IMPOSSIBLE, priors + 1, priors + CHOICES);
    for (let at = starts[chooser], column = 0; at < starts[chooser + 1]; at++, column++) {
      const [one, other] = [outputs + own[word[at]] * TOP, outputs + ending[word[at]] * TOP];
      for (let unit = 0; unit < TOP; unit++)
        values[matrix + unit * OUTPUTS + column] = values[one + unit] + values[other + unit];
      values[priors + column] = Math.log(count[at] + EXTRA_COUNT);
    }
    for (let move = 0; move < MOVES; move++) {
      for (let unit = 0; unit < TOP; unit++)
        values[matrix + unit * OUTPUTS + CHOICES + move] = values[moveOutputs + move * TOP + unit];
    }
    logSoftmax(values, priors, priors + CHOICES);
    this.kept[(SLOTS + 1) * chooser + SLOTS] = matrix;
    return matrix;
  }
}
