/** The files of the pairings and transitions. */

import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { ModelReader, Side } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import {
  type DecimalColumn,
  decimal,
  type IntegerColumn,
  integer,
  type Table,
  type WordColumn,
  word,
} from '../../platform/store/table.js';
import { MOVES } from './moves.js';

type PairingLayout = Record<'source1' | 'source2' | 'target1' | 'target2', WordColumn> &
  Record<'sourceLength' | 'targetLength' | 'count' | 'roots', IntegerColumn> & { correlation: DecimalColumn };
type TransitionLayout = Record<'head' | 'state' | 'move' | 'dependent' | 'count', IntegerColumn>;

export interface TransducerCounts {
  pairings: Table<PairingLayout>;
  /** `head` and `dependent` are rows of `pairings`. A stop's dependent means nothing. */
  transitions: Table<TransitionLayout>;
}

/** The first pairing stands for every word that is copied: numbers, placeholders and unknown words. */
export const COPY = 0;

const pairingLayout = ([source, target]: Vocabularies): PairingLayout => ({
  sourceLength: integer(3),
  source1: word(source),
  source2: word(source),
  targetLength: integer(3),
  target1: word(target),
  target2: word(target),
  count: integer(),
  roots: integer(),
  correlation: decimal(3),
});

const transitionLayout = (pairings: number): TransitionLayout => ({
  head: integer(pairings),
  state: integer(MOVES),
  move: integer(MOVES),
  dependent: integer(pairings),
  count: integer(),
});

/** Fills the places of a unit that has under two words. */
export const NO_WORD = -1;

export function saveTransducerCounts(writer: ModelWriter, counts: TransducerCounts, vocabularies: Vocabularies): void {
  writer.table('pairings', pairingLayout(vocabularies), counts.pairings);
  writer.table('transitions', transitionLayout(counts.pairings.count.length), counts.transitions);
}

export const loadPairings = (reader: ModelReader): TransducerCounts['pairings'] =>
  reader.table('pairings', pairingLayout([reader.vocabulary('source'), reader.vocabulary('target')]));

export function loadTransducerCounts(reader: ModelReader): TransducerCounts {
  const pairings = loadPairings(reader);
  return { pairings, transitions: reader.table('transitions', transitionLayout(pairings.count.length)) };
}

export function* listPairings(
  table: TransducerCounts['pairings'],
): Generator<Record<Side, number[]> & { count: number }> {
  for (let row = COPY + 1; row < table.count.length; row++) {
    yield {
      source: [table.source1[row], table.source2[row]].slice(0, table.sourceLength[row]),
      target: [table.target1[row], table.target2[row]].slice(0, table.targetLength[row]),
      count: table.count[row],
    };
  }
}
