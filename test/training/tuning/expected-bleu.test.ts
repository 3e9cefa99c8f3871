import { expect, it } from 'vitest';
import { BLEU_STATISTICS, bleuFromStatistics, bleuStatistics } from '../../../src/evaluation/metrics/bleu.js';
import { type CandidateList, expectedLogBleu, featureCovariance } from '../../../src/training/tuning/expected-bleu.js';
import { scoreCandidates } from '../../../src/training/tuning/weights.js';
import { expectAllClose } from '../../platform/collections/closeness.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { weigh } from '../../statistical/decoder/brute-force.js';

const WIDTH = 4;

interface Row {
  features: number[];
  statistics: number[];
}

/** Candidates are their reference with some words changed, and about `extra` words longer. */
function randomRows(random: Random, sentences: number, extra: number): Row[][] {
  return range(0, sentences).map(() => {
    const reference = random.sentence(12, 30);
    return range(0, random.integer(1, 7)).map(() => {
      const words = range(0, 12 + extra + random.integer(-1, 2)).map((at) =>
        random.between(0, 1) < 0.8 ? (reference[at] ?? 0) : 0,
      );
      const features = range(0, WIDTH).map(() => random.between(-3, 0));
      return { features, statistics: bleuStatistics(words, [reference]) };
    });
  });
}

const listOf = (rows: Row[]): CandidateList => ({
  features: Float64Array.from(rows.flatMap(({ features }) => features)),
  statistics: Float64Array.from(rows.flatMap(({ statistics }) => statistics)),
});

const valueAt = (sentences: Row[][], weights: number[], gradient = new Float64Array(WIDTH)): number =>
  expectedLogBleu(sentences.map(listOf), Float64Array.from(weights), gradient);

/** Log BLEU of the statistics summed with these shares. */
function logBleuOf(sentences: Row[][], sharesOf: (rows: Row[]) => number[]): number {
  const shares = sentences.flatMap(sharesOf);
  const sums = range(0, BLEU_STATISTICS).map((at) =>
    total(sentences.flat().map(({ statistics }, row) => shares[row] * statistics[at])),
  );
  return Math.log(bleuFromStatistics(sums) / 100);
}

it.each([
  ['too short', -3],
  ["at the brevity penalty's corner", 0],
  ['too long', 3],
])('has the gradient that finite differences give when the output is %s', (_, extra) => {
  const random = new Random(10 + extra);
  const sentences = randomRows(random, 12, extra);
  for (const scale of [0, 1, 10]) {
    const weights = range(0, WIDTH).map(() => scale * random.between(-1, 1));
    const gradient = new Float64Array(WIDTH).fill(99);
    valueAt(sentences, weights, gradient);
    const shifted = (at: number, step: number) => valueAt(sentences, weights.with(at, weights[at] + step));
    const differences = range(0, WIDTH).map((at) => (shifted(at, 1e-4) - shifted(at, -1e-4)) / 2e-4);
    expectAllClose(gradient, differences, 1e-6);
    expect(Math.hypot(...differences)).toBeGreaterThan(1e-4);
  }
});

it.each([-3, 3])('is the log BLEU of the expected statistics, but for smoothing (%i extra words)', (extra) => {
  const sentences = randomRows(new Random(1), 200, extra);
  const weights = [1, -0.5, 0.3, 2];
  const expected = logBleuOf(sentences, (rows) => {
    const masses = rows.map(({ features }) => Math.exp(weigh(weights, features)));
    return masses.map((mass) => mass / total(masses));
  });
  expect(valueAt(sentences, weights)).toBeCloseTo(expected, 2);
});

it('is the log BLEU of the best candidates under weights large enough to overflow', () => {
  const sentences = randomRows(new Random(2), 200, 3);
  const expected = logBleuOf(sentences, (rows) =>
    rows.map((row) => +rows.every((other) => row.features[0] <= other.features[0])),
  );
  expect(valueAt(sentences, [-1e6, 0, 0, 0])).toBeCloseTo(expected, 2);
});

it('stays finite when nothing matches', () => {
  const rows = [[1], [2, 2]].map((words) => ({
    features: [words.length, 0, 0, 0],
    statistics: bleuStatistics(words, [[7, 8, 9]]),
  }));
  const gradient = new Float64Array(WIDTH);
  expect([valueAt([rows], [1, 1, 1, 1], gradient), ...gradient].every(Number.isFinite)).toBe(true);
});

it('has the gradient that finite differences give when chrF has a share', () => {
  const random = new Random(3);
  const lists = range(0, 10).map(() => {
    const candidates = range(0, 5).map(() => ({
      words: random.sentence(3, 9),
      copiedFrom: [],
      features: range(0, WIDTH).map(() => random.between(-3, 0)),
    }));
    return scoreCandidates(candidates, [], random.sentence(3, 9), (word) => `word${word}`);
  });
  const value = (weights: number[], gradient = new Float64Array(WIDTH), share = 0.75) =>
    expectedLogBleu(lists, Float64Array.from(weights), gradient, share);
  const [weights, gradient] = [[1, -0.5, 0.3, 0.1], new Float64Array(WIDTH)];
  value(weights, gradient);
  const shifted = (at: number, step: number) => value(weights.with(at, weights[at] + step));
  expectAllClose(
    gradient,
    range(0, WIDTH).map((at) => (shifted(at, 1e-4) - shifted(at, -1e-4)) / 2e-4),
    1e-5,
  );
});

it('sums the covariance of the features within each list', () => {
  // Two equally likely candidates lie at ±(1, -2) from their mean.
  const list = { features: Float64Array.of(3, 0, 1, 4), statistics: new Float64Array(2 * BLEU_STATISTICS) };
  expectAllClose([...featureCovariance([list, list], Float64Array.of(0, 0))], [2, 0, -4, 8], 1e-9);
});
