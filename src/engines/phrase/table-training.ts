/** Builds the phrase table from a linked corpus. */

import { PairIndex } from '../../collections/pair-index.js';
import type { WorkerPool } from '../../parallel/pool.js';
import type { Reporter } from '../../reporter.js';
import type { Table } from '../../store/table.js';
import { allocateTable } from '../../store/table.js';
import { tokenKinds } from '../../text/token-kinds.js';
import type { Vocabularies } from '../../text/vocabulary.js';
import { cutIntoRanges, indexOccurrences } from '../../translation-model/occurrences.js';
import * as field from './counting.js';
import type { PhrasePairLayout, PhraseRows, SourcePhraseLayout } from './files.js';
import { MONOTONE, phrasePairLayout, SWAP, sourcePhraseLayout, UNIT_COLUMNS } from './files.js';
import type { LinkedCorpus } from './linked-corpus.js';
import { NO_LAST } from './linked-corpus.js';

const OCCURRENCES_PER_RANGE = 10_000;

/** The record of a pair in `pruned`. */
const [PRUNED_HASH, PRUNED_CHECK, PRUNED_COUNT, PRUNED_FIELDS] = [0, 1, 2, 3];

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
    for (let at = 0; at < pruned.length; at += PRUNED_FIELDS) {
      const target = index.find(pruned[at + PRUNED_HASH], pruned[at + PRUNED_CHECK]);
      if (target >= 0) totals[target] += pruned[at + PRUNED_COUNT];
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
