/** The gradient of a network's loss, for a batch of examples. */

import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { Floats } from './kernels/floats.js';
import type { Layout, Shape } from './network.js';
import {
  CHOICES,
  choiceOf,
  chooserOf,
  EMBEDDING,
  EXTRA_COUNT,
  HIDDEN,
  HISTORY,
  INPUT,
  layoutOf,
  MOVE,
  MOVE_ROW,
  MOVES,
  SLOTS,
  TOP,
} from './network.js';

/** An example is its inputs, then the word written and the move after it. */
export const [WORD, NEXT_MOVE, EXAMPLE] = [SLOTS, SLOTS + 1, SLOTS + 2];

/**
 * Receives a gradient: that of the weights at `row` is `scale` times the vector at `slope`, of the given squared norm.
 */
export type RowUpdate = (row: number, slope: number, scale: number, length: number, squaredNorm: number) => void;

export class Backpropagation {
  readonly floats = new Floats();
  readonly layout: Layout;
  /** Where the gradient of the two dense layers starts. It is laid out like them. */
  readonly denseGradient: number;
  private readonly at: Record<
    'input' | 'hidden' | 'top' | 'inputSlope' | 'hiddenSlope' | 'topSlope' | 'scores' | 'vectors' | 'panel',
    number
  >;
  /** For each slot of each example, its two rows; the second is -1 if there is none. */
  private readonly rows: Int32Array;

  /** The weights are at the start of `floats`. */
  constructor(
    private readonly shape: Shape,
    private readonly batch: number,
    private readonly update: RowUpdate,
    private readonly negligible = 0,
  ) {
    const { floats } = this;
    this.layout = layoutOf(shape);
    floats.allocate(this.layout.size);
    this.denseGradient = floats.allocate(this.layout.moveInputs);
    const [input, hidden, top, inputSlope, hiddenSlope, topSlope] = [INPUT, HIDDEN, TOP, INPUT, HIDDEN, TOP].map(
      (size) => floats.allocate(batch * size),
    );
    this.at = {
      input,
      hidden,
      top,
      inputSlope,
      hiddenSlope,
      topSlope,
      scores: floats.allocate(CHOICES + MOVE_ROW),
      vectors: floats.allocate(CHOICES * TOP),
      panel: floats.allocate(8 * Math.max(INPUT, batch)),
    };
    this.rows = new Int32Array(2 * SLOTS * batch);
  }

  /** Returns the loss. An input that is the complement of a word shows only that word's ending. */
  run(examples: Int32Array): number {
    const { batch, denseGradient, rows } = this;
    const { first, second } = this.layout;
    const { input, hidden, top, inputSlope, hiddenSlope, topSlope, panel } = this.at;
    const { multiply, gate, dot } = this.floats.kernels;
    this.gather(examples);
    multiply(hidden, input, INPUT, 1, first, HIDDEN, 1, batch, INPUT, HIDDEN, panel);
    gate(hidden, hidden, batch * HIDDEN);
    multiply(top, hidden, HIDDEN, 1, second, TOP, 1, batch, HIDDEN, TOP, panel);
    gate(top, top, batch * TOP);
    this.floats.values.fill(0, topSlope, topSlope + batch * TOP);
    let loss = 0;
    for (let row = 0; row < batch; row++) {
      const squaredNorm = dot(top + row * TOP, top + row * TOP, TOP);
      loss += this.chooseWord(examples, row, squaredNorm) + this.chooseMove(examples, row, squaredNorm);
    }
    gate(topSlope, top, batch * TOP);
    multiply(denseGradient + second, hidden, 1, HIDDEN, topSlope, TOP, 1, HIDDEN, batch, TOP, panel);
    multiply(hiddenSlope, topSlope, TOP, 1, second, 1, TOP, batch, TOP, HIDDEN, panel);
    gate(hiddenSlope, hidden, batch * HIDDEN);
    multiply(denseGradient + first, input, 1, INPUT, hiddenSlope, HIDDEN, 1, INPUT, batch, HIDDEN, panel);
    multiply(inputSlope, hiddenSlope, HIDDEN, 1, first, 1, HIDDEN, batch, HIDDEN, INPUT, panel);
    for (let slot = 0; slot < SLOTS * batch; slot++) {
      const slope = inputSlope + slot * EMBEDDING;
      const squaredNorm = dot(slope, slope, EMBEDDING);
      this.update(rows[2 * slot], slope, 1, EMBEDDING, squaredNorm);
      if (rows[2 * slot + 1] >= 0) this.update(rows[2 * slot + 1], slope, 1, EMBEDDING, squaredNorm);
    }
    return loss;
  }

  private gather(examples: Int32Array): void {
    const { rows, layout, shape } = this;
    const { add } = this.floats.kernels;
    for (let row = 0, to = 0; row < this.batch; row++) {
      for (let slot = 0; slot < SLOTS; slot++, to++) {
        const value = examples[row * EXAMPLE + slot];
        const { own, ending } = slot < HISTORY ? shape.given : shape.written;
        const table = slot < HISTORY ? layout.given : layout.written;
        const one =
          slot === MOVE ? layout.moveInputs + value * EMBEDDING : table + own[value < 0 ? UNKNOWN : value] * EMBEDDING;
        const other = slot === MOVE ? -1 : table + ending[value < 0 ? ~value : value] * EMBEDDING;
        rows[2 * to] = one;
        rows[2 * to + 1] = other;
        add(this.at.input + to * EMBEDDING, one, other < 0 ? one : other, other < 0 ? 0 : 1, EMBEDDING);
      }
    }
  }

  private chooseWord(examples: Int32Array, row: number, squaredNorm: number): number {
    const {
      values,
      kernels: { add, dot },
    } = this.floats;
    const {
      choices,
      written: { own, ending },
    } = this.shape;
    const { outputs } = this.layout;
    const { scores, vectors } = this.at;
    const [top, slope] = [this.at.top + row * TOP, this.at.topSlope + row * TOP];
    const chooser = chooserOf(examples, row * EXAMPLE);
    const [start, count] = [choices.starts[chooser], choices.starts[chooser + 1] - choices.starts[chooser]];
    if (count < 2) return 0;
    const right = choiceOf(choices, chooser, examples[row * EXAMPLE + WORD]);
    for (let at = 0; at < count; at++) {
      const word = choices.word[start + at];
      add(vectors + at * TOP, outputs + own[word] * TOP, outputs + ending[word] * TOP, 1, TOP);
      // The example's own count is left out, as new text is not among the counts either.
      values[scores + at] =
        dot(vectors + at * TOP, top, TOP) + Math.log(choices.count[start + at] + EXTRA_COUNT - +(at === right));
    }
    const loss = this.toErrors(scores, count, right);
    for (let at = 0; at < count; at++) {
      const error = values[scores + at];
      if (error === 0) continue;
      add(slope, slope, vectors + at * TOP, error, TOP);
      this.update(outputs + own[choices.word[start + at]] * TOP, top, error, TOP, squaredNorm);
      this.update(outputs + ending[choices.word[start + at]] * TOP, top, error, TOP, squaredNorm);
    }
    return loss;
  }

  /**
   * Turns scores into the gradient of the softmax loss, and returns the loss. The gradient is kept summing to 0, or all
   * scores would drift.
   */
  private toErrors(scores: number, count: number, right: number): number {
    const { values } = this.floats;
    let [highest, total, wrong] = [-Infinity, 0, 0];
    for (let at = scores; at < scores + count; at++) if (values[at] > highest) highest = values[at];
    const lead = highest - values[scores + right];
    for (let at = scores; at < scores + count; at++) {
      values[at] = Math.exp(values[at] - highest);
      total += values[at];
    }
    values[scores + right] = 0;
    for (let at = scores; at < scores + count; at++) {
      values[at] = values[at] < this.negligible * total ? 0 : values[at] / total;
      wrong += values[at];
    }
    values[scores + right] = -wrong;
    return lead + Math.log(total);
  }

  private chooseMove(examples: Int32Array, row: number, squaredNorm: number): number {
    const {
      values,
      kernels: { add, dot },
    } = this.floats;
    const { moveOutputs, movesAfter } = this.layout;
    const scores = this.at.scores + CHOICES;
    const [top, slope] = [this.at.top + row * TOP, this.at.topSlope + row * TOP];
    const after = movesAfter + this.shape.written.own[examples[row * EXAMPLE + WORD]] * MOVE_ROW;
    const right = examples[row * EXAMPLE + NEXT_MOVE];
    for (let move = 0; move < MOVES; move++)
      values[scores + move] = dot(moveOutputs + move * TOP, top, TOP) + values[after + move];
    const loss = this.toErrors(scores, MOVES, right);
    for (let move = 0; move < MOVES; move++) {
      const error = values[scores + move];
      if (error === 0) continue;
      add(slope, slope, moveOutputs + move * TOP, error, TOP);
      this.update(moveOutputs + move * TOP, top, error, TOP, squaredNorm);
    }
    this.update(after, scores, 1, MOVE_ROW, dot(scores, scores, MOVE_ROW));
    return loss;
  }
}
