import { describe, expect, it } from 'vitest';
import { logarithms } from '../../../src/platform/collections/logarithms.js';
import { PairIndex } from '../../../src/platform/collections/pair-index.js';
import { sum } from '../../../src/platform/collections/sums.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { findSlot, sortPairs } from '../../../src/statistical/translation-model/word-pairs.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { CandidateLinks } from '../../../src/tools/glossary/generation/candidate-links.js';
import { LinkPosteriors } from '../../../src/tools/glossary/generation/link-posteriors.js';
import {
  BROOD_SIZES,
  flankOf,
  type GenerationModel,
  NONE,
  REACH,
  STRAY,
  secondaryScore,
  shiftOf,
  startingModel,
} from '../../../src/tools/glossary/generation/model.js';
import { reestimatePrimary, reestimateSecondary } from '../../../src/tools/glossary/generation/reestimation.js';
import { PatternSearch } from '../../../src/tools/glossary/generation/search.js';
import { associate } from '../../../src/tools/glossary/mutual-information.js';
import { Random } from '../../platform/collections/random.js';

const SIZE = 8;
const range = (length: number) => [...Array(length).keys()];
const bitextOf = (source: number[][], target: number[][]) => ({
  source: packSentences(source),
  target: packSentences(target),
});

function randomModel(random: Random): GenerationModel {
  const cells = range(SIZE * SIZE).filter(() => random.between(0, 1) < 0.6);
  const [sources, targets] = [cells.map((cell) => Math.floor(cell / SIZE)), cells.map((cell) => cell % SIZE)];
  const model = startingModel(sortPairs(Int32Array.from(sources), Int32Array.from(targets), SIZE, SIZE).pairs);
  const draw = (size: number) => logarithms(size, () => random.between(0.05, 1) ** 2);
  const index = new PairIndex();
  for (const _ of range(30)) index.add(random.integer(0, 2 * SIZE), random.integer(0, SIZE));
  return {
    ...model,
    primary: draw(cells.length),
    silent: draw(SIZE),
    brood: logarithms(model.brood.length, (at) => random.between(0.5, 1) * 0.2 ** (at % BROOD_SIZES)),
    distance: draw(model.distance.length),
    secondaryPairs: index.toShared(),
    secondary: draw(index.size),
    unseen: draw(2 * SIZE),
  };
}

const slotsOf = ({ pairs }: GenerationModel, source: number[], target: number[]) =>
  Int32Array.from(source.flatMap((from) => target.map((to) => findSlot(pairs, from, to))));

/** Formula 5.2, factor by factor. */
function scoreOf(model: GenerationModel, source: number[], target: number[], origins: number[], parents: number[]) {
  let score = sum(source.map((word, at) => (origins.includes(at) ? 0 : model.silent[word])));
  for (const [at, word] of target.entries()) {
    const [origin, parent] = [origins[at], parents[at]];
    if (origin !== NONE) {
      score += model.primary[findSlot(model.pairs, source[origin], word)] ?? Number.NEGATIVE_INFINITY;
      score += model.distortion[shiftOf(origin, at, source.length, target.length)];
      for (const isRight of [false, true]) {
        const children = parents.filter((other, child) => other === at && child > at === isRight);
        score += model.brood[BROOD_SIZES * flankOf(word, isRight) + children.length];
      }
    } else if (parent === NONE) score += STRAY + model.background[word];
    else
      score += secondaryScore(model, flankOf(target[parent], at > parent), word) + model.distance[REACH + at - parent];
  }
  return score;
}

const product = (choices: number[][]) =>
  choices.reduce<number[][]>((rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]]);

function bestByEnumeration(model: GenerationModel, source: number[], target: number[]) {
  let best = Number.NEGATIVE_INFINITY;
  for (const origins of product(target.map(() => [NONE, ...source.keys()]))) {
    const primaries = range(target.length).filter((at) => origins[at] !== NONE);
    if (new Set(primaries.map((at) => origins[at])).size < primaries.length) continue;
    for (const parents of product(origins.map((origin) => (origin === NONE ? [NONE, ...primaries] : [NONE])))) {
      best = Math.max(best, scoreOf(model, source, target, origins, parents));
    }
  }
  return best;
}

describe('the generation model', () => {
  it('scores its pattern as the formula does, and nearly always finds the best of all', () => {
    const random = new Random(1988);
    let found = 0;
    for (const _ of range(200)) {
      const model = randomModel(random);
      const [source, target] = [4, 6].map((limit) => random.sentence(random.integer(1, limit), SIZE));
      const search = new PatternSearch(bitextOf([source], [target]), model);
      search.run(0, slotsOf(model, source, target), 0);
      const origins = target.map((_, at) => search.links.source[search.pattern.linkOfTarget(at)] ?? NONE);
      const parents = target.map((_, at) => search.pattern.parentOf(at));
      const score = scoreOf(model, source, target, origins, parents);
      expect(search.pattern.score + sum(source.map((word) => model.silent[word]))).toBeCloseTo(score, 4);
      const best = bestByEnumeration(model, source, target);
      expect(score).toBeLessThanOrEqual(best + 1e-6);
      found += +(score > best - 1e-6);
    }
    expect(found).toBeGreaterThanOrEqual(180);
  });

  it.each([
    [[3], [4, 5, 6, 7]],
    [[4, 5, 6, 7], [3]],
  ])('shares one word exactly among its rival links', (source, target) => {
    const model = randomModel(new Random(2));
    const links = new CandidateLinks(bitextOf([source], [target]), model);
    links.load(0, slotsOf(model, source, target), 0);
    const weights = range(links.size).map((link) => Math.exp(links.gain[link]));
    const posteriors = new LinkPosteriors().compute(links);
    expect(links.size).toBeGreaterThan(1);
    for (const [link, weight] of weights.entries())
      expect(posteriors[link]).toBeCloseTo(weight / (1 + sum(weights)), 9);
  });

  it('re-estimates distributions that sum to 1', () => {
    const start = randomModel(new Random(3));
    const counts = { bySlot: new Float64Array(start.primary.length).fill(2), byShift: new Float64Array(25).fill(1) };
    const words = new Int32Array(SIZE).fill(20);
    const text = packSentences([[3, 4, 5, 3, 4, 6]]);
    const patterns = { origins: Int32Array.of(-1, 0, -1, -1, 1, -1), parents: Int32Array.of(1, -1, 1, 4, -1, 4) };
    const model = reestimateSecondary(reestimatePrimary(start, counts, [words, words]), text, patterns);
    const total = (logs: Iterable<number>) => sum(Array.from(logs, Math.exp));
    const { rowStarts } = model.pairs;
    for (const word of range(SIZE)) {
      expect(total([model.silent[word], ...model.primary.subarray(rowStarts[word], rowStarts[word + 1])])).toBeCloseTo(
        1,
        5,
      );
    }
    for (const flank of range(2 * SIZE)) {
      expect(total(range(SIZE).map((word) => secondaryScore(model, flank, word)))).toBeCloseTo(1, 5);
      expect(total(model.brood.subarray(BROOD_SIZES * flank, BROOD_SIZES * (flank + 1)))).toBeCloseTo(1, 1);
    }
  });
});

it('counts 1/n for each word of a translation, as in section 3', async () => {
  const bitext = bitextOf(
    [[3, 4], [3]],
    [
      [3, 4],
      [3, 5, 5, 5],
    ],
  );
  const { pairs, probability, prior } = await associate(bitext, 5, 6, new WorkerPool(1));
  expect(probability[findSlot(pairs, 3, 3)]).toBeCloseTo((1 / 2 + 1 / 4) / 2);
  expect(probability[findSlot(pairs, 4, 4)]).toBeCloseTo(1 / 2);
  expect(prior[3]).toBeCloseTo((1 / 2 + 1 / 2 + 1 / 4) / 3);
});
