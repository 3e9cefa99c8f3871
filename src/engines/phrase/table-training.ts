/** Builds the phrase table from a linked corpus. The counted pairs wait on disk until their targets' counts are known. */

import { tmpdir } from 'node:os';
import { IntList } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { Spool } from '../../platform/files/spool.js';
import { collectGarbage } from '../../platform/parallel/garbage.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Table } from '../../platform/store/table.js';
import { allocateTable } from '../../platform/store/table.js';
import type { Occurrences, WordRange } from '../../statistical/translation-model/occurrences.js';
import { cutIntoRanges, indexOccurrences } from '../../statistical/translation-model/occurrences.js';
import { tokenKinds } from '../../text/token-kinds.js';
import * as field from './counting.js';
import type { PhrasePairLayout, PhraseRows } from './files.js';
import { MONOTONE, phrasePairLayout, SWAP, UNIT_COLUMNS } from './files.js';
import type { LinkedCorpus } from './linked-corpus.js';
import { forgetLinkEnds } from './linked-corpus.js';

const {
  FIELDS,
  NODE,
  HASH,
  CHECK,
  COUNT,
  SOURCE_START,
  SOURCE_LENGTH,
  TARGET_START,
  TARGET_LENGTH,
  BEFORE,
  AFTER,
  sumOver,
} = field;

/** The size of a shard, which bounds its tables. */
const OCCURRENCES_PER_SHARD = 10_000;
/** The size of a piece of a common word. It is large, as each piece reads all the word's occurrences. */
const OCCURRENCES_PER_PIECE = 30_000;
/** The record of a pair in `pruned`. */
const [PRUNED_HASH, PRUNED_CHECK, PRUNED_COUNT, PRUNED_FIELDS] = [0, 1, 2, 3];

type Parts = () => Iterable<field.CountedPhrases>;

/** For each pair, in order, how often its target phrase was extracted with any source phrase. */
function countTargets(parts: Parts, rows: number): Int32Array {
  const index = new PairIndex(rows / 2);
  const [targetOf, totals] = [new Int32Array(rows), new Int32Array(rows)];
  let row = 0;
  for (const { pairs } of parts()) {
    for (let at = 0; at < pairs.length; at += FIELDS, row++) {
      targetOf[row] = index.add(pairs[at + HASH], pairs[at + CHECK]);
      totals[targetOf[row]] += pairs[at + COUNT];
    }
  }
  for (const { pruned } of parts()) {
    for (let at = 0; at < pruned.length; at += PRUNED_FIELDS) {
      const target = index.find(pruned[at + PRUNED_HASH], pruned[at + PRUNED_CHECK]);
      if (target >= 0) totals[target] += pruned[at + PRUNED_COUNT];
    }
  }
  for (row = 0; row < rows; row++) targetOf[row] = totals[targetOf[row]];
  return targetOf;
}

function fillPair(
  table: Table<PhrasePairLayout>,
  row: number,
  pairs: Int32Array,
  at: number,
  corpus: LinkedCorpus,
): void {
  const [sourceStart, targetStart] = [pairs[at + SOURCE_START], pairs[at + TARGET_START]];
  table.count[row] = pairs[at + COUNT];
  table.lexicalDirect[row] = sumOver(corpus.target.lexical, targetStart, pairs[at + TARGET_LENGTH]);
  table.lexicalInverse[row] = sumOver(corpus.source.lexical, sourceStart, pairs[at + SOURCE_LENGTH]);
  table.monotoneBefore[row] = pairs[at + BEFORE + MONOTONE];
  table.swapBefore[row] = pairs[at + BEFORE + SWAP];
  table.monotoneAfter[row] = pairs[at + AFTER + MONOTONE];
  table.swapAfter[row] = pairs[at + AFTER + SWAP];
  for (let k = 0; k < pairs[at + TARGET_LENGTH]; k++) table[UNIT_COLUMNS[k]][row] = corpus.unitOf[targetStart + k];
  table.dropped[row] = field.unlinkedAmong(corpus.source, sourceStart, pairs[at + SOURCE_LENGTH]);
}

/** Joins the parts' pairs, and the source phrases that lead to them. */
function joinParts(parts: Parts, targetCounts: Int32Array, corpus: LinkedCorpus): PhraseRows {
  const table = allocateTable(phrasePairLayout(0, 0), targetCounts.length);
  const sources = { prefix: new IntList(), word: new IntList(), count: new IntList(), occurrences: new IntList() };
  /** The pieces of one word share its node. */
  const nodeOfWord = new Map<number, number>();
  let row = 0;
  for (const { nodes, pairs } of parts()) {
    const numbers = new Int32Array(nodes.word.length + 1);
    const numberOf = (node: number): number => {
      if (node === 0 || numbers[node] !== 0) return numbers[node];
      const [prefix, word] = [numberOf(nodes.prefix[node - 1]), nodes.word[node - 1]];
      numbers[node] = (prefix === 0 ? nodeOfWord.get(word) : undefined) ?? sources.word.length + 1;
      if (numbers[node] <= sources.word.length) return numbers[node];
      if (prefix === 0) nodeOfWord.set(word, numbers[node]);
      sources.prefix.push(prefix);
      for (const name of ['word', 'count', 'occurrences'] as const) sources[name].push(nodes[name][node - 1]);
      return numbers[node];
    };
    for (let at = 0; at < pairs.length; at += FIELDS) {
      table.source[row] = numberOf(pairs[at + NODE]);
      table.targetCount[row] = targetCounts[row];
      fillPair(table, row++, pairs, at, corpus);
    }
  }
  const { prefix, word, count, occurrences } = sources;
  return {
    pairs: table,
    sources: { prefix: prefix.view(), word: word.view(), count: count.view(), occurrences: occurrences.view() },
  };
}

function shardsOf(occurrences: Occurrences): (field.PhraseShard & { size: number })[] {
  return cutIntoRanges(occurrences, OCCURRENCES_PER_SHARD).flatMap(([from, to]) => {
    const size = occurrences.starts[to] - occurrences.starts[from];
    const pieces = Math.ceil((occurrences.starts[to] - occurrences.starts[to - 1] + 1) / OCCURRENCES_PER_PIECE);
    return Array.from({ length: pieces }, (_, piece) => ({
      range: [from, to] as WordRange,
      piece,
      pieces,
      size: size / pieces,
    }));
  });
}

/** Extracts the phrase table. It frees parts of `corpus`, which cannot be extracted from again. */
export async function extractPhraseRows(
  corpus: LinkedCorpus,
  [source, target]: Vocabularies,
  pruning: field.PhrasePruning,
  pool: WorkerPool,
  reporter: Reporter,
  spillFolder: string = tmpdir(),
): Promise<PhraseRows> {
  const spool = new Spool<field.CountedPhrases>(spillFolder);
  const tokens = corpus.source.words.length;
  async function countPairs(): Promise<number> {
    const occurrences = indexOccurrences(corpus.source, source.size);
    const shards = shardsOf(occurrences);
    const copies = Int32Array.from({ length: source.size }, (_, id) => target.id(source.word(id)));
    const context = {
      corpus,
      occurrences,
      sourceKinds: tokenKinds(source),
      targetKinds: tokenKinds(target),
      copies,
      pruning,
    };
    let [next, done, rows] = [0, 0, 0];
    for await (const part of pool.stream(field.phraseCountingTask, context, shards)) {
      spool.add([part]);
      rows += part.pairs.length / FIELDS;
      done += shards[next++].size;
      reporter.progress('Phrases', next === shards.length ? tokens : done, tokens);
    }
    return rows;
  }
  function* parts(): Generator<field.CountedPhrases> {
    for (const [part] of spool.batches()) yield part;
  }
  try {
    const counted = await countPairs();
    forgetLinkEnds(corpus);
    await pool.release(tokens);
    const targetCounts = countTargets(parts, counted);
    collectGarbage(tokens);
    return joinParts(parts, targetCounts, corpus);
  } finally {
    spool.close();
  }
}
