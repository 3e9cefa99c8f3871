// Saves, loads and looks up insertions: target words of fertility zero, listed by the word that they stand beside.

import { type Groups, groupByKey } from '../../platform/collections/shared.js';
import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import {
  type IntegerColumn,
  integer,
  type Table,
  type TableValues,
  type WordColumn,
  word,
} from '../../platform/store/table.js';

const FILE = 'insertions';
/** `first` and `second` (unknown in a run of one) come before `word`, or after it if `follows` is 1. */
export type InsertionLayout = Record<'word' | 'first' | 'second', WordColumn> &
  Record<'follows' | 'count', IntegerColumn>;

const layout = (vocabulary: Vocabulary): InsertionLayout => ({
  word: word(vocabulary),
  follows: integer(2),
  first: word(vocabulary),
  second: word(vocabulary),
  count: integer(),
});

export interface Insertions {
  table: Table<InsertionLayout>;
  /** Rows by word. Those of the unknown word go with any word. */
  byWord: Groups;
}

export function saveInsertions(writer: ModelWriter, table: TableValues<InsertionLayout>, vocabulary: Vocabulary): void {
  writer.table(FILE, layout(vocabulary), table);
}

export function loadInsertions(reader: ModelReader, vocabulary: Vocabulary): Insertions {
  const table = reader.table(FILE, layout(vocabulary));
  return { table, byWord: groupByKey(table.word, vocabulary.size) };
}

export interface Surrounding {
  before: number[];
  after: number[];
}

/** The ways to surround `host` with inserted words, starting with none. */
export function surroundingsOf({ table, byWord }: Insertions, host: number): Surrounding[] {
  const found = new Map<string, Surrounding>([['', { before: [], after: [] }]]);
  for (const owner of [host, UNKNOWN]) {
    for (const row of byWord.items.subarray(byWord.starts[owner], byWord.starts[owner + 1])) {
      const run = table.second[row] === UNKNOWN ? [table.first[row]] : [table.first[row], table.second[row]];
      const follows = table.follows[row] === 1;
      found.set(`${follows} ${run}`, follows ? { before: [], after: run } : { before: run, after: [] });
    }
  }
  return [...found.values()];
}
