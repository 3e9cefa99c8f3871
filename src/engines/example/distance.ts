/** Weighted edit distance from one input to many examples. Costs are whole hundredths, so that ties are exact. */
import { grown } from '../../platform/collections/int-list.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Edit, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import type { Sentences } from '../../text/packed-text.js';
import { ORDINARY } from '../../text/token-kinds.js';
import { divergence, type Similarity } from './similarity.js';

/** The cost of an insertion or a deletion. */
export const EDIT_COST = 100;
/** The least cost of one word for another. The index can rule examples out only because this is well above 0. */
export const LEAST_SUBSTITUTION = 60;
const MOST_SUBSTITUTION = 140;
/** The divergence at which a substitution costs midway between the two. */
const MIDWAY_DIVERGENCE = 1;
/** The cost of one number or placeholder for another. It is low, since that repair never fails. */
export const COPY_SUBSTITUTION = 10;

/** A word's symbol in matching: all numbers share one, and all placeholders another. Kinds are reserved ids. */
export const symbolOf = (word: number, kind: number): number => (kind === ORDINARY ? word : kind);

export interface DistanceTables {
  similarity: Similarity;
  sourceKinds: Int32Array;
}

export function substitutionCost(
  { similarity, sourceKinds }: DistanceTables,
  word: number,
  kind: number,
  other: number,
): number {
  if (word === other && word !== UNKNOWN) return 0;
  if (kind !== sourceKinds[other]) return MOST_SUBSTITUTION;
  if (kind !== ORDINARY) return COPY_SUBSTITUTION;
  const unlikeness = divergence(similarity, word, other);
  const share = unlikeness / (unlikeness + MIDWAY_DIVERGENCE);
  return LEAST_SUBSTITUTION + Math.round((MOST_SUBSTITUTION - LEAST_SUBSTITUTION) * share);
}

const NOT_MET = -1;

export class ExampleDistance {
  private input: SourceSentence = { words: [], copies: [], kinds: [] };
  /** For each example word met since `setInput`, where its costs against the input's words start in `costs`. */
  private readonly costStarts: Int32Array;
  private readonly met: number[] = [];
  private costs: Int32Array = new Int32Array(1024);
  /** Row `j` is for the first `j` words of the example. */
  private cells: Int32Array = new Int32Array(1024);

  constructor(
    private readonly tables: DistanceTables,
    private readonly examples: Sentences,
  ) {
    this.costStarts = new Int32Array(tables.sourceKinds.length).fill(NOT_MET);
  }

  setInput(input: SourceSentence): void {
    this.input = input;
    for (const word of this.met) this.costStarts[word] = NOT_MET;
    this.met.length = 0;
  }

  /** The distance to an example, or any number above `limit` as soon as it is sure to be. */
  to(example: number, limit: number): number {
    const { words, offsets } = this.examples;
    const first = offsets[example];
    const rows = offsets[example + 1] - first;
    const length = this.input.words.length;
    this.cells = grown(this.cells, (rows + 1) * (length + 1));
    const { cells } = this;
    for (let column = 0; column <= length; column++) cells[column] = EDIT_COST * column;
    for (let row = 1; row <= rows; row++) {
      const start = this.costsOf(words[first + row - 1]) - 1;
      const { costs } = this;
      const here = row * (length + 1);
      const above = here - length - 1;
      // From this column, what is left of the two is equally long. Each step away from it needs one more edit.
      const level = length - rows + row;
      let left = EDIT_COST * row;
      let least = left + EDIT_COST * Math.abs(level);
      cells[here] = left;
      for (let column = 1; column <= length; column++) {
        const paired = cells[above + column - 1] + costs[start + column];
        left = Math.min(paired, Math.min(left, cells[above + column]) + EDIT_COST);
        cells[here + column] = left;
        least = Math.min(least, left + EDIT_COST * Math.abs(level - column));
      }
      if (least > limit) return least;
    }
    return cells[rows * (length + 1) + length];
  }

  /** A cheapest way from the example to the input, in order, with the words that are kept at no cost. */
  edits(example: number): Edit[] {
    this.to(example, Infinity);
    const { words, offsets } = this.examples;
    const width = this.input.words.length + 1;
    const edits: Edit[] = [];
    for (let row = offsets[example + 1] - offsets[example], column = width - 1; row > 0 || column > 0; ) {
      const total = this.cells[row * width + column];
      const canPair = row > 0 && column > 0;
      const cost = canPair ? this.costs[this.costsOf(words[offsets[example] + row - 1]) + column - 1] : 0;
      if (canPair && total === this.cells[(row - 1) * width + column - 1] + cost)
        edits.push({ example: --row, input: --column, cost: cost / EDIT_COST });
      else if (row > 0 && total === this.cells[(row - 1) * width + column] + EDIT_COST)
        edits.push({ example: --row, input: -1, cost: 1 });
      else edits.push({ example: -1, input: --column, cost: 1 });
    }
    return edits.reverse();
  }

  private costsOf(other: number): number {
    if (this.costStarts[other] !== NOT_MET) return this.costStarts[other];
    const { words, kinds } = this.input;
    const start = this.met.length * words.length;
    this.met.push(other);
    this.costStarts[other] = start;
    this.costs = grown(this.costs, start + words.length);
    for (let at = 0; at < words.length; at++)
      this.costs[start + at] = substitutionCost(this.tables, words[at], kinds[at], other);
    return start;
  }
}
