/** Turns aligned pairs into examples, in which every target word belongs to one source word. */

import type { WrittenCorpus } from '../../corpus/training-corpus.js';
import type { MemoryEntry } from '../../memory/entries.js';
import { collectEntries } from '../../memory/entries.js';
import type { Trees } from '../../statistical/translation-model/trees/trees.js';
import { type Bitext, sentenceAt } from '../../text/packed-text.js';
import { sentenceEnds } from '../../text/sentences.js';
import { ORDINARY } from '../../text/token-kinds.js';
import { tokenizerFor } from '../../text/tokenizer.js';

export interface TargetToken {
  word: number;
  /** The position of the source word that it belongs to. */
  origin: number;
  /** False for a word that was paired with the empty word, and only goes with its neighbour. */
  isLinked: boolean;
}

/** An example's words, without paired tags. A pair that was not aligned has none. */
export interface Example {
  text: MemoryEntry;
  source: number[];
  target: TargetToken[];
}

const NOWHERE = -1;
/** The share of links that must stay within sentences for a pair to be cut into them. */
const MIN_LINKS_INSIDE = 0.9;
const MAY_HAVE_SENTENCES = /[.!?…؟।]\S*\s+[^\s»]|[。！？]./;

function linkTarget(
  trees: Trees,
  pair: number,
  source: number[],
  target: Int32Array,
  copies: Int32Array,
): TargetToken[] {
  const tokens = Array.from(target, (word): TargetToken => ({ word, origin: NOWHERE, isLinked: false }));
  for (let node = trees.offsets[pair]; node < trees.offsets[pair + 1]; node++) {
    if (trees.sourceLength[node] === 0) continue;
    const first = trees.sourceStart[node];
    const last = first + trees.sourceLength[node] - 1;
    // Ids run from the commonest word down, and the rarer word of a compound carries its meaning.
    const origin = source[last] > source[first] ? last : first;
    for (const token of tokens.slice(trees.targetStart[node], trees.targetStart[node] + trees.targetLength[node])) {
      token.origin = origin;
      token.isLinked = true;
    }
  }
  // Placeholders of one class are one word to the aligner, which may have crossed them.
  for (const [at, origin] of copies.entries()) if (origin >= 0) Object.assign(tokens[at], { origin, isLinked: true });
  return tokens;
}

/**
 * Gives each unlinked target word the origin of the next linked one, or else of the one before. A copied token would
 * lose the word, so an unlinked source word beside that token takes it instead.
 */
function adoptUnlinked({ source, target }: Example, sourceKinds: Int32Array): void {
  for (let start = 0, end = 0; start < target.length; start = ++end) {
    while (end < target.length && !target[end].isLinked) end++;
    if (end === start) continue;
    const origins = [target[end], target[start - 1]].flatMap((token) => token?.origin ?? []);
    const isOrdinary = (at: number): boolean => sourceKinds[source[at]] === ORDINARY;
    const isFree = (at: number): boolean => isOrdinary(at) && !target.some((token) => token.origin === at);
    const origin =
      origins.find(isOrdinary) ?? origins.flatMap((at) => [at - 1, at + 1]).find(isFree) ?? origins[0] ?? 0;
    for (let at = start; at < end; at++) target[at].origin = origin;
  }
}

/** The example with only the tokens at these positions. */
function restrict({ source, target }: Example, text: MemoryEntry, sourceKept: number[], targetKept: number[]): Example {
  return {
    text,
    source: sourceKept.map((at) => source[at]),
    target: targetKept.map((at): TargetToken => {
      const origin = sourceKept.indexOf(target[at].origin);
      return { word: target[at].word, origin, isLinked: origin !== NOWHERE };
    }),
  };
}

interface Run {
  text: string;
  positions: number[];
}

/**
 * The sentences of a text, with their token positions. None unless it has `length` tokens, as positions would differ.
 */
function sentencesOf(text: string, language: string, length: number): Run[] {
  const tokens = tokenizerFor(language).tokenize(text);
  const ends = tokens.length === length ? sentenceEnds(tokens) : [];
  return ends.map((end, at): Run => {
    const start = ends[at - 1] ?? 0;
    return {
      text: text.slice(tokens[start].start, tokens[end - 1].end),
      positions: Array.from({ length: end - start }, (_, k) => start + k),
    };
  });
}

/** The example, and its sentences too if they translate one for one, since input is matched sentence by sentence. */
function withSentences(example: Example, { languages }: WrittenCorpus): Example[] {
  const { text } = example;
  if (!MAY_HAVE_SENTENCES.test(text.source)) return [example];
  const source = sentencesOf(text.source, languages.source, example.source.length);
  const target = sentencesOf(text.target, languages.target, example.target.length);
  if (source.length < 2 || source.length !== target.length) return [example];
  const parts = source.map((from, at) => {
    const to = target[at];
    return restrict(example, { source: from.text, target: to.text, count: 0 }, from.positions, to.positions);
  });
  const linksIn = (examples: Example[]): number =>
    examples.flatMap((part) => part.target).filter((token) => token.isLinked).length;
  return linksIn(parts) >= MIN_LINKS_INSIDE * linksIn([example]) ? [example, ...parts] : [example];
}

function meanCost({ offsets, cost }: Trees, pair: number): number {
  let sum = 0;
  for (let node = offsets[pair]; node < offsets[pair + 1]; node++) sum += cost[node];
  return sum / (offsets[pair + 1] - offsets[pair]);
}

/**
 * Each distinct pair once. The commonest come first, and among those the most literal, which are the easiest to
 * repair: this order breaks every tie in matching.
 */
export function* collectExamples(
  written: WrittenCorpus,
  bitext: Bitext,
  copies: Int32Array,
  trees: Trees,
  sourceKinds: Int32Array,
): Generator<Example> {
  const distinct = collectEntries(written).map(({ entry, pair }) => ({
    text: entry,
    pair,
    cost: pair < 0 ? Number.MAX_VALUE : meanCost(trees, pair),
  }));
  for (const { text, pair } of distinct.sort((a, b) => b.text.count - a.text.count || a.cost - b.cost)) {
    if (pair < 0) {
      yield { text, source: [], target: [] };
      continue;
    }
    const source = Array.from(sentenceAt(bitext.source, pair));
    const target = linkTarget(
      trees,
      pair,
      source,
      sentenceAt(bitext.target, pair),
      sentenceAt({ ...bitext.target, words: copies }, pair),
    );
    for (const example of withSentences({ text, source, target }, written)) {
      adoptUnlinked(example, sourceKinds);
      yield example;
    }
  }
}
