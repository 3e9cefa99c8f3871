/** The possible links of one sentence pair. Pruning leaves a few for each word, and all later work is on those. */
import { grown } from '../../platform/collections/int-list.js';
import { type Bitext, sentenceLength } from '../../text/packed-text.js';
import { type Direction, type Lexicon, SOURCE, TARGET } from './lexicon.js';
import { NO_SLOT } from './word-pairs.js';

/** The most tokens that either side of a pair may have. */
export const MAX_PAIR_LENGTH = 1000;
/** Shifting by this gives -1 for `NO_SLOT`, which is negative, and 0 for any slot. */
const SIGN_SHIFT = 31;

/**
 * The weight of a link whose ends, each as a share of its sentence, are `offset` apart. It averages 1, and has a floor
 * for languages whose word orders differ.
 */
export function nearDiagonal(offset: number): number {
  const nearness = 1 - Math.abs(offset);
  const squared = nearness * nearness;
  return 3 * (squared * squared * nearness + 0.05);
}

/** The lattice as one direction sees it: the words of this side are generated, those of the other generate. */
export class LatticeSide {
  length = 0;
  /** By link. */
  position: Int32Array = new Int32Array(0);
  emission: Float64Array = new Float64Array(0);
  posterior: Float64Array = new Float64Array(0);
  /** By position. */
  readonly words = new Int32Array(MAX_PAIR_LENGTH);
  readonly nullEmission = new Float64Array(MAX_PAIR_LENGTH);
  readonly nullPosterior = new Float64Array(MAX_PAIR_LENGTH);
  /** The sum of a word's emissions, the null word's included. */
  readonly total = new Float64Array(MAX_PAIR_LENGTH);
  /** After `groupLinks`, the links of a position are `grouped[starts[position]]` up to the next start. */
  readonly starts = new Int32Array(MAX_PAIR_LENGTH + 2);
  grouped: Int32Array = new Int32Array(0);

  reset(words: Int32Array, first: number, length: number, fromNull: Float32Array, cells: number): void {
    this.length = length;
    this.position = grown(this.position, cells);
    this.emission = grown(this.emission, cells);
    this.posterior = grown(this.posterior, cells);
    this.grouped = grown(this.grouped, cells);
    for (let position = 0; position < length; position++) {
      this.words[position] = words[first + position];
      this.nullEmission[position] = fromNull[this.words[position]];
      this.total[position] = this.nullEmission[position];
    }
  }

  groupLinks(size: number): void {
    const { starts, position, grouped, length } = this;
    // A counting sort. The counts are offset by two, so that placing the links leaves each start at its own index.
    for (let at = 0; at < length + 2; at++) starts[at] = 0;
    for (let link = 0; link < size; link++) starts[position[link] + 2]++;
    for (let at = 2; at <= length; at++) starts[at] += starts[at - 1];
    for (let link = 0; link < size; link++) grouped[starts[position[link] + 1]++] = link;
  }
}

/**
 * A link is an index into `slot` and into the by-link arrays of both sides, so its two ends are the `position` of each.
 * Its slot holds one probability for each direction, at `2 * slot + direction` in the lexicon.
 */
export class Lattice {
  /** The number of links. */
  size = 0;
  slot: Int32Array = new Int32Array(0);
  readonly sides: [LatticeSide, LatticeSide] = [new LatticeSide(), new LatticeSide()];

  /** Gathers the cells that have a slot, source position by source position. */
  load(lexicon: Lexicon, bitext: Bitext, pair: number, slots: Int32Array, firstCell: number): void {
    const source = this.sides[SOURCE];
    const target = this.sides[TARGET];
    const height = sentenceLength(bitext.source, pair);
    const width = sentenceLength(bitext.target, pair);
    source.reset(bitext.source.words, bitext.source.offsets[pair], height, lexicon.fromNull[SOURCE], height * width);
    target.reset(bitext.target.words, bitext.target.offsets[pair], width, lexicon.fromNull[TARGET], height * width);
    this.slot = grown(this.slot, height * width);
    const { slot } = this;
    const { probability } = lexicon;
    const { position: rows, emission: sourceEmission } = source;
    const { position: columns, emission: targetEmission, total: targetTotal } = target;
    let size = 0;
    for (let row = 0, cell = firstCell; row < height; row++) {
      const first = size;
      // Written for every cell and kept for those with a slot: a branch here would be mispredicted constantly.
      for (let column = 0; column < width; column++, cell++) {
        slot[size] = slots[cell];
        columns[size] = column;
        size += 1 + (slots[cell] >> SIGN_SHIFT);
      }
      let total = 0;
      for (let link = first; link < size; link++) {
        rows[link] = row;
        sourceEmission[link] = probability[2 * slot[link] + SOURCE];
        targetEmission[link] = probability[2 * slot[link] + TARGET];
        total += sourceEmission[link];
        targetTotal[columns[link]] += targetEmission[link];
      }
      source.total[row] += total;
    }
    this.size = size;
  }

  /** Adds a link that has no slot. */
  add(row: number, column: number, sourceEmission: number, targetEmission: number): void {
    const [source, target] = this.sides;
    this.slot[this.size] = NO_SLOT;
    source.position[this.size] = row;
    target.position[this.size] = column;
    source.emission[this.size] = sourceEmission;
    target.emission[this.size++] = targetEmission;
  }

  /** Weighs the links by their distance from the diagonal, for Model 1, which has no other sense of order. */
  favourDiagonal(): void {
    const [source, target] = this.sides;
    for (const { total, nullEmission, length } of this.sides)
      for (let at = 0; at < length; at++) total[at] = nullEmission[at];
    const rowStep = 1 / source.length;
    const columnStep = 1 / target.length;
    for (let link = 0; link < this.size; link++) {
      const row = source.position[link];
      const column = target.position[link];
      const weight = nearDiagonal((row + 0.5) * rowStep - (column + 0.5) * columnStep);
      source.emission[link] *= weight;
      target.emission[link] *= weight;
      source.total[row] += source.emission[link];
      target.total[column] += target.emission[link];
    }
  }

  /** Drops the links that have under `share` of their word's total emission in both directions. */
  prune(share: number): void {
    for (const { posterior, emission, total, position } of this.sides) {
      for (let link = 0; link < this.size; link++) posterior[link] = emission[link] / total[position[link]];
    }
    this.keepLikely(share);
  }

  /** Drops the links whose posterior is under `minimum` in both directions. */
  keepLikely(minimum: number): void {
    const { slot } = this;
    const { position: rows, emission: sourceEmission, posterior: sourcePosterior } = this.sides[SOURCE];
    const { position: columns, emission: targetEmission, posterior: targetPosterior } = this.sides[TARGET];
    let kept = 0;
    for (let link = 0; link < this.size; link++) {
      if (sourcePosterior[link] < minimum && targetPosterior[link] < minimum) continue;
      slot[kept] = slot[link];
      rows[kept] = rows[link];
      columns[kept] = columns[link];
      sourceEmission[kept] = sourceEmission[link];
      targetEmission[kept] = targetEmission[link];
      sourcePosterior[kept] = sourcePosterior[link];
      targetPosterior[kept++] = targetPosterior[link];
    }
    this.size = kept;
  }

  /** The side whose words generate those of `direction`. */
  opposite(direction: Direction): LatticeSide {
    return this.sides[1 - direction];
  }
}

/** IBM Model 1, in which every position is equally likely. Sets the posteriors and returns the log-likelihood. */
export function inferModel1(lattice: Lattice, direction: Direction): number {
  const { length, position, emission, posterior, total, nullEmission, nullPosterior } = lattice.sides[direction];
  let logLikelihood = -length * Math.log(lattice.opposite(direction).length + 1);
  for (let at = 0; at < length; at++) {
    nullPosterior[at] = nullEmission[at] / total[at];
    logLikelihood += Math.log(total[at]);
  }
  for (let link = 0; link < lattice.size; link++) posterior[link] = emission[link] / total[position[link]];
  return logLikelihood;
}
