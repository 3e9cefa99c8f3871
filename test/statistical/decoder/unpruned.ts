import type { IbmLimits } from '../../../src/engines/ibm/decoder.js';
import type { IbmTables } from '../../../src/engines/ibm/options.js';
import { groupByKey } from '../../../src/platform/collections/shared.js';
import { UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import type { SourceSentence } from '../../../src/statistical/decoder/sentence-decoder.js';
import type { FertilityModel } from '../../../src/statistical/translation-model/fertility/model.js';
import { ORDINARY } from '../../../src/text/token-kinds.js';

/** More than any sentence of a few words can use. */
export const UNPRUNED: IbmLimits = {
  beam: 100_000,
  steps: 100_000,
  margin: Infinity,
  reordering: 20,
  translations: 1000,
  options: 1000,
  fertility: 20,
  width: 20,
  groupMargin: Infinity,
};

export const NULL_SHARE = 0.25;

/** One or two words of fertility zero that may stand beside `host`, or beside any word if that is the unknown one. */
export interface Run {
  host: number;
  follows: boolean;
  words: number[];
}

export function tablesOf(model: FertilityModel, runs: Run[]): IbmTables {
  const { targetSize } = model.lexicon.pairs;
  const table = {
    word: Int32Array.from(runs, ({ host }) => host),
    follows: Int32Array.from(runs, ({ follows }) => +follows),
    first: Int32Array.from(runs, ({ words }) => words[0]),
    second: Int32Array.from(runs, ({ words }) => words[1] ?? UNKNOWN),
    count: Int32Array.from(runs, () => 2),
  };
  const insertions = { table, byWord: groupByKey(table.word, targetSize) };
  const nullShares = new Float32Array(2 * model.lexicon.fromNull[0].length).fill(NULL_SHARE);
  return { model, insertions, nullShares, targetKinds: new Int32Array(targetSize).fill(ORDINARY) };
}

export const ordinarySentence = (words: number[]): SourceSentence => ({
  words,
  copies: words.map(() => UNKNOWN),
  kinds: words.map(() => ORDINARY),
});
