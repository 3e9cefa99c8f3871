/** Builds the phrase table, and lays out its files. */
import { PairIndex } from '../../collections/pair-index.js';
import type { WorkerPool } from '../../parallel/pool.js';
import type { Reporter } from '../../reporter.js';
import type { ModelWriter } from '../../store/model-writer.js';
import {
  allocateTable,
  type DecimalColumn,
  decimal,
  type IntegerColumn,
  integer,
  type Table,
} from '../../store/table.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Vocabularies } from '../../translation-model/lexicon-files.js';
import { cutIntoRanges, indexOccurrences } from '../../translation-model/occurrences.js';
import * as field from './counting.js';
import { MAX_PHRASE_LENGTH, MONOTONE, SWAP } from './extraction.js';
import { type LinkedCorpus, NO_LAST } from './linked-corpus.js';

export const SOURCE_PHRASES_FILE = 'source-phrases';
export const PHRASE_PAIRS_FILE = 'phrase-pairs';
const OCCURRENCES_PER_RANGE = 10_000;

export type SourcePhraseLayout = Record<keyof field.CountedPhrases['nodes'], IntegerColumn>;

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

/** For each pair kept, how often its target phrase was extracted with any source phrase. */
function countTargets(parts: field.CountedPhrases[], targetCount: Int32Array): void {
  const { FIELDS, HASH, CHECK, COUNT } = field;
  const index = new PairIndex(targetCount.length / 2);
  const totals = new Int32Array(targetCount.length);
  let row = 0;
  for (const { pairs } of parts) {
    for (let at = 0; at < pairs.length; at += FIELDS, row++) {
      targetCount[row] = index.add(pairs[at + HASH], pairs[at + CHECK]);
      totals[targetCount[row]] += pairs[at + COUNT];
    }
  }
  for (const { pruned } of parts) {
    for (let at = 0; at < pruned.length; at += 3) {
      const target = index.find(pruned[at], pruned[at + 1]);
      if (target >= 0) totals[target] += pruned[at + 2];
    }
  }
  for (row = 0; row < targetCount.length; row++) targetCount[row] = totals[targetCount[row]];
}

function fillPairs(
  table: Table<PhrasePairLayout>,
  firstRow: number,
  firstNode: number,
  pairs: Int32Array,
  corpus: LinkedCorpus,
): void {
  const { FIELDS, NODE, COUNT, SOURCE_START, SOURCE_LENGTH, TARGET_START, TARGET_LENGTH, BEFORE, AFTER, sumOver } =
    field;
  const units = UNIT_COLUMNS.map((name) => table[name]);
  for (let at = 0, row = firstRow; at < pairs.length; at += FIELDS, row++) {
    const sourceStart = pairs[at + SOURCE_START];
    const targetStart = pairs[at + TARGET_START];
    table.source[row] = firstNode + pairs[at + NODE];
    table.count[row] = pairs[at + COUNT];
    table.lexicalDirect[row] = sumOver(corpus.target.lexical, targetStart, pairs[at + TARGET_LENGTH]);
    table.lexicalInverse[row] = sumOver(corpus.source.lexical, sourceStart, pairs[at + SOURCE_LENGTH]);
    table.monotoneBefore[row] = pairs[at + BEFORE + MONOTONE];
    table.swapBefore[row] = pairs[at + BEFORE + SWAP];
    table.monotoneAfter[row] = pairs[at + AFTER + MONOTONE];
    table.swapAfter[row] = pairs[at + AFTER + SWAP];
    for (let k = 0; k < pairs[at + TARGET_LENGTH]; k++) units[k][row] = corpus.unitOf[targetStart + k];
    for (let k = 0; k < pairs[at + SOURCE_LENGTH]; k++)
      table.dropped[row] += +(corpus.source.last[sourceStart + k] === NO_LAST);
  }
}

export interface PhraseRows {
  sources: Table<SourcePhraseLayout>;
  pairs: Table<PhrasePairLayout>;
}

export async function extractPhraseRows(
  corpus: LinkedCorpus,
  [source, target]: Vocabularies,
  rareLengths: field.RareLengths,
  pool: WorkerPool,
  reporter: Reporter,
): Promise<PhraseRows> {
  const occurrences = indexOccurrences(corpus.source, source.size);
  const ranges = cutIntoRanges(occurrences, OCCURRENCES_PER_RANGE);
  const copies = Int32Array.from({ length: source.size }, (_, id) => target.id(source.word(id)));
  const context = {
    corpus,
    occurrences,
    sourceKinds: tokenKinds(source),
    targetKinds: tokenKinds(target),
    copies,
    rareLengths,
  };
  const parts = await pool.map(field.phraseCountingTask, context, ranges, (done) =>
    reporter.progress('Phrases', done, ranges.length),
  );
  const nodeCount = parts.reduce((total, { nodes }) => total + nodes.word.length, 0);
  const pairCount = parts.reduce((total, { pairs }) => total + pairs.length / field.FIELDS, 0);
  const sources = allocateTable(sourcePhraseLayout(source.size), nodeCount);
  const pairs = allocateTable(phrasePairLayout(nodeCount, corpus.units.target.length), pairCount);
  let [firstRow, firstNode] = [0, 0];
  for (const part of parts) {
    const prefix = part.nodes.prefix.map((node) => (node === 0 ? 0 : firstNode + node));
    for (const [name, values] of Object.entries({ ...part.nodes, prefix }))
      sources[name as keyof SourcePhraseLayout].set(values, firstNode);
    fillPairs(pairs, firstRow, firstNode, part.pairs, corpus);
    firstRow += part.pairs.length / field.FIELDS;
    firstNode += prefix.length;
  }
  countTargets(parts, pairs.targetCount);
  return { sources, pairs };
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
