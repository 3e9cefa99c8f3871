/** The files of the context model. */

import { groupByKey, sharedFloat32 } from '../../../platform/collections/shared.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import type { IntegerColumn } from '../../../platform/store/table.js';
import { decimal, integer } from '../../../platform/store/table.js';
import type { Network, WordRows } from './network.js';
import { layoutOf } from './network.js';

/** One network writes the target, and the other writes the source. */
export type ContextModel = Record<'forward' | 'inverse', Network>;

const ROWS_LAYOUT = { own: integer(), ending: integer() };
const WIDTH = 16;
const WEIGHT_LAYOUT = Object.fromEntries(Array.from({ length: WIDTH }, (_, at) => [`w${at}`, decimal(3)]));
const choiceLayout = (given: number, written: number): Record<'given' | 'word' | 'count', IntegerColumn> => ({
  given: integer(given),
  word: integer(written),
  count: integer(),
});

export function saveContextModel(writer: ModelWriter, model: ContextModel): void {
  writer.table('context-source', ROWS_LAYOUT, model.forward.given);
  writer.table('context-target', ROWS_LAYOUT, model.forward.written);
  for (const [name, { given, written, choices, weights }] of Object.entries(model)) {
    const choosers = new Int32Array(choices.word.length);
    for (let word = 0; word < given.own.length; word++)
      choosers.fill(word, choices.starts[word], choices.starts[word + 1]);
    writer.table(`context-${name}-choices`, choiceLayout(given.own.length, written.own.length), {
      ...choices,
      given: choosers,
    });
    const columns = Object.keys(WEIGHT_LAYOUT).map((column, at) => [
      column,
      new Float32Array(weights.length / WIDTH).map((_, row) => weights[row * WIDTH + at]),
    ]);
    writer.table(`context-${name}`, WEIGHT_LAYOUT, Object.fromEntries(columns));
  }
}

/** Undefined for a model trained without a context model. */
export function loadContextModel(reader: ModelReader): ContextModel | undefined {
  if (!reader.has('context-source')) return undefined;
  const [source, target] = [reader.table('context-source', ROWS_LAYOUT), reader.table('context-target', ROWS_LAYOUT)];
  const load = (name: string, given: WordRows, written: WordRows): Network => {
    const {
      given: choosers,
      word,
      count,
    } = reader.table(`${name}-choices`, choiceLayout(given.own.length, written.own.length));
    const columns = Object.values(reader.table(name, WEIGHT_LAYOUT));
    const weights = sharedFloat32(WIDTH * columns[0].length);
    if (weights.length !== layoutOf({ given, written }).size)
      throw reader.invalid(name, 'not as many weights as its words need');
    for (let at = 0; at < weights.length; at++) weights[at] = columns[at % WIDTH][(at / WIDTH) | 0];
    return { given, written, choices: { starts: groupByKey(choosers, given.own.length).starts, word, count }, weights };
  };
  return { forward: load('context-forward', source, target), inverse: load('context-inverse', target, source) };
}
