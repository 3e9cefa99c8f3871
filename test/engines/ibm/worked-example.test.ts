import { expect, it } from 'vitest';
import { createIbmDecoder } from '../../../src/engines/ibm/decoder.js';
import { IBM_FEATURES } from '../../../src/engines/ibm/options.js';
import { NULL_WORD } from '../../../src/statistical/translation-model/alignment-model.js';
import { ordinarySentence, tablesOf, UNPRUNED } from '../../statistical/decoder/unpruned.js';
import { trainLanguageModel } from '../../statistical/language-model/training.js';
import { DISTORTION_NAMES } from '../../statistical/translation-model/models.js';
import {
  beat,
  DISTORTION_TERMS,
  does,
  exampleModel,
  ORIGINS,
  PAIR,
  PAPER_PRODUCT,
  PLACING_OF_PAR,
  SIZE,
} from '../../statistical/translation-model/worked-example.js';

const FACTORS = ['languageModel', 'translation', 'fertility', 'distortion', 'null'];

it.each(DISTORTION_NAMES)("finds the paper's example and gives it the paper's product, with %s distortion", (name) => {
  const [french, english] = PAIR;
  const languageModel = trainLanguageModel([english, english, english], SIZE, 2);
  const tables = tablesOf(exampleModel(name), [{ host: beat, follows: false, words: [does] }]);
  const weights = IBM_FEATURES.map((feature) => +FACTORS.includes(feature));
  const [best] = createIbmDecoder(tables, languageModel, weights, UNPRUNED)(ordinarySentence(french), 1);
  const feature = Object.fromEntries(IBM_FEATURES.map((key, at) => [key, best.features[at]]));
  const product = Math.log(PAPER_PRODUCT * PLACING_OF_PAR);
  const distortion = Math.log(DISTORTION_TERMS[name]);

  expect(best.words).toEqual(english);
  expect(best.links.toSorted(([a], [b]) => a - b)).toEqual([...ORIGINS.entries()].filter(([, at]) => at !== NULL_WORD));
  expect(feature.translation + feature.fertility + feature.null).toBeCloseTo(product, 5);
  expect(feature.distortion).toBeCloseTo(distortion, 5);
  expect(feature).toMatchObject({ length: 5, insertions: 1, nullWords: 1 });
  expect(best.score).toBeCloseTo(languageModel.scoreSentence(english) + product + distortion, 5);
});
