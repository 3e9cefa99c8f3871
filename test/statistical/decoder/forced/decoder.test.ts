import { describe, expect, it } from 'vitest';
import { createForcedIbmDecoder } from '../../../../src/engines/ibm/decoder.js';
import { IBM_FEATURES } from '../../../../src/engines/ibm/options.js';
import { FIRST_WORD, UNKNOWN } from '../../../../src/platform/collections/vocabulary.js';
import type { ForcedDecoder, SpelledSentence } from '../../../../src/statistical/decoder/forced/decoder.js';
import type { DistortionName } from '../../../../src/statistical/translation-model/fertility/model.js';
import { range } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';
import { trainLanguageModel } from '../../language-model/training.js';
import { DISTORTION_NAMES, randomFertilityModel, wordPairsOf } from '../../translation-model/models.js';
import { bruteForce, type Grouping, type Problem } from '../brute-force.js';
import { ordinarySentence, tablesOf, UNPRUNED } from '../unpruned.js';

const SIZE = 8;

/** The first word is unknown. It is copied, so the decoder's rule that one word must stay changes nothing. */
function randomProblem(seed: number, distortion: DistortionName, length: number): Problem {
  const random = new Random(seed);
  const rows = range(FIRST_WORD, SIZE).flatMap((word) => [
    [word, 3],
    [word, random.integer(4, 7)],
  ]);
  return {
    model: randomFertilityModel(random, wordPairsOf(rows, SIZE), distortion),
    languageModel: trainLanguageModel(random.text(40, 6, SIZE), SIZE, 3),
    runs: [
      { host: 4, follows: false, words: [7] },
      { host: 5, follows: true, words: [7, 3] },
    ],
    weights: IBM_FEATURES.map(() => random.between(0.5, 1.5)),
    sentence: ordinarySentence([UNKNOWN, ...random.sentence(length - 1, SIZE)]),
  };
}

const forcedOf = ({ model, runs, languageModel, weights }: Problem, limits = UNPRUNED) =>
  createForcedIbmDecoder(tablesOf(model, runs), languageModel, weights, limits);
const spelled = ({ sentence }: Problem): SpelledSentence => ({ ...sentence, spellings: sentence.copies });
const wordsOf = (key: string) => key.split(',').map(Number);
const alone = (words: number[]) => words.map((word) => [word]);

/** Tries each translation that brute force found, and each with one word changed, added or removed. */
function expectScores(force: ForcedDecoder, sentences: SpelledSentence[], scores: Map<string, number>) {
  const random = new Random(0);
  let unreachable = 0;
  for (const words of [...scores.keys()].map(wordsOf)) {
    const inserted = random.sentence(random.integer(0, 2), SIZE);
    for (const tried of [words, words.toSpliced(random.integer(0, words.length), random.integer(0, 2), ...inserted)]) {
      const expected = scores.get(`${tried}`) ?? -Infinity;
      expect(force(sentences, alone(tried)), `${tried}`).toBeCloseTo(expected, 4);
      if (expected === -Infinity) unreachable++;
    }
  }
  expect(unreachable).toBeGreaterThan(0);
}

describe.each(DISTORTION_NAMES)('with %s distortion', (distortion) => {
  it.each([2, 3, 4])('gives every translation of %i words the score that brute force does', (length) => {
    const problem = randomProblem(length, distortion, length);
    expectScores(
      forcedOf(problem),
      [spelled(problem)],
      bruteForce(problem, () => true),
    );
  });

  it('keeps to the reordering limit', () => {
    const problem = randomProblem(5, distortion, 4);
    const isMonotone = (groups: Grouping) => groups.every(([first], at) => at === 0 || groups[at - 1][0] < first);
    const force = forcedOf(problem, { ...UNPRUNED, reordering: 0 });
    expectScores(force, [spelled(problem)], bruteForce(problem, isMonotone));
    expect(force([spelled(problem)], alone([3, UNKNOWN]))).toBe(-Infinity);
  });

  it('finds the best cut between sentences', () => {
    const problem = randomProblem(6, distortion, 2);
    const one = bruteForce(problem, () => true);
    let all = one;
    for (let added = 0; added < 2; added++) {
      const longer = new Map<string, number>();
      for (const [before, total] of all) {
        for (const [words, score] of one) {
          const key = `${before},${words}`;
          longer.set(key, Math.max(total + score, longer.get(key) ?? -Infinity));
        }
      }
      all = longer;
    }
    expectScores(
      forcedOf(problem),
      range(0, 3).map(() => spelled(problem)),
      all,
    );
  });
});

it('tells unknown words apart by their spelling', () => {
  const problem = randomProblem(7, 'relative', 1);
  const force = (words: number[]) => forcedOf(problem)([{ ...problem.sentence, spellings: [-5] }], alone(words));
  expect(force([-5])).toBeCloseTo(bruteForce(problem, () => true).get(`${UNKNOWN}`) as number, 4);
  expect(force([-6])).toBe(-Infinity);
});

it('takes the best of the words allowed at a position', () => {
  const problem = randomProblem(8, 'relative', 2);
  const scores = bruteForce(problem, () => true);
  const allowed = range(FIRST_WORD, SIZE);
  const best = Math.max(...allowed.map((word) => scores.get(`${UNKNOWN},${word}`) ?? -Infinity));
  expect(forcedOf(problem)([spelled(problem)], [[UNKNOWN], allowed])).toBeCloseTo(best, 4);
});
