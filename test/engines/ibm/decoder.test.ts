import { describe, expect, it } from 'vitest';
import { createIbmDecoder, type IbmLimits, ibmLimits } from '../../../src/engines/ibm/decoder.js';
import { IBM_FEATURES } from '../../../src/engines/ibm/options.js';
import { FIRST_WORD, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import type { Candidate } from '../../../src/statistical/decoder/sentence-decoder.js';
import { NULL_WORD } from '../../../src/statistical/translation-model/alignment-model.js';
import type { DistortionName } from '../../../src/statistical/translation-model/fertility/model.js';
import { SOURCE } from '../../../src/statistical/translation-model/lexicon.js';
import { NEGATES } from '../../../src/text/languages/polarity.js';
import { COPIED, ORDINARY, PLACEHOLDER } from '../../../src/text/token-kinds.js';
import { expectAllClose } from '../../platform/collections/closeness.js';
import { range } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import {
  bruteForce,
  copiedPositions,
  type Grouping,
  type Problem,
  slowFeatures,
  weigh,
} from '../../statistical/decoder/brute-force.js';
import { ordinarySentence, tablesOf, UNPRUNED } from '../../statistical/decoder/unpruned.js';
import { trainLanguageModel } from '../../statistical/language-model/training.js';
import { randomMeaning } from '../../statistical/translation-model/meaning/random-meaning.js';
import { DISTORTION_NAMES, randomFertilityModel, wordPairsOf } from '../../statistical/translation-model/models.js';

const SIZE = 8;
const N_BEST = 12;
/** The decoder never drops the word that is hardest to drop. In these problems, no good translation would drop it. */
const ESSENTIAL = FIRST_WORD;

function randomProblem(seed: number, distortion: DistortionName, length: number): Problem {
  const random = new Random(seed);
  // Two translations for each word, one of which all share, so that any group of words can have one origin.
  const rows = range(FIRST_WORD, SIZE).flatMap((word) => [
    [word, 3],
    [word, random.integer(4, 7)],
  ]);
  const model = randomFertilityModel(random, wordPairsOf(rows, SIZE), distortion);
  model.lexicon.fromNull[SOURCE][ESSENTIAL] = 1e-35;
  const words = range(1, length).map(() => random.integer(ESSENTIAL + 1, SIZE));
  const isCount = (name: string) => ['length', 'insertions', 'nullWords'].includes(name);
  return {
    model,
    languageModel: trainLanguageModel(random.text(40, 6, SIZE), SIZE, 2 + (seed % 2)),
    runs: [
      { host: 4, follows: false, words: [7] },
      { host: 5, follows: true, words: [7, 3] },
      { host: 6, follows: false, words: [4, 7] },
      ...(length < 4 ? [{ host: UNKNOWN, follows: true, words: [6] }] : []),
    ],
    weights: IBM_FEATURES.map((name) => (isCount(name) ? random.between(-0.5, 2) : random.between(0.5, 1.5))),
    sentence: ordinarySentence(words.toSpliced(random.integer(0, length), 0, ESSENTIAL)),
  };
}

const decoderOf = ({ model, runs, languageModel, weights, meaning }: Problem, limits: IbmLimits) =>
  createIbmDecoder({ ...tablesOf(model, runs), meaning }, languageModel, weights, limits);

/** Its features are those of its own words and links, and its score is their weighted sum. */
function expectConsistent(problem: Problem, { words, links, copiedFrom, features, score }: Candidate) {
  const origins = problem.sentence.words.map(() => NULL_WORD);
  for (const [source, target] of links) origins[source] = target;
  expect(origins.filter((origin) => origin !== NULL_WORD)).toHaveLength(links.length);
  expectAllClose(features, slowFeatures(problem, { words, origins }), 1e-4);
  expect(score).toBeCloseTo(weigh(problem.weights, features), 4);
  const copied = copiedPositions(problem.sentence);
  expect(copiedFrom).toEqual(words.map((_, target) => copied.find((at) => origins[at] === target) ?? -1));
}

function expectExact(problem: Problem, limits = UNPRUNED, allows: (groups: Grouping) => boolean = () => true) {
  const scores = bruteForce(problem, allows);
  const ranked = [...scores.values()].sort((a, b) => b - a);
  const decode = decoderOf(problem, limits);
  for (const count of [1, N_BEST]) {
    const candidates = decode(problem.sentence, count);
    const found = candidates.map(({ score }) => score);
    expectAllClose(found, ranked.slice(0, count), 1e-4);
    expect(new Set(candidates.map(({ words }) => `${words}`)).size).toBe(candidates.length);
    for (const candidate of candidates) {
      expect(candidate.score).toBeCloseTo(scores.get(`${candidate.words}`) as number, 4);
      expectConsistent(problem, candidate);
    }
  }
}

describe.each(DISTORTION_NAMES)('with %s distortion', (distortion) => {
  it.each([1, 2, 2, 3, 3, 3, 4, 4].map((length, seed) => [length, seed]))(
    'finds the best and the n best that brute force does, for %i words (seed %i)',
    (length, seed) => {
      expectExact(randomProblem(seed, distortion, length));
    },
  );

  it('does so with an unknown word and a number to copy', () => {
    const problem = randomProblem(20, distortion, 4);
    problem.sentence = ordinarySentence([4, UNKNOWN, 5, 6]);
    problem.sentence.kinds[3] = COPIED;
    problem.sentence.copies[3] = 7;
    expectExact(problem);
  });

  it('does so with placeholders, which keep their order', () => {
    const problem = randomProblem(21, distortion, 4);
    problem.sentence = ordinarySentence([UNKNOWN, 4, UNKNOWN, 5]);
    problem.sentence.kinds[0] = problem.sentence.kinds[2] = PLACEHOLDER;
    problem.sentence.copies[2] = 3;
    expectExact(problem);
  });

  it('does so with named placeholders, which are free to move', () => {
    const problem = randomProblem(21, distortion, 3);
    problem.sentence = { ...ordinarySentence([UNKNOWN, 4, UNKNOWN]), named: [true, false, true] };
    problem.sentence.kinds[0] = problem.sentence.kinds[2] = PLACEHOLDER;
    problem.sentence.copies[2] = 3;
    expectExact(problem);
  });

  it.each([
    [4, 5, 3],
    [3, 6, 5],
    [3, 5, 4],
  ])('does so with the costs that guard the meaning, for %i %i %i', (...words) => {
    const problem = randomProblem(30 + words[1], distortion, 3);
    problem.sentence = ordinarySentence(words);
    problem.meaning = randomMeaning(new Random(words[0]), SIZE, [[NEGATES, 4]], [[NEGATES, 7]]);
    expectExact(problem);
  });

  it('does so with two numbers', () => {
    const problem = randomProblem(31, distortion, 3);
    const kinds = [COPIED, ORDINARY, COPIED];
    problem.sentence = { words: [5, 4, 6], copies: [5, UNKNOWN, 6], kinds, numbers: [true, false, true] };
    problem.meaning = randomMeaning(new Random(1), SIZE, [[NEGATES, 4]], [[NEGATES, 7]]);
    expectExact(problem);
  });

  it('does so within limits on fertility and width', () => {
    const fits = (group: number[]) => group.length <= 2 && group[group.length - 1] - group[0] < 3;
    const limits = { ...UNPRUNED, fertility: 2, width: 3 };
    expectExact(randomProblem(22, distortion, 4), limits, (groups) => groups.every(fits));
  });

  it('does so without reordering', () => {
    const isMonotone = (groups: Grouping) => groups.every(([first], at) => at === 0 || groups[at - 1][0] < first);
    expectExact(randomProblem(23, distortion, 4), { ...UNPRUNED, reordering: 0 }, isMonotone);
  });

  it.each([1, 50])('scores its candidates rightly when a beam of %i prunes', (beam) => {
    const problem = randomProblem(24, distortion, 10);
    const candidates = decoderOf(problem, ibmLimits(beam, 5))(problem.sentence, N_BEST);
    const scores = candidates.map(({ score }) => score);
    expect(scores.length).toBeGreaterThan(0);
    expectAllClose(
      scores,
      scores.toSorted((a, b) => b - a),
      1e-9,
    );
    for (const candidate of candidates) expectConsistent(problem, candidate);
  });

  it('gives a sentence the same translations whatever came before it', () => {
    const problem = randomProblem(25, distortion, 5);
    // With these tables, what it costs to drop a word depends on the next one.
    problem.meaning = randomMeaning(new Random(2), SIZE, [], []);
    const limits = { ...ibmLimits(10, 5), groupMargin: 0 };
    const decode = decoderOf(problem, limits);
    for (const words of new Random(1).text(40, 6, SIZE).filter(({ length }) => length > 0)) {
      const sentence = ordinarySentence(words);
      expect(decode(sentence, 20)).toEqual(decoderOf(problem, limits)(sentence, 20));
    }
  });

  it('keeps one word even when dropping them all would score best', () => {
    const problem = randomProblem(26, distortion, 3);
    problem.weights[IBM_FEATURES.indexOf('nullWords')] = 1000;
    expect(decoderOf(problem, UNPRUNED)(problem.sentence, 1)[0].links).toHaveLength(1);
  });
});

it('keeps count of coverage over a sentence longer than its window', () => {
  const problem = randomProblem(27, 'relative', 90);
  expectConsistent(problem, decoderOf(problem, ibmLimits(10, 5))(problem.sentence, 1)[0]);
});
