/** The phrase table as the decoder reads it: a trie of source phrases, each with a run of packed pairs. */
import { pageable, pagerOf, runAt } from '../../platform/collections/paged.js';
import { accumulate, sharedFloat32, sharedInt32 } from '../../platform/collections/shared.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import { LanguageModel } from '../../statistical/language-model/language-model.js';
import { findSlot, sortPairs, type WordPairs } from '../../statistical/translation-model/word-pairs.js';
import {
  ORIENTATION_COLUMNS,
  PHRASE_PAIRS_FILE,
  type PhraseRows,
  phrasePairLayout,
  SOURCE_PHRASES_FILE,
  sourcePhraseLayout,
  UNIT_COLUMNS,
} from './files.js';
import type { SequenceModels } from './sequence-models.js';

export interface PhraseTable {
  /** Rows are prefixes and columns are words. */
  trie: WordPairs;
  nodeOfSlot: Int32Array;
  /** A node's entry in `entries` starts at `entryStarts[node]`, and ends where the next starts. */
  entryStarts: Int32Array;
  /** For each source phrase that has pairs: its count and occurrences, then each pair's header and units. */
  entries: Int32Array;
  /** By word, the share of each of `ORIENTATION_COLUMNS` among the phrases with the word at that edge. */
  sourceOrientations: Float32Array;
  targetOrientations: Float32Array;
}

// An entry is a header and then its pairs. A pair is a header and then a unit for each target word.
//
//   entry   SOURCE_COUNT   the pairs extracted with this source phrase
//           OCCURRENCES    the times that the phrase occurs in the corpus
//   pair    COUNT          the times that the pair was extracted
//           TARGET_COUNT   the pairs extracted with its target phrase
//           LEXICAL        from the lowest bit: direct weight (12 bits), inverse (12), dropped words (3), target length
//           ORIENTATIONS   a byte for the share of each of `ORIENTATION_COLUMNS`
//           FLUENCY        10 bits for the score of each n-gram model, so there can be up to three
export const [SOURCE_COUNT, OCCURRENCES, ENTRY_HEADER] = [0, 1, 2];
const [COUNT, TARGET_COUNT, LEXICAL, ORIENTATIONS, FLUENCY, PAIR_HEADER] = [0, 1, 2, 3, 4, 5];
const [INVERSE_SHIFT, DROPPED_SHIFT, LENGTH_SHIFT] = [12, 24, 27];
const DROPPED_MASK = 0b111;
/** Lexical weights are saved to one decimal. */
const LEXICAL_SCALE = -10;
const LEXICAL_MASK = 0xfff;
const SHARE_BITS = 8;
const SHARE_MASK = (1 << SHARE_BITS) - 1;
const SHARE_STEPS = SHARE_MASK;
const FLUENCY_BITS = 10;
const FLUENCY_MASK = (1 << FLUENCY_BITS) - 1;
const FLUENCY_SCALE = -12;

/** `ORIENTATION_COLUMNS` are monotone and swap to the phrase before, then to the one after. Jumps are what is left. */
export const [BEFORE_COLUMNS, AFTER_COLUMNS, SHARES] = [0, 2, 4];
/** A word's tallies are a count for each of those columns, then a total for each of the two edges. */
const [BEFORE_TOTAL, AFTER_TOTAL, TALLIES] = [SHARES, SHARES + 1, SHARES + 2];
const totalOf = (column: number): number => (column < AFTER_COLUMNS ? BEFORE_TOTAL : AFTER_TOTAL);
const WORD_PRIOR_STRENGTH = 5;

/** The node of `prefix` followed by `word`, or 0. The empty phrase is node 0. Its entry may be read from then on. */
export function extendPhrase(
  { trie, nodeOfSlot, entryStarts, entries }: PhraseTable,
  prefix: number,
  word: number,
): number {
  const [from, to] = runAt(trie.rowStarts, prefix);
  pagerOf(trie.targets)?.need(from, to);
  const slot = findSlot(trie, prefix, word);
  if (slot < 0) return 0;
  pagerOf(nodeOfSlot)?.need(slot, slot + 1);
  const [start, end] = runAt(entryStarts, nodeOfSlot[slot]);
  pagerOf(entries)?.need(start, end);
  return nodeOfSlot[slot];
}

// Each of these reads the pair that starts at `at`.
export const pairCount = (entries: Int32Array, at: number): number => entries[at + COUNT];
export const targetCount = (entries: Int32Array, at: number): number => entries[at + TARGET_COUNT];
export const lexicalDirect = (entries: Int32Array, at: number): number =>
  (entries[at + LEXICAL] & LEXICAL_MASK) / LEXICAL_SCALE;
export const lexicalInverse = (entries: Int32Array, at: number): number =>
  ((entries[at + LEXICAL] >> INVERSE_SHIFT) & LEXICAL_MASK) / LEXICAL_SCALE;
export const droppedWords = (entries: Int32Array, at: number): number =>
  (entries[at + LEXICAL] >> DROPPED_SHIFT) & DROPPED_MASK;
export const targetLength = (entries: Int32Array, at: number): number => entries[at + LEXICAL] >> LENGTH_SHIFT;
export const orientationShare = (entries: Int32Array, at: number, column: number): number =>
  ((entries[at + ORIENTATIONS] >> (SHARE_BITS * column)) & SHARE_MASK) / SHARE_STEPS;
export const fluency = (entries: Int32Array, at: number, model: number): number =>
  ((entries[at + FLUENCY] >> (FLUENCY_BITS * model)) & FLUENCY_MASK) / FLUENCY_SCALE;
export const firstUnit = (at: number): number => at + PAIR_HEADER;

/** Turns each word's tallies into shares, smoothed towards the average of all words. */
function orientationShares(tallies: Float64Array): Float32Array {
  const overall = [1, 1, 1, 1, 3, 3];
  for (let at = 0; at < tallies.length; at++) overall[at % TALLIES] += tallies[at];
  const shares = sharedFloat32((SHARES * tallies.length) / TALLIES);
  for (let at = 0; at < shares.length; at++) {
    const [row, column] = [TALLIES * Math.floor(at / SHARES), at % SHARES];
    const total = totalOf(column);
    shares[at] =
      (tallies[row + column] + (WORD_PRIOR_STRENGTH * overall[column]) / overall[total]) /
      (tallies[row + total] + WORD_PRIOR_STRENGTH);
  }
  return shares;
}

/** Stores each n-gram model's context-free score of each target phrase, so ranking options needs no look-ups. */
function addFluency(entries: Int32Array, entryStarts: Int32Array, { models, symbols }: SequenceModels): void {
  for (const [index, model] of models.map((tables) => new LanguageModel(tables)).entries()) {
    for (let node = 0; node + 1 < entryStarts.length; node++) {
      for (let pair = entryStarts[node] + ENTRY_HEADER, at = 0; pair < entryStarts[node + 1]; pair = at) {
        const end = firstUnit(pair) + targetLength(entries, pair);
        let total = 0;
        model.next = model.emptyState;
        for (at = firstUnit(pair); at < end; at++)
          total += model.score(model.next, symbols[entries[at] * models.length + index]);
        entries[pair + FLUENCY] |=
          Math.max(0, Math.min(FLUENCY_MASK, Math.round(FLUENCY_SCALE * total))) << (FLUENCY_BITS * index);
      }
    }
  }
}

export function indexPhrases(
  { sources, pairs }: PhraseRows,
  sequences: SequenceModels,
  sourceSize: number,
  targetSize: number,
): PhraseTable {
  const { units } = sequences;
  const nodes = sources.word.length + 1;
  const { pairs: trie, rowOfSlot: nodeOfSlot } = sortPairs(sources.prefix, sources.word, nodes, sourceSize);
  for (let slot = 0; slot < nodeOfSlot.length; slot++) nodeOfSlot[slot]++;
  const firstWord = new Int32Array(nodes);
  for (let row = 0; row < sources.word.length; row++)
    firstWord[row + 1] = sources.prefix[row] === 0 ? sources.word[row] : firstWord[sources.prefix[row]];
  const unitColumns = UNIT_COLUMNS.map((name) => pairs[name]);
  const orientations = ORIENTATION_COLUMNS.map((name) => pairs[name]);
  const lengths = new Uint8Array(pairs.source.length);
  for (const column of unitColumns) for (let row = 0; row < lengths.length; row++) lengths[row] += +(column[row] !== 0);
  const entryStarts = sharedInt32(nodes + 1);
  for (let row = 0; row < lengths.length; row++) {
    const isFirst = pairs.source[row] !== pairs.source[row - 1];
    entryStarts[pairs.source[row] + 1] += (isFirst ? ENTRY_HEADER : 0) + PAIR_HEADER + lengths[row];
  }
  accumulate(entryStarts);
  const entries = sharedInt32(entryStarts[nodes]);
  const [bySource, byTarget] = [new Float64Array(TALLIES * sourceSize), new Float64Array(TALLIES * targetSize)];
  const quantized = (weight: number): number => Math.max(0, Math.min(LEXICAL_MASK, Math.round(LEXICAL_SCALE * weight)));
  for (let row = 0, at = 0; row < lengths.length; row++) {
    const node = pairs.source[row];
    const count = pairs.count[row];
    if (at === entryStarts[node]) {
      entries[at + SOURCE_COUNT] = sources.count[node - 1];
      entries[at + OCCURRENCES] = sources.occurrences[node - 1];
      at += ENTRY_HEADER;
    }
    entries[at + COUNT] = count;
    entries[at + TARGET_COUNT] = pairs.targetCount[row];
    entries[at + LEXICAL] =
      quantized(pairs.lexicalDirect[row]) |
      (quantized(pairs.lexicalInverse[row]) << INVERSE_SHIFT) |
      (pairs.dropped[row] << DROPPED_SHIFT) |
      (lengths[row] << LENGTH_SHIFT);
    for (let column = 0; column < SHARES; column++) {
      const share = orientations[column][row] / count;
      const source = TALLIES * (column < AFTER_COLUMNS ? firstWord[node] : sources.word[node - 1]);
      const target = TALLIES * units.target[unitColumns[column < AFTER_COLUMNS ? 0 : lengths[row] - 1][row]];
      entries[at + ORIENTATIONS] |= Math.floor(SHARE_STEPS * share) << (SHARE_BITS * column);
      // Each pair counts once, whatever its frequency, since the prior serves rare pairs.
      bySource[source + column] += share;
      byTarget[target + column] += share;
      // An edge has two columns, and each adds half of the pair to its total.
      bySource[source + totalOf(column)] += 0.5;
      byTarget[target + totalOf(column)] += 0.5;
    }
    at += PAIR_HEADER;
    for (let k = 0; k < lengths[row]; k++) entries[at++] = unitColumns[k][row];
  }
  addFluency(entries, entryStarts, sequences);
  for (const array of [trie.rowStarts, trie.targets, nodeOfSlot, entryStarts, entries]) pageable(array);
  return {
    trie,
    nodeOfSlot,
    entryStarts,
    entries,
    sourceOrientations: orientationShares(bySource),
    targetOrientations: orientationShares(byTarget),
  };
}

export function loadPhraseTable(reader: ModelReader, sequences: SequenceModels): PhraseTable {
  const sourceSize = reader.vocabulary('source').size;
  const sources = reader.table(SOURCE_PHRASES_FILE, sourcePhraseLayout(sourceSize));
  if (sources.prefix.some((prefix, row) => prefix > row))
    throw reader.invalid(SOURCE_PHRASES_FILE, 'a phrase comes before its prefix');
  const pairs = reader.table(PHRASE_PAIRS_FILE, phrasePairLayout(sources.word.length, sequences.units.target.length));
  if (pairs.source.some((node, row) => node < (pairs.source[row - 1] ?? 1) || pairs.unit1[row] === 0)) {
    throw reader.invalid(PHRASE_PAIRS_FILE, 'a pair is empty or out of order');
  }
  return indexPhrases({ sources, pairs }, sequences, sourceSize, reader.vocabulary('target').size);
}
