/** Small corpora and models with made-up parameters. */

import { FIRST_WORD } from '../../../src/platform/collections/vocabulary.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { EmDriver } from '../../../src/statistical/translation-model/em.js';
import {
  DISTORTION_FORMS,
  type DistortionName,
  type FertilityModel,
  TOP_FERTILITY,
} from '../../../src/statistical/translation-model/fertility/model.js';
import { type Direction, type Lexicon, uniformLexicon } from '../../../src/statistical/translation-model/lexicon.js';
import {
  CellSlots,
  findSlot,
  sortPairs,
  type WordPairs,
} from '../../../src/statistical/translation-model/word-pairs.js';
import { type Bitext, packSentences } from '../../../src/text/packed-text.js';
import { choices, range } from '../../platform/collections/enumeration.js';
import type { Random } from '../../platform/collections/random.js';

export const DISTORTION_NAMES: DistortionName[] = ['absolute', 'relative'];

/** Indexed by direction. */
export type Pair = [source: number[], target: number[]];

export const bitextOf = (pairs: Pair[]): Bitext => ({
  source: packSentences(pairs.map(([source]) => source)),
  target: packSentences(pairs.map(([, target]) => target)),
});

export const driverOf = (pairs: Pair[]): EmDriver => new EmDriver(bitextOf(pairs), new WorkerPool(1), silentReporter);

/** The slots of one pair's cells, from cell 0. */
export function slotsOf(wordPairs: WordPairs, pair: Pair): Int32Array {
  const cells = new CellSlots(wordPairs);
  cells.fill(bitextOf([pair]), 0, 1);
  return cells.slots;
}

/** Translation word for word, with some words lost, added and exchanged. */
export function noisyCorpus(random: Random, pairs: number, size: number): Pair[] {
  return random.text(pairs, 6, size).map((target) => {
    const source = target.flatMap((word) => random.pick([[word], [word], [word], [word, FIRST_WORD], []]));
    source.splice(random.integer(0, source.length + 1), 0, ...random.sentence(1, size));
    return [random.between(0, 1) < 0.2 ? source.reverse() : source, target];
  });
}

/** `rows` are [source word, target word]. Both vocabularies have `size` ids. */
export function wordPairsOf(rows: number[][], size: number): WordPairs {
  const column = (side: number) => Int32Array.from(rows, (row) => row[side]);
  return sortPairs(column(0), column(1), size, size).pairs;
}

export const allWordPairs = (size: number): number[][] => choices([range(FIRST_WORD, size), range(FIRST_WORD, size)]);

export function randomLexicon(random: Random, pairs: WordPairs): Lexicon {
  const lexicon = uniformLexicon(pairs);
  for (const table of [lexicon.probability, ...lexicon.fromNull]) table.set(table.map(() => random.between(0.05, 1)));
  return lexicon;
}

/** 0 for a pair that the lexicon lacks. */
export function linkProbability(lexicon: Lexicon, direction: Direction, source: number, target: number): number {
  const slot = findSlot(lexicon.pairs, source, target);
  return slot < 0 ? 0 : lexicon.probability[2 * slot + direction];
}

/** Fit for source sentences of up to 10 words. The values are not normalized, which no score or count relies on. */
export function randomFertilityModel(random: Random, pairs: WordPairs, distortionName: DistortionName): FertilityModel {
  const logs = (length: number) => Float32Array.from({ length }, () => Math.log(random.between(0.05, 1)));
  const logDistortion = new Float32Array(DISTORTION_FORMS[distortionName].tableSize(pairs.targetSize));
  logDistortion.set(logs(Math.min(logDistortion.length, absoluteCell(0, 0, 11))));
  return {
    lexicon: randomLexicon(random, pairs),
    logFertility: logs(pairs.targetSize * (TOP_FERTILITY + 1)),
    distortionName,
    logDistortion,
    nullRate: random.between(0.1, 0.4),
  };
}

/** The farthest distance that the relative distortion lists. */
export const REACH = 6;
const clamp = (distance: number): number => Math.max(-REACH, Math.min(REACH, distance));

// Where the two distortion tables keep each parameter.
export const absoluteCell = (sourcePosition: number, targetPosition: number, length: number): number =>
  50 * length * (length - 1) + length * targetPosition + sourcePosition;
export const firstWordCell = (word: number, distance: number): number =>
  word * (3 * REACH + 1) + REACH + clamp(distance);
export const nextWordCell = (word: number, distance: number): number => firstWordCell(word, distance) + REACH;
