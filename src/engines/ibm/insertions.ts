/**
 * Words of fertility zero leave no trace in the source, so the search has to guess them. Trying every word everywhere
 * would drown it; it tries the runs that training saw next to each word, and the commonest runs next to any.
 */
import { IntList } from '../../collections/int-list.js';
import { PairIndex } from '../../collections/pair-index.js';
import { type Groups, groupByKey } from '../../collections/shared.js';
import type { ModelReader } from '../../store/model-reader.js';
import type { ModelWriter } from '../../store/model-writer.js';
import { type IntegerColumn, integer, type Table, type TableValues, type WordColumn, word } from '../../store/table.js';
import { type Sentences, sentenceCount } from '../../text/packed-text.js';
import { UNKNOWN, type Vocabulary } from '../../text/vocabulary.js';

const FILE = 'insertions';
const RUNS_PER_WORD = 12;
const RUNS_FOR_ANY_WORD = 5;
const MIN_COUNT = 2;

/** `first` and `second` (unknown in a run of one) come before `word`, or after it if `follows` is 1. */
type InsertionLayout = Record<'word' | 'first' | 'second', WordColumn> & Record<'follows' | 'count', IntegerColumn>;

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

/** `links` has a source position for each target token, or -1 where its fertility is zero. */
export function learnInsertions(target: Sentences, links: Int32Array): TableValues<InsertionLayout> {
  const { words, offsets } = target;
  const runs = new PairIndex();
  const events = new PairIndex();
  const counts = new IntList();
  const see = (host: number, follows: number, first: number, second: number): void => {
    const event = events.add(2 * host + follows, runs.add(first, second));
    if (event === counts.length) counts.push(0);
    counts.values[event]++;
  };
  for (let sentence = 0; sentence < sentenceCount(target); sentence++) {
    const isFree = (at: number): boolean =>
      at >= offsets[sentence] && at < offsets[sentence + 1] && links[at] < 0 && words[at] !== UNKNOWN;
    for (let at = offsets[sentence]; at < offsets[sentence + 1]; at++) {
      if (links[at] < 0 || words[at] === UNKNOWN) continue;
      if (isFree(at - 1)) {
        see(words[at], 0, words[at - 1], UNKNOWN);
        see(UNKNOWN, 0, words[at - 1], UNKNOWN);
        if (isFree(at - 2)) see(words[at], 0, words[at - 2], words[at - 1]);
      }
      if (isFree(at + 1)) see(words[at], 1, words[at + 1], UNKNOWN);
      if (isFree(at + 1) && isFree(at + 2)) see(words[at], 1, words[at + 1], words[at + 2]);
    }
  }
  const { first: hosts, second: runOf } = events.pairs();
  const { first, second } = runs.pairs();
  const count = counts.view();
  const hostOf = (event: number): number => hosts[event] >> 1;
  const ranked = [...count.keys()]
    .filter((event) => count[event] >= MIN_COUNT)
    .sort((a, b) => hostOf(a) - hostOf(b) || count[b] - count[a]);
  const kept = ranked.filter((event, rank) => {
    const limit = hostOf(event) === UNKNOWN ? RUNS_FOR_ANY_WORD : RUNS_PER_WORD;
    return rank < limit || hostOf(ranked[rank - limit]) !== hostOf(event);
  });
  return {
    word: kept.map(hostOf),
    follows: kept.map((event) => hosts[event] & 1),
    first: kept.map((event) => first[runOf[event]]),
    second: kept.map((event) => second[runOf[event]]),
    count: kept.map((event) => count[event]),
  };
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
