/** Turns aligned pairs into examples, in which every target word belongs to one source word. */
import type { WrittenCorpus } from '../../corpus/training-corpus.js';
import { liftMarkup } from '../../text/markup.js';
import { type Bitext, sentenceAt } from '../../text/packed-text.js';
import { sentenceEnds } from '../../text/sentences.js';
import { ORDINARY } from '../../text/token-kinds.js';
import { type Token, tokenizerFor } from '../../text/tokenizer.js';
import type { Trees } from '../../translation-model/trees/trees.js';

export interface TargetToken {
  word: number;
  /** The position of the source word that it belongs to. */
  origin: number;
  /** If not, it was paired with the empty word, and only goes with its neighbour. */
  isLinked: boolean;
}

/** Without paired tags. A pair that was not aligned has no words. */
export interface Example {
  text: StoredPair;
  source: number[];
  target: TargetToken[];
}

const NOWHERE = -1;
/** The share of links that must stay within sentences for a pair to be cut into them. */
const MIN_LINKS_INSIDE = 0.9;
const MAY_HAVE_TAGS_OR_SENTENCES = /<|[.!?…؟।]\S*\s+[^\s»]|[。！？]./;

function linkTarget(trees: Trees, pair: number, source: number[], target: Int32Array): TargetToken[] {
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
  return tokens;
}

/**
 * Gives each unlinked word to the next linked one, or else the one before. A copied token would lose it, so an unlinked
 * source word beside that token takes it instead.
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
function restrict({ source, target }: Example, text: StoredPair, sourceKept: number[], targetKept: number[]): Example {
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

/** The text without its paired tags, and its sentences if it has no such tags. */
function cut(text: string, language: string): { whole: number[]; sentences: Run[] } {
  const tokens = tokenizerFor(language).tokenize(text);
  const plain = liftMarkup(tokens).tokens;
  const positionsOf = (some: Token[]): number[] => some.map((token) => tokens.indexOf(token));
  const ends = plain.length === tokens.length ? sentenceEnds(tokens) : [];
  const sentences = ends.map((end, at): Run => {
    const run = tokens.slice(ends[at - 1] ?? 0, end);
    return { text: text.slice(run[0].start, tokens[end - 1].end), positions: positionsOf(run) };
  });
  return { whole: positionsOf(plain), sentences };
}

/** Input is matched sentence by sentence, so the sentences of a pair are examples too, if they translate one for one. */
function withSentences(example: Example, { languages }: WrittenCorpus): Example[] {
  const { text } = example;
  if (!MAY_HAVE_TAGS_OR_SENTENCES.test(text.source) && !text.target.includes('<')) return [example];
  const [source, target] = [cut(text.source, languages.source), cut(text.target, languages.target)];
  const whole = restrict(example, text, source.whole, target.whole);
  if (source.sentences.length < 2 || source.sentences.length !== target.sentences.length) return [whole];
  const parts = source.sentences.map((from, at) => {
    const to = target.sentences[at];
    return restrict(example, { source: from.text, target: to.text, count: 0 }, from.positions, to.positions);
  });
  const linksIn = (examples: Example[]): number =>
    examples.flatMap((part) => part.target).filter((token) => token.isLinked).length;
  return linksIn(parts) >= MIN_LINKS_INSIDE * linksIn([whole]) ? [whole, ...parts] : [whole];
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
  trees: Trees,
  sourceKinds: Int32Array,
): Generator<Example> {
  const distinct = new Map<string, { text: StoredPair; pair: number; cost: number }>();
  for (const [pair, { source, target }] of [...written.pairs, ...written.skipped].entries()) {
    const key = `${source.length} ${source}${target}`;
    const known = distinct.get(key);
    if (known !== undefined) known.text.count++;
    else {
      const cost = pair < written.pairs.length ? meanCost(trees, pair) : Number.MAX_VALUE;
      distinct.set(key, { text: { source, target, count: 1 }, pair, cost });
    }
  }
  for (const { text, pair } of [...distinct.values()].sort((a, b) => b.text.count - a.text.count || a.cost - b.cost)) {
    if (pair >= written.pairs.length) {
      yield { text, source: [], target: [] };
      continue;
    }
    const source = Array.from(sentenceAt(bitext.source, pair));
    const target = linkTarget(trees, pair, source, sentenceAt(bitext.target, pair));
    for (const example of withSentences({ text, source, target }, written)) {
      adoptUnlinked(example, sourceKinds);
      yield example;
    }
  }
}

export interface StoredPair {
  source: string;
  target: string;
  /** How often the corpus has it; 0 for a sentence cut from a longer pair. */
  count: number;
}
