/**
 * The example of Brown et al. 1990, section 3, with made-up parameters:
 * (Le chien est battu par Jean | John(6) does beat(3,4) the(1) dog(2)).
 */
import { FIRST_WORD } from '../../../src/platform/collections/vocabulary.js';
import { NULL_WORD } from '../../../src/statistical/translation-model/alignment-model.js';
import {
  DISTORTION_FORMS,
  type DistortionName,
  type FertilityModel,
  fertilityCell,
} from '../../../src/statistical/translation-model/fertility/model.js';
import { SOURCE, uniformLexicon } from '../../../src/statistical/translation-model/lexicon.js';
import { findSlot } from '../../../src/statistical/translation-model/word-pairs.js';
import { range } from '../../platform/collections/enumeration.js';
import { absoluteCell, firstWordCell, nextWordCell, type Pair, wordPairsOf } from './models.js';

export const SIZE = FIRST_WORD + 6;
const [Le, chien, est, battu, par, Jean] = range(FIRST_WORD, SIZE);
export const [John, does, beat, the, dog, by] = range(FIRST_WORD, SIZE);

export const PAIR: Pair = [
  [Le, chien, est, battu, par, Jean],
  [John, does, beat, the, dog],
];
export const ORIGINS = [3, 4, 2, 2, NULL_WORD, 0];

/** Every parameter that the example does not use. */
const OTHER = 1e-4;

const TRANSLATIONS = [
  [Jean, John, 0.9],
  [est, beat, 0.2],
  [battu, beat, 0.35],
  [Le, the, 0.6],
  [chien, dog, 0.8],
  [par, by, 0.01],
];
const FERTILITIES = [
  [fertilityCell(John, 1), 0.95],
  [fertilityCell(does, 0), 0.55],
  [fertilityCell(beat, 2), 0.3],
  [fertilityCell(the, 1), 0.87],
  [fertilityCell(dog, 1), 0.93],
];
const DISTORTIONS = {
  absolute: [
    [absoluteCell(5, 0, 6), 0.07],
    [absoluteCell(2, 2, 6), 0.41],
    [absoluteCell(3, 2, 6), 0.29],
    [absoluteCell(0, 3, 6), 0.11],
    [absoluteCell(1, 4, 6), 0.13],
  ],
  // The centers are -1 at the start, then 5, 3 and 0.
  relative: [
    [firstWordCell(John, 6), 0.17],
    [firstWordCell(beat, -3), 0.19],
    [nextWordCell(beat, 1), 0.71],
    [firstWordCell(the, -3), 0.23],
    [firstWordCell(dog, 1), 0.67],
  ],
};

function logTable(size: number, cells: number[][]): Float32Array {
  const table = new Float32Array(size).fill(Math.log(OTHER));
  for (const [cell, probability] of cells) table[cell] = Math.log(probability);
  return table;
}

export function exampleModel(distortionName: DistortionName): FertilityModel {
  const lexicon = uniformLexicon(wordPairsOf(TRANSLATIONS, SIZE));
  for (const [source, target, probability] of TRANSLATIONS) {
    lexicon.probability[2 * findSlot(lexicon.pairs, source, target) + SOURCE] = probability;
  }
  lexicon.fromNull[SOURCE].fill(OTHER)[par] = 0.25;
  return {
    lexicon,
    logFertility: logTable(fertilityCell(SIZE, 0), FERTILITIES),
    distortionName,
    logDistortion: logTable(DISTORTION_FORMS[distortionName].tableSize(SIZE), DISTORTIONS[distortionName]),
    nullRate: 0.1,
  };
}

/** One word in six, at a rate of 0.1. */
const NULL_FERTILITY_OF_1 = 6 * 0.1 * 0.9 ** 5;

/** The paper's formula, line by line. */
export const PAPER_PRODUCT = [
  0.95 * 0.9, // John
  0.55, // does
  0.3 * 0.2 * 0.35, // beat
  0.87 * 0.6, // the
  0.93 * 0.8, // dog
  NULL_FERTILITY_OF_1 * 0.25, // null
].reduce((product, line) => product * line);

/** The null word's one word is as likely in any of the six positions. */
export const PLACING_OF_PAR = 1 / 6;

export const DISTORTION_TERMS: Record<DistortionName, number> = {
  // "beat" can produce its two words in either order.
  absolute: 0.07 * (2 * 0.41 * 0.29) * 0.11 * 0.13,
  // A distance of 6 has half of what is listed for 6 and beyond.
  relative: (0.17 / 2) * (0.19 * 0.71) * 0.23 * 0.67,
};
