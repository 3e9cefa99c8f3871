// Saves and loads a `Meaning`.

import { pageable } from '../../../platform/collections/paged.js';
import { indexRows } from '../../../platform/collections/pair-index.js';
import { groupByKey, sharedInt32 } from '../../../platform/collections/shared.js';
import { UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { ModelReader, Side } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import {
  type DecimalColumn,
  decimal,
  type IntegerColumn,
  integer,
  type WordColumn,
  word,
} from '../../../platform/store/table.js';
import { NEGATES } from '../../../text/languages/polarity.js';
import type { Meaning, SideMeaning } from './meaning.js';
import type { LearnedCue } from './negation-learning.js';
import type { DropContexts } from './unlinked-learning.js';

const cueLayout = (
  vocabulary: Vocabulary,
): Record<'first' | 'second' | 'third', WordColumn> & { strength: IntegerColumn } => ({
  first: word(vocabulary),
  second: word(vocabulary),
  third: word(vocabulary),
  strength: integer(NEGATES + 1),
});

const COST_LAYOUT: { cost: DecimalColumn } = { cost: decimal(1) };

const CONTEXTS_FILE = 'source-unlinked-before';
const contextLayout = (vocabulary: Vocabulary): Record<'word' | 'next', WordColumn> & { shift: DecimalColumn } => ({
  word: word(vocabulary),
  next: word(vocabulary),
  shift: decimal(1),
});

export function saveDropContexts(writer: ModelWriter, vocabulary: Vocabulary, contexts: DropContexts): void {
  writer.table(CONTEXTS_FILE, contextLayout(vocabulary), contexts);
}

const NUMBERS_FILE = 'number-swaps';

export function saveNumberSwapCost(writer: ModelWriter, cost: number): void {
  writer.table(NUMBERS_FILE, COST_LAYOUT, { cost: [cost] });
}

export function saveMeaning(
  writer: ModelWriter,
  side: Side,
  vocabulary: Vocabulary,
  cues: LearnedCue[],
  unlinkedCosts: Float32Array,
): void {
  const rows = cues.toSorted((a, b) => b.strength - a.strength);
  const [first, second, third] = [0, 1, 2].map((at) => rows.map(({ words }) => words[at] ?? UNKNOWN));
  const strength = rows.map((cue) => cue.strength);
  writer.table(`${side}-negations`, cueLayout(vocabulary), { first, second, third, strength });
  writer.table(`${side}-unlinked`, COST_LAYOUT, { cost: unlinkedCosts });
}

function loadSide(reader: ModelReader, side: Side): SideMeaning {
  const vocabulary = reader.vocabulary(side);
  const rows = reader.table(`${side}-negations`, cueLayout(vocabulary));
  const { starts, items } = groupByKey(rows.first, vocabulary.size);
  const [second, third, strength] = [rows.second, rows.third, rows.strength].map((column) => {
    const grouped = sharedInt32(items.length);
    grouped.set(items.map((row) => column[row]));
    return grouped;
  });
  const unlinkedCosts = reader.table(`${side}-unlinked`, COST_LAYOUT).cost;
  if (unlinkedCosts.length !== vocabulary.size) throw reader.invalid(`${side}-unlinked`, 'not a row for each word');
  return { cues: { starts, second, third, strength }, unlinkedCosts };
}

/** Undefined for an older model that lacks these files. */
export function loadMeaning(reader: ModelReader): Meaning | undefined {
  if (!reader.has('source-negations')) return undefined;
  const rows = reader.table(CONTEXTS_FILE, contextLayout(reader.vocabulary('source')));
  const contexts = { index: pageable(indexRows(rows.word, rows.next)), shifts: rows.shift };
  const swaps = reader.table(NUMBERS_FILE, COST_LAYOUT).cost;
  if (swaps.length !== 1) throw reader.invalid(NUMBERS_FILE, 'not one row');
  return { numberSwapCost: swaps[0], source: loadSide(reader, 'source'), target: loadSide(reader, 'target'), contexts };
}
