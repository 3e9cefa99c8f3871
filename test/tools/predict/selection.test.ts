import { expect, it } from 'vitest';
import { FIRST_WORD } from '../../../src/platform/collections/vocabulary.js';
import { EmDriver } from '../../../src/statistical/translation-model/em.js';
import { type Lexicon, TARGET } from '../../../src/statistical/translation-model/lexicon.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { rankFeatures } from '../../../src/tools/predict/baseline-and-features.js';
import { model1Probability } from '../../../src/tools/predict/linear.js';
import { ibm1Gains, LIKELY, SMOOTHING } from '../../../src/tools/predict/selection/ibm1-gain.js';
import { rankByMutualInformation } from '../../../src/tools/predict/selection/mutual-information.js';
import { SELECTIONS } from '../../../src/tools/predict/selection/names.js';
import { BestPairs } from '../../../src/tools/predict/selection/ranking.js';
import { randomTraining, SIZE } from './training-data.js';

const { sources, targets, job, baseline } = await randomTraining();

it('gives a pair the IBM1 gain that really removing it loses, or a little more if it is unlikely', async () => {
  const { lexicon } = baseline;
  const logLikelihood = (model: Lexicon) =>
    targets
      .flatMap((target, pair) => target.map((word) => model1Probability(model, sources[pair], word)))
      .reduce((total, probability) => total + Math.log((1 - SMOOTHING) * probability + SMOOTHING / SIZE), 0);
  const gains = await ibm1Gains(new EmDriver(job.bitext, job.pool, job.reporter), lexicon);
  const { rowStarts } = lexicon.pairs;
  expect(gains.length).toBeGreaterThan(50);
  for (let word = FIRST_WORD; word < SIZE; word++) {
    for (let slot = rowStarts[word]; slot < rowStarts[word + 1]; slot++) {
      const probability = lexicon.probability.slice();
      const removed = probability[2 * slot + TARGET];
      for (let at = rowStarts[word]; at < rowStarts[word + 1]; at++) probability[2 * at + TARGET] /= 1 - removed;
      probability[2 * slot + TARGET] = 0;
      const lost = logLikelihood(lexicon) - logLikelihood({ ...lexicon, probability });
      const leftOut = removed < LIKELY ? (removed / (1 - removed)) * targets.flat().length : 0;
      expect(gains[slot]).toBeGreaterThan(lost - 5e-4);
      expect(gains[slot]).toBeLessThan(lost + leftOut + 5e-4);
    }
  }
});

it('gives a pair nearly the MEMD gain of its best weight', async () => {
  for (const { source, target, score } of await rankFeatures(job, baseline, 'memd-gain', 5)) {
    const positions = baseline.folds.flatMap(({ pairs, trigram }) =>
      pairs
        .filter((pair) => sources[pair].includes(source))
        .flatMap((pair) =>
          [...targets[pair], -1].map((word, at) => [
            +(word === target),
            trigram.probability(targets[pair], at, target),
          ]),
        ),
    );
    const gain = (weight: number) =>
      positions.reduce((total, [fires, prior]) => total + fires * weight - Math.log1p(prior * Math.expm1(weight)), 0);
    const best = Math.max(...Array.from({ length: 200 }, (_, step) => gain(step / 20)));
    expect(Math.abs(score / best - 1)).toBeLessThan(0.1);
  }
});

it('finds one bit of mutual information between two words that each fill half the corpus together', () => {
  const side = packSentences([[3], [4], [3], [4]]);
  const [best] = rankByMutualInformation({ source: side, target: side }, 5, 5, 1);
  expect(best).toEqual({ source: 3, target: 3, score: expect.closeTo(Math.LN2, 12) });
});

it.each(SELECTIONS)('ranks true translations first by %s', async (selection) => {
  const ranked = await rankFeatures(job, baseline, selection, 6);
  expect(ranked.map(({ source, target }) => source === target)).toEqual(Array(6).fill(true));
});

it('keeps the best pairs, and the earlier of equals', () => {
  const best = new BestPairs(2);
  for (const [at, score] of [1, 5, 3, 2, 5, 9, 5].entries()) best.offer(at, at, score);
  expect(best.ranked().map(({ source }) => source)).toEqual([5, 1]);
});
