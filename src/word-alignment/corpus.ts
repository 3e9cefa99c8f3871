/** Pairs as the word aligner takes them: all of them packed in order, and an aligner trained on the fit ones. */

import { reasonToSkip } from '../corpus/pair-limits.js';
import type { Languages } from '../corpus/training-corpus.js';
import { trainingPool } from '../corpus/training-pool.js';
import type { Pair } from '../formats/pair.js';
import type { WorkerPool } from '../parallel/pool.js';
import type { Reporter } from '../reporter.js';
import {
  type Bitext,
  filterSentences,
  foldCase,
  sentenceCount,
  sentenceLength,
  TextPacker,
} from '../text/packed-text.js';
import { spaceTokenizer, type Tokenizer, tokenizerFor } from '../text/tokenizer.js';
import type { Vocabularies } from '../text/vocabulary.js';
import { trainWordAligner, type WordAligner } from '../translation-model/links/word-aligner.js';

export type TextPair = Pick<Pair, 'source' | 'target'>;
export type Tokenizers = Record<keyof TextPair, Tokenizer>;

export interface PackedPairs {
  bitext: Bitext;
  vocabularies: Vocabularies;
}

export function tokenizersFor({ source, target }: Languages, pretokenized = false): Tokenizers {
  if (pretokenized) return { source: spaceTokenizer, target: spaceTokenizer };
  return { source: tokenizerFor(source), target: tokenizerFor(target) };
}

export class PairPacker {
  private source = new TextPacker();
  private target = new TextPacker();

  constructor(private readonly tokenizers: Tokenizers) {}

  /** Returns the number of tokens on each side. */
  add(pair: TextPair): [source: number, target: number] {
    const source = this.tokenizers.source.split(pair.source);
    const target = this.tokenizers.target.split(pair.target);
    this.source.add(source);
    this.target.add(target);
    return [source.length, target.length];
  }

  /** Hands over the pairs added so far, and frees its own copy. */
  finish(): PackedPairs {
    const [source, target] = [foldCase(this.source.finish()), foldCase(this.target.finish())];
    this.source = new TextPacker();
    this.target = new TextPacker();
    return {
      bitext: { source: source.sentences, target: target.sentences },
      vocabularies: [source.vocabulary, target.vocabulary],
    };
  }
}

export function poolFor({ bitext }: PackedPairs, threads?: number): WorkerPool {
  return trainingPool(bitext.source.words.length, threads);
}

export interface AlignerTraining {
  maxLength: number;
  memory?: number;
  pool: WorkerPool;
  reporter: Reporter;
}

/** Tells by its number whether a pair is fit for training. */
export function fitTest({ source, target }: Bitext, maxLength: number): (pair: number) => boolean {
  return (pair: number): boolean =>
    reasonToSkip(sentenceLength(source, pair), sentenceLength(target, pair), maxLength) === undefined;
}

/** The pairs that are fit for training, copied only if some are not. */
export function fitPairs(bitext: Bitext, maxLength: number): Bitext {
  const { source, target } = bitext;
  const isFit = fitTest(bitext, maxLength);
  let allAreFit = true;
  for (let pair = 0; allAreFit && pair < sentenceCount(source); pair++) allAreFit = isFit(pair);
  return allAreFit ? bitext : { source: filterSentences(source, isFit), target: filterSentences(target, isFit) };
}

/** Trains on the pairs that are fit for it, of which there must be one. */
export function trainOnFitPairs(
  { bitext, vocabularies }: PackedPairs,
  { maxLength, memory, pool, reporter }: AlignerTraining,
): Promise<WordAligner> {
  return trainWordAligner(fitPairs(bitext, maxLength), vocabularies, pool, reporter, memory);
}
