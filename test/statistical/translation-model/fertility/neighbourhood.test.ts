import { describe, expect, it } from 'vitest';
import { NULL_WORD } from '../../../../src/statistical/translation-model/alignment-model.js';
import { partition } from '../../../../src/statistical/translation-model/em.js';
import type { DistortionName, FertilityModel } from '../../../../src/statistical/translation-model/fertility/model.js';
import type { FertilityCounts } from '../../../../src/statistical/translation-model/fertility/neighbourhood.js';
import {
  fertilityCountSizes,
  fertilityEStep,
} from '../../../../src/statistical/translation-model/fertility/training.js';
import { SOURCE } from '../../../../src/statistical/translation-model/lexicon.js';
import { findSlot } from '../../../../src/statistical/translation-model/word-pairs.js';
import { expectAllClose } from '../../../platform/collections/closeness.js';
import { total } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';
import { allWordPairs, DISTORTION_NAMES, driverOf, type Pair, randomFertilityModel, wordPairsOf } from '../models.js';
import { emptyCounts, trainingScores } from '../scoring.js';
import { allAlignments, ceptParameters, slowScore } from '../slow-alignments.js';

const SIZE = 8;
/** The long source sentences reach the tails of the fertility and of the relative distortion. */
const SOURCE_LENGTHS = [1, 2, 3, 4, 4, 5, 8, 7];
const TARGET_LENGTHS = [1, 3, 2, 4, 5, 3, 1, 2];

/** With an even seed, the lexicon lacks a quarter of the word pairs. */
function randomCase(seed: number, distortion: DistortionName) {
  const random = new Random(seed);
  const rows = allWordPairs(SIZE).filter(() => seed % 2 === 1 || random.between(0, 1) < 0.75);
  const model = randomFertilityModel(random, wordPairsOf(rows, SIZE), distortion);
  const pairs = SOURCE_LENGTHS.map(
    (length, at): Pair => [random.sentence(length, SIZE), random.sentence(TARGET_LENGTHS[at], SIZE)],
  );
  const possible = pairs.map((pair) =>
    allAlignments(pair[0].length, pair[1].length).filter((origins) => slowScore(model, pair, origins) > -Infinity),
  );
  return { model, pairs, possible, starts: possible.map((alignments) => random.pick(alignments)) };
}

function isWithinOneStep(center: number[], other: number[]): boolean {
  const changed = [...center.keys()].filter((at) => center[at] !== other[at]);
  const [first, second] = changed;
  const isSwap = changed.length === 2 && center[first] === other[second] && center[second] === other[first];
  return changed.length <= 1 || isSwap;
}

function addCounts(counts: FertilityCounts, model: FertilityModel, pair: Pair, origins: number[], weight: number) {
  const [source, target] = pair;
  for (const [at, origin] of origins.entries()) {
    if (origin === NULL_WORD) counts.sourceFromNull[source[at]] += weight;
    else counts.links[2 * findSlot(model.lexicon.pairs, source[at], target[origin]) + SOURCE] += weight;
  }
  const { fertility, distortion } = ceptParameters(model, pair, origins);
  for (const { cell } of fertility) counts.fertility[cell] += weight;
  for (const { cell } of distortion) counts.distortion[cell] += weight;
}

async function runEStep(model: FertilityModel, pairs: Pair[], starts: number[][], climb: boolean) {
  const driver = driverOf(pairs);
  const origins = Int32Array.from(starts.flat());
  const sizes = fertilityCountSizes(model);
  const parameters = { model, origins, climb, beam: 0 };
  const all = await driver.expect('', fertilityEStep, model.lexicon.pairs, parameters, total(Object.values(sizes)));
  const { offsets } = driver.blocks.whole().source;
  const ends = pairs.map((_, at) => [...origins.subarray(offsets[at], offsets[at + 1])]);
  return { counts: partition(all, sizes), ends };
}

function expectSameCounts(actual: FertilityCounts, expected: FertilityCounts) {
  for (const name of Object.keys(expected) as (keyof FertilityCounts)[]) {
    expectAllClose(actual[name], expected[name], 1e-5);
  }
}

describe.each(DISTORTION_NAMES)('with %s distortion', (distortion) => {
  it('scores every alignment as the product of its factors', () => {
    const { model, pairs, possible } = randomCase(1, distortion);
    for (const [at, pair] of pairs.entries()) {
      const expected = possible[at].map((origins) => slowScore(model, pair, origins));
      expectAllClose(trainingScores(model, pair, possible[at]), expected, 1e-5);
    }
  });

  it('counts the alignments as they are when it does not climb', async () => {
    const { model, pairs, starts } = randomCase(2, distortion);
    const { counts, ends } = await runEStep(model, pairs, starts, false);
    const expected = emptyCounts(model);
    for (const [at, pair] of pairs.entries()) addCounts(expected, model, pair, starts[at], 1);
    expect(ends).toEqual(starts);
    expectSameCounts(counts, expected);
  });

  it.each([3, 4, 5, 6])('climbs to a local best and sums over its neighbourhood (seed %i)', async (seed) => {
    const { model, pairs, possible, starts } = randomCase(seed, distortion);
    const { counts, ends } = await runEStep(model, pairs, starts, true);
    const expected = emptyCounts(model);
    for (const [at, pair] of pairs.entries()) {
      const near = possible[at].filter((origins) => isWithinOneStep(ends[at], origins));
      const scores = near.map((origins) => slowScore(model, pair, origins));
      const reached = slowScore(model, pair, ends[at]);
      expect(reached).toBeCloseTo(Math.max(...scores), 5);
      expect(reached).toBeGreaterThanOrEqual(slowScore(model, pair, starts[at]));
      const mass = total(scores.map(Math.exp));
      for (const [index, origins] of near.entries()) {
        addCounts(expected, model, pair, origins, Math.exp(scores[index]) / mass);
      }
      expected.logLikelihood[0] += Math.log(mass);
    }
    expectSameCounts(counts, expected);
  });
});
