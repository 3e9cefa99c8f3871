/** The pairs that weights are tuned on. */

import type { CorpusOptions } from '../../corpus/pairs.js';
import { languagesOf, readUsablePairs, type TrainingCorpus } from '../../corpus/training-corpus.js';
import { MAX_PIECE_LENGTH } from '../../engines/words/adapter.js';
import { hashPair } from '../../platform/collections/pair-index.js';
import { PairCutter } from '../../text/message/pair-cutter.js';
import { type CasedText, filterSentences, sentenceAt, sentenceCount } from '../../text/packed-text.js';

export interface DevPair {
  source: string[];
  target: string[];
}

export async function readDevSet(options: CorpusOptions): Promise<DevPair[]> {
  const pairs: DevPair[] = [];
  const cutter = new PairCutter(languagesOf(options));
  await readUsablePairs(options, MAX_PIECE_LENGTH, (source, target) => pairs.push({ source, target }), { cutter });
  return pairs;
}

const MAX_HELD_OUT = 1000;
const MAX_HELD_OUT_SHARE = 0.1;
/** Fewer pairs than this would tune the weights to their own accidents. */
const MIN_HELD_OUT = 50;

/** Takes evenly spaced pairs out of the corpus, from among those whose source sentence occurs only once. Takes none if they would be fewer than `least`. */
export function holdOut(
  corpus: TrainingCorpus,
  least: number = MIN_HELD_OUT,
): { rest: TrainingCorpus; dev: DevPair[] } {
  const { sentences } = corpus.source;
  const hashes = Int32Array.from({ length: sentenceCount(sentences) }, (_, pair) =>
    sentenceAt(sentences, pair).reduce(hashPair, 0),
  );
  const sorted = hashes.toSorted();
  const repeated = new Set(sorted.filter((hash, at) => hash === sorted[at + 1]));
  const unique = [...hashes.keys()].filter(
    (pair) => !repeated.has(hashes[pair]) && sentenceAt(sentences, pair).length <= MAX_PIECE_LENGTH,
  );
  const size = Math.min(MAX_HELD_OUT, Math.floor(MAX_HELD_OUT_SHARE * unique.length));
  if (size < least) return { rest: corpus, dev: [] };
  const chosen = new Set(Array.from({ length: size }, (_, at) => unique[Math.floor((at * unique.length) / size)]));
  const tokensOf = (text: CasedText, pair: number): string[] =>
    Array.from(sentenceAt(text.sentences, pair), (form) => text.forms.word(form));
  const without = (text: CasedText): CasedText => ({
    ...text,
    sentences: filterSentences(text.sentences, (pair) => !chosen.has(pair)),
  });
  const written = corpus.written && {
    ...corpus.written,
    pairs: corpus.written.pairs.filter((_, pair) => !chosen.has(pair)),
  };
  return {
    rest: { ...corpus, source: without(corpus.source), target: without(corpus.target), written },
    dev: Array.from(chosen, (pair) => ({
      source: tokensOf(corpus.source, pair),
      target: tokensOf(corpus.target, pair),
    })),
  };
}

const SENTENCES_PER_CHUNK = 20;

/** What a worker is given at a time. */
export const inChunks = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / SENTENCES_PER_CHUNK) }, (_, at) =>
    items.slice(at * SENTENCES_PER_CHUNK, (at + 1) * SENTENCES_PER_CHUNK),
  );
