/** Packs a corpus for the word aligner, and trains one on the pairs that are fit for training. */

import { reasonToSkip } from '../../corpus/pair-limits.js';
import type { Languages } from '../../corpus/training-corpus.js';
import type { Pair } from '../../formats/pair.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { Blocks } from '../../statistical/translation-model/blocks.js';
import { trainWordAligner, type WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import {
  type Bitext,
  filterSentences,
  foldForms,
  mapWords,
  sentenceCount,
  sentenceLength,
  TextPacker,
} from '../../text/packed-text.js';
import { spaceTokenizer, type Tokenizer, tokenizerFor } from '../../text/tokenizer.js';

export type TextPair = Pick<Pair, 'source' | 'target'>;
export type Tokenizers = Record<keyof TextPair, Tokenizer>;

export interface PackedPairs {
  blocks: Blocks;
  vocabularies: Vocabularies;
}

export function tokenizersFor({ source, target }: Languages, pretokenized = false): Tokenizers {
  if (pretokenized) return { source: spaceTokenizer, target: spaceTokenizer };
  return { source: tokenizerFor(source), target: tokenizerFor(target) };
}

export class PairPacker {
  private readonly sides = [new TextPacker(), new TextPacker()];
  private cased: Blocks;
  private tokens = 0;

  constructor(
    private readonly tokenizers: Tokenizers,
    private readonly pool: WorkerPool,
  ) {
    this.cased = new Blocks(pool);
  }

  /** Returns the number of tokens on each side. */
  add(pair: TextPair): [source: number, target: number] {
    const source = this.tokenizers.source.split(pair.source);
    const target = this.tokenizers.target.split(pair.target);
    this.sides[0].add(source);
    this.sides[1].add(target);
    this.tokens += source.length + target.length + 1;
    if (this.tokens >= this.pool.blockTokens) this.endBlock();
    return [source.length, target.length];
  }

  /** Hands over the pairs added so far, and frees its own copy. */
  finish(): PackedPairs {
    this.endBlock();
    const { cased, sides } = this;
    const counts = cased.countWords(sides.map(({ forms }) => forms.size));
    const [source, target] = sides.map(({ forms }, side) => foldForms(forms, counts[side]));
    this.cased = new Blocks(this.pool);
    return {
      blocks: cased.map((block) => ({
        source: mapWords(block.source, source.wordOfForm),
        target: mapWords(block.target, target.wordOfForm),
      })),
      vocabularies: [source.vocabulary, target.vocabulary],
    };
  }

  private endBlock(): void {
    const [source, target] = this.sides.map((side) => side.finish().sentences);
    this.cased.add({ source, target });
    this.tokens = 0;
  }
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
  { blocks, vocabularies }: PackedPairs,
  { maxLength, memory, pool, reporter }: AlignerTraining,
): Promise<WordAligner> {
  const fit = blocks.map((block) => fitPairs(block, maxLength));
  return trainWordAligner(fit, vocabularies, pool, reporter, memory);
}
