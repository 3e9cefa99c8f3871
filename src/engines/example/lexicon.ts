/**
 * The lexicon p(v | w), counted from the examples. `v` is a rendering: all the target words, perhaps none, that belong
 * to one source word. It is counted again beside each neighbour of `w`, so that context can choose.
 */

import { endianness } from 'node:os';
import { IntList } from '../../platform/collections/int-list.js';
import { hashPair, PairIndex } from '../../platform/collections/pair-index.js';
import {
  binarySearch,
  firstFailing,
  groupByKey,
  sharedFloat32,
  sharedInt32,
} from '../../platform/collections/shared.js';
import { sum } from '../../platform/collections/sums.js';
import { type Sentences, sentenceCount, sentenceLength } from '../../text/packed-text.js';
import { symbolOf } from './distance.js';
import type { Examples } from './files.js';

export interface ExampleLexicon {
  /** Rendering 0 is empty. */
  renderings: Sentences;
  /** For each word of `renderings`, whether it was linked where that was first seen. */
  linked: Int32Array;
  renderingCounts: Int32Array;
  /** The rendering of each source token of the examples. */
  renderingOf: Int32Array;
  /** Word `w` has the rows from `rowStarts[w]` up to `rowStarts[w + 1]`, sorted by context and then by rendering. */
  rowStarts: Int32Array;
  rows: Record<'context' | 'rendering' | 'count', Int32Array>;
  /** By source word, the log odds that its rendering overtakes that of a word shortly before it, and is overtaken. */
  overtakes: Float32Array;
  overtaken: Float32Array;
}

export const EMPTY = 0;
/** How many places back a word may move. */
export const MAX_MOVE = 2;
const EDGE = -1;
const [LOW, HIGH] = endianness() === 'LE' ? [0, 1] : [1, 0];
const CONTEXTS_PER_TOKEN = 4;
export const ANY_CONTEXT = 0;

/** The contexts of a word with these symbols beside it; `undefined` is the edge of the sentence. */
export const contextBefore = (symbol: number = EDGE): number => 2 * symbol + 3;
export const contextAfter = (symbol: number = EDGE): number => 2 * symbol + 4;
/** The context of following a word that has this rendering. It is a hash, above all the other contexts. */
export const contextBehind = (symbol: number, rendering: number): number =>
  2 ** 30 + (hashPair(symbol, rendering) >>> 3);

export function findRenderings({
  source,
  target,
  origins,
  linked,
}: Examples): Pick<ExampleLexicon, 'renderings' | 'linked' | 'renderingCounts' | 'renderingOf'> {
  // Every beginning of a rendering is a rendering too, one more than its number here.
  const trie = new PairIndex();
  const [words, flags, offsets] = [new IntList(), new IntList(), new IntList()];
  offsets.push(0);
  offsets.push(0);
  const renderingOf = sharedInt32(source.words.length);
  for (let example = 0; example < sentenceCount(source); example++) {
    for (let at = target.offsets[example]; at < target.offsets[example + 1]; at++) {
      const token = source.offsets[example] + origins[at];
      const prefix = renderingOf[token];
      renderingOf[token] = trie.add(prefix, target.words[at]) + 1;
      if (renderingOf[token] < offsets.length - 1) continue;
      for (let old = offsets.values[prefix]; old < offsets.values[prefix + 1]; old++) {
        words.push(words.values[old]);
        flags.push(flags.values[old]);
      }
      words.push(target.words[at]);
      flags.push(linked[at]);
      offsets.push(words.length);
    }
  }
  const renderingCounts = sharedInt32(trie.size + 1);
  for (const rendering of renderingOf) renderingCounts[rendering]++;
  return {
    renderings: { words: words.toShared(), offsets: offsets.toShared() },
    linked: flags.toShared(),
    renderingCounts,
    renderingOf,
  };
}

function countRows(
  { words, offsets }: Sentences,
  kinds: Int32Array,
  renderingOf: Int32Array,
): Pick<ExampleLexicon, 'rowStarts' | 'rows'> {
  const isEdge = new Uint8Array(words.length + 1);
  for (const offset of offsets) isEdge[offset] = 1;
  const symbolAt = (token: number): number => symbolOf(words[token], kinds[words[token]]);
  const { starts, items } = groupByKey(words, kinds.length);
  const rowStarts = sharedInt32(kinds.length + 1);
  const [context, rendering, count] = [new IntList(), new IntList(), new IntList()];
  for (let word = 0; word < kinds.length; word++) {
    const keys = new BigInt64Array(CONTEXTS_PER_TOKEN * (starts[word + 1] - starts[word]));
    // Each key is the context in its high half and the rendering in its low one.
    const halves = new Int32Array(keys.buffer);
    let size = 0;
    const add = (where: number, token: number): void => {
      halves[2 * size + HIGH] = where;
      halves[2 * size++ + LOW] = renderingOf[token];
    };
    for (const token of items.subarray(starts[word], starts[word + 1])) {
      add(ANY_CONTEXT, token);
      add(contextBefore(isEdge[token] ? undefined : symbolAt(token - 1)), token);
      add(contextAfter(isEdge[token + 1] ? undefined : symbolAt(token + 1)), token);
      if (!isEdge[token]) add(contextBehind(symbolAt(token - 1), renderingOf[token - 1]), token);
    }
    keys.subarray(0, size).sort();
    for (let start = 0, end = 0; start < size; start = end) {
      while (end < size && keys[end] === keys[start]) end++;
      context.push(halves[2 * start + HIGH]);
      rendering.push(halves[2 * start + LOW]);
      count.push(end - start);
    }
    rowStarts[word + 1] = count.length;
  }
  return { rowStarts, rows: { context: context.toShared(), rendering: rendering.toShared(), count: count.toShared() } };
}

export const NO_PLACE = -1;

/** For each source word of an example, the target position at which its rendering starts. */
export function placesIn({ source, target, origins }: Examples, example: number): number[] {
  const places = new Array<number>(sentenceLength(source, example)).fill(NO_PLACE);
  for (let at = target.offsets[example + 1] - 1; at >= target.offsets[example]; at--)
    places[origins[at]] = at - target.offsets[example];
  return places;
}

/** The weight, in occurrences, of the prior that a word moves as often as the average word. */
const MOVE_PRIOR_STRENGTH = 2;

function countMoves(examples: Examples, size: number): Pick<ExampleLexicon, 'overtakes' | 'overtaken'> {
  const { source } = examples;
  const [seen, early, late] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  for (let example = 0; example < sentenceCount(source); example++) {
    const places = placesIn(examples, example);
    for (let at = 0; at < places.length; at++) {
      if (places[at] === NO_PLACE) continue;
      let [overtakes, isOvertaken] = [false, false];
      for (let step = 1; step <= MAX_MOVE; step++) {
        overtakes ||= at >= step && places[at - step] > places[at];
        isOvertaken ||= at + step < places.length && places[at + step] !== NO_PLACE && places[at + step] < places[at];
      }
      const word = source.words[source.offsets[example] + at];
      seen[word]++;
      early[word] += +overtakes;
      late[word] += +isOvertaken;
    }
  }
  const [overtakes, overtaken] = [early, late].map((moves) => {
    const prior = (MOVE_PRIOR_STRENGTH * (sum(moves) + 1)) / (sum(seen) + 2);
    const odds = sharedFloat32(size);
    for (let word = 0; word < size; word++)
      odds[word] = Math.log((moves[word] + prior) / (seen[word] - moves[word] + MOVE_PRIOR_STRENGTH - prior));
    return odds;
  });
  return { overtakes, overtaken };
}

export function estimateLexicon(examples: Examples, sourceKinds: Int32Array): ExampleLexicon {
  const found = findRenderings(examples);
  const rows = countRows(examples.source, sourceKinds, found.renderingOf);
  return { ...found, ...rows, ...countMoves(examples, sourceKinds.length) };
}

/** The rows of a word in a context. */
function rowsOf({ rowStarts, rows }: ExampleLexicon, word: number, context: number): [from: number, to: number] {
  const firstFrom = (least: number): number =>
    firstFailing(rowStarts[word], rowStarts[word + 1], (row) => rows.context[row] < least);
  return [firstFrom(context), firstFrom(context + 1)];
}

/** The counts of a word's renderings in one context. */
export class RenderingCounts {
  readonly total: number = 0;
  private readonly rows: ExampleLexicon['rows'];
  private readonly from: number;
  private readonly to: number;

  constructor(lexicon: ExampleLexicon, word: number, context: number) {
    this.rows = lexicon.rows;
    [this.from, this.to] = rowsOf(lexicon, word, context);
    for (let row = this.from; row < this.to; row++) this.total += this.rows.count[row];
  }

  countOf(rendering: number): number {
    const row = binarySearch(this.rows.rendering, this.from, this.to, rendering);
    return row < 0 ? 0 : this.rows.count[row];
  }

  /** Witten-Bell smoothing: the more renderings the context has had, the more is left for the `wider` estimate. */
  probabilityOf(rendering: number, wider: number): number {
    const kinds = Math.max(1, this.to - this.from);
    return (this.countOf(rendering) + kinds * wider) / (this.total + kinds);
  }

  /** The renderings that have at least this share. */
  common(share: number): number[] {
    const found: number[] = [];
    for (let row = this.from; row < this.to; row++)
      if (this.rows.count[row] >= share * this.total) found.push(this.rows.rendering[row]);
    return found;
  }
}
