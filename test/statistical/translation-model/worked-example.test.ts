import { expect, it } from 'vitest';
import { DISTORTION_NAMES } from './models.js';
import { trainingScores } from './scoring.js';
import { DISTORTION_TERMS, exampleModel, ORIGINS, PAIR, PAPER_PRODUCT, PLACING_OF_PAR } from './worked-example.js';

it.each(DISTORTION_NAMES)("gives the paper's example the paper's product, times the %s distortion", (distortion) => {
  const [score] = trainingScores(exampleModel(distortion), PAIR, [ORIGINS]);
  expect(score).toBeCloseTo(Math.log(PAPER_PRODUCT * DISTORTION_TERMS[distortion] * PLACING_OF_PAR), 5);
});
