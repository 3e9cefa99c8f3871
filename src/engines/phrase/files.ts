// The files of the phrase table: a trie of source phrases, and the phrase pairs.

import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type DecimalColumn, decimal, type IntegerColumn, integer, type Table } from '../../platform/store/table.js';

export const MAX_PHRASE_LENGTH = 7;

/** The orientations: where a phrase stands in the source, relative to its neighbour in the target. */
export const [MONOTONE, SWAP, JUMP] = [0, 1, 2];

export const SOURCE_PHRASES_FILE = 'source-phrases';
export const PHRASE_PAIRS_FILE = 'phrase-pairs';
export type SourcePhraseLayout = Record<'prefix' | 'word' | 'count' | 'occurrences', IntegerColumn>;

export const sourcePhraseLayout = (words: number): SourcePhraseLayout => ({
  prefix: integer(),
  word: integer(words),
  count: integer(),
  occurrences: integer(),
});

export const ORIENTATION_COLUMNS = ['monotoneBefore', 'swapBefore', 'monotoneAfter', 'swapAfter'] as const;
export const UNIT_COLUMNS = Array.from({ length: MAX_PHRASE_LENGTH }, (_, at) => `unit${at + 1}` as const);

type CountColumn = 'source' | 'count' | 'targetCount' | 'dropped' | (typeof ORIENTATION_COLUMNS)[number];
export type PhrasePairLayout = Record<CountColumn | `unit${number}`, IntegerColumn> &
  Record<'lexicalDirect' | 'lexicalInverse', DecimalColumn>;

export const phrasePairLayout = (nodes: number, units: number): PhrasePairLayout => ({
  source: integer(nodes + 1),
  ...Object.fromEntries(UNIT_COLUMNS.map((name) => [name, integer(units)])),
  count: integer(),
  targetCount: integer(),
  lexicalDirect: decimal(1),
  lexicalInverse: decimal(1),
  dropped: integer(MAX_PHRASE_LENGTH),
  monotoneBefore: integer(),
  swapBefore: integer(),
  monotoneAfter: integer(),
  swapAfter: integer(),
});

export interface PhraseRows {
  sources: Table<SourcePhraseLayout>;
  pairs: Table<PhrasePairLayout>;
}

export function savePhraseRows(
  writer: ModelWriter,
  { sources, pairs }: PhraseRows,
  words: number,
  units: number,
): void {
  writer.table(SOURCE_PHRASES_FILE, sourcePhraseLayout(words), sources);
  writer.table(PHRASE_PAIRS_FILE, phrasePairLayout(sources.word.length, units), pairs);
}
