/** Edit distance with substitutions, on which TER and the two accuracies rest. */

export interface EditTableOptions {
  /** Only cells this near the diagonal are filled, so a path that strays further is missed. */
  radius: number;
  /** An insertion or a deletion costs 1. */
  substitutionCost: number;
}

export interface EditPath {
  /** 1 for each token that needs no edit. */
  outputKept: Uint8Array;
  referenceKept: Uint8Array;
  /** Per reference token, how many output tokens the path has passed once it has passed that one. */
  outputEnds: Int32Array;
}

/** The distances from one reference to outputs of one length. Row i is for the first i tokens of the output. */
export class EditTable {
  /** Row i holds the columns from `firstColumns[i]` up to `endColumns[i]`, and column j is at `origins[i] + j`. */
  private readonly firstColumns: number[] = [0];
  private readonly endColumns: number[];
  private readonly origins: number[] = [0];
  private readonly cells: Float64Array;
  private readonly substitutionCost: number;
  /** The output that the rows stand for. */
  private readonly output: Int32Array;

  /** Tokens are ids from 0. */
  constructor(
    private readonly reference: Int32Array,
    outputLength: number,
    options: EditTableOptions,
  ) {
    const columns = reference.length + 1;
    const slope = reference.length / outputLength;
    // On a steep diagonal, the band must widen for one row to touch the next.
    const radius = slope / 2 > options.radius ? Math.ceil(slope / 2 + options.radius) : options.radius;
    this.endColumns = [columns];
    let size = columns;
    for (let row = 1; row <= outputLength; row++) {
      const diagonal = Math.floor(row * slope);
      const first = Math.max(0, diagonal - radius);
      const end = Math.min(columns, diagonal + radius);
      this.firstColumns.push(first);
      this.endColumns.push(end);
      this.origins.push(size - first);
      size += end - first;
    }
    this.cells = new Float64Array(size);
    for (let column = 0; column < columns; column++) this.cells[column] = column;
    this.substitutionCost = options.substitutionCost;
    this.output = new Int32Array(outputLength).fill(-1);
  }

  /** The distance to an output. It reuses the rows of the tokens that this output and the one before begin with. */
  distance(output: Int32Array): number {
    let shared = 0;
    while (shared < output.length && output[shared] === this.output[shared]) shared++;
    for (let position = shared; position < output.length; position++) this.fillRow(position + 1, output[position]);
    return this.at(output.length, this.reference.length);
  }

  /** A cheapest path. Read from the end, ties go to a match or substitution, then a deletion, then an insertion. */
  path(output: Int32Array): EditPath {
    const { reference } = this;
    this.distance(output);
    const outputKept = new Uint8Array(output.length);
    const referenceKept = new Uint8Array(reference.length);
    const outputEnds = new Int32Array(reference.length);
    for (let row = output.length, column = reference.length; row > 0 && column > 0; ) {
      const cost = this.at(row, column);
      const isMatch = output[row - 1] === reference[column - 1];
      if (cost === this.at(row - 1, column - 1) + (isMatch ? 0 : this.substitutionCost)) {
        outputEnds[--column] = row--;
        outputKept[row] = referenceKept[column] = Number(isMatch);
      } else if (cost === this.at(row - 1, column) + 1) row--;
      else outputEnds[--column] = row;
    }
    return { outputKept, referenceKept, outputEnds };
  }

  private at(row: number, column: number): number {
    const isFilled = column >= this.firstColumns[row] && column < this.endColumns[row];
    return isFilled ? this.cells[this.origins[row] + column] : Number.POSITIVE_INFINITY;
  }

  private fillRow(row: number, token: number): void {
    const { cells, reference, substitutionCost } = this;
    const origin = this.origins[row];
    const end = this.endColumns[row];
    const originAbove = this.origins[row - 1];
    const endAbove = this.endColumns[row - 1];
    this.output[row - 1] = token;
    let column = this.firstColumns[row];
    let left = Number.POSITIVE_INFINITY;
    let aboveLeft = this.at(row - 1, column - 1);
    if (column === 0) {
      aboveLeft = this.at(row - 1, column++);
      left = cells[origin] = row;
    }
    for (; column < end; column++) {
      const above = column < endAbove ? cells[originAbove + column] : Number.POSITIVE_INFINITY;
      const paired = token === reference[column - 1] ? aboveLeft : aboveLeft + substitutionCost;
      left = cells[origin + column] = Math.min(paired, above + 1, left + 1);
      aboveLeft = above;
    }
  }
}
