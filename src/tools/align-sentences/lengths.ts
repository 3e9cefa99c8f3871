/** The length model: long sentences have long translations (Brown, Lai and Mercer 1991; Gale and Church 1993). */
import { type Group, type GroupScorer, isPaired, MAX_GROUP } from './search.js';

export interface LengthModel {
  /** Target characters for each source character. */
  ratio: number;
  /** The mean difference between the two lengths, once on one scale, over the square root of their mean. */
  spread: number;
}

export const INITIAL_SPREAD = 1.5;
/** The weight of `INITIAL_SPREAD`, in observed groups. */
const PRIOR_GROUPS = 10;
/** A floor on the variance, so that few or equally long sentences do not make any other length impossible. */
const MIN_LOG_VARIANCE = 0.1;

/** One side's lengths, with a fit of what is usual for each number of sentences. */
export class SentenceLengths {
  private readonly before: Float64Array;
  /** At `MAX_GROUP * end + count - 1`. */
  private readonly logDensities: Float64Array;

  constructor(readonly lengths: number[]) {
    this.before = new Float64Array(lengths.length + 1);
    for (const [index, length] of lengths.entries()) this.before[index + 1] = this.before[index] + length;
    this.logDensities = new Float64Array(MAX_GROUP * this.before.length);
    for (let count = 1; count <= MAX_GROUP; count++) this.fitLogNormal(count);
  }

  get total(): number {
    return this.before[this.lengths.length];
  }

  between(from: number, to: number): number {
    return this.before[to] - this.before[from];
  }

  /** The log density of the length of the `count` sentences before `end`, among all runs of so many. */
  logDensity(end: number, count: number): number {
    return this.logDensities[MAX_GROUP * end + count - 1];
  }

  private fitLogNormal(count: number): void {
    const logs = this.lengths.slice(count - 1).map((_, from) => Math.log(this.between(from, from + count)));
    const mean = logs.reduce((total, log) => total + log, 0) / logs.length;
    const squares = logs.map((log) => (log - mean) ** 2);
    const variance = Math.max(MIN_LOG_VARIANCE, squares.reduce((total, square) => total + square, 0) / logs.length);
    for (const [from, log] of logs.entries()) {
      this.logDensities[MAX_GROUP * (from + count) + count - 1] =
        -log - squares[from] / (2 * variance) - Math.log(2 * Math.PI * variance) / 2;
    }
  }
}

/**
 * Scores a group by its difference of lengths, under a Laplace distribution whose long tails allow free translation.
 */
export function lengthScorer(source: SentenceLengths, target: SentenceLengths, model: LengthModel): GroupScorer {
  const scale = Math.sqrt(model.ratio);
  return (sourceEnd: number, targetEnd: number, sources: number, targets: number): number => {
    const first = source.between(sourceEnd - sources, sourceEnd) * scale;
    const second = target.between(targetEnd - targets, targetEnd) / scale;
    const deviation = model.spread * Math.sqrt((first + second) / 2);
    const byChance = (source.logDensity(sourceEnd, sources) + target.logDensity(targetEnd, targets)) / 2;
    return -Math.abs(first - second) / deviation - Math.log(2 * deviation) - byChance;
  };
}

export function reestimateLengths(
  source: SentenceLengths,
  target: SentenceLengths,
  groups: Group[],
  earlier: LengthModel,
): LengthModel {
  const pairs = groups
    .filter(isPaired)
    .map((group) => [
      source.between(group.sourceFrom, group.sourceTo),
      target.between(group.targetFrom, group.targetTo),
    ]);
  if (pairs.length === 0) return earlier;
  const total = (value: (pair: number[]) => number): number => pairs.reduce((sum, pair) => sum + value(pair), 0);
  const ratio = total((pair) => pair[1]) / total((pair) => pair[0]);
  const scale = Math.sqrt(ratio);
  const differences = total(([a, b]) => Math.abs(a * scale - b / scale) / Math.sqrt((a * scale + b / scale) / 2));
  return { ratio, spread: (differences + PRIOR_GROUPS * INITIAL_SPREAD) / (pairs.length + PRIOR_GROUPS) };
}
