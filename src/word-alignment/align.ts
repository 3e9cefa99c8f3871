/** Word alignment of a corpus, with an aligner trained on it or a saved one. */

import { tmpdir } from 'node:os';
import { z } from 'zod';
import { reasonToSkip } from '../corpus/pair-limits.js';
import { type CorpusOptions, corpusOf, type Pair, readPairBatches } from '../corpus/pairs.js';
import { SkipLog } from '../corpus/skip-log.js';
import { DEFAULT_MAX_LENGTH, type Languages, languagesOf } from '../corpus/training-corpus.js';
import { DataError, UsageError } from '../errors.js';
import { Spool } from '../files/spool.js';
import { checkOptions, positive } from '../options.js';
import type { WorkerPool } from '../parallel/pool.js';
import { type Reporter, silentReporter } from '../reporter.js';
import { ModelWriter } from '../store/model-writer.js';
import { canonicalLanguage } from '../text/languages/names.js';
import { sentenceCount } from '../text/packed-text.js';
import { CORPUS_CHECKS } from '../translation-model/corpus-options.js';
import { alignPairs } from '../translation-model/links/align-pairs.js';
import { formatOf, saveWordAligner } from '../translation-model/links/aligner-files.js';
import { SYMMETRIZATIONS } from '../translation-model/links/symmetrization-names.js';
import { MAX_PAIR_LENGTH } from '../translation-model/possible-links.js';
import {
  type AlignerTraining,
  type PackedPairs,
  PairPacker,
  poolFor,
  type TextPair,
  tokenizersFor,
  trainOnFitPairs,
} from './corpus.js';
import { type AlignedBatch, alignmentsOf, type LinkedPairs, type PairAlignment } from './output.js';
import { type AlignerOptions, SavedAligner } from './saved-aligner.js';
import { alignAsTrees } from './trees.js';

export type { AlignerOptions } from './saved-aligner.js';

export interface AlignOptions extends CorpusOptions, AlignerOptions {
  /** A folder to save the aligner to. */
  save?: string;
  /** A saved aligner or translation model, to use without training. */
  model?: string;
  /** Pairs with more tokens on a side are aligned but not learned from; 100 by default. */
  maxLength?: number;
  /** A limit on training, in bytes. It does not change the links. */
  memory?: number;
  /** Find synchronized dependency trees, and the links from them. Pairs that are not learned from get neither. */
  hierarchical?: boolean;
}

export interface Aligner {
  languages: Languages;
  align(source: string, target: string): Promise<PairAlignment>;
  /** In order. Many pairs go to worker threads. */
  alignAll(pairs: TextPair[]): AsyncGenerator<PairAlignment>;
  /** Frees the workers. A program can end without it. */
  close(): Promise<void>;
}

const CHECKS = { ...CORPUS_CHECKS, symmetrize: z.enum(SYMMETRIZATIONS).optional(), memory: positive };

const TOO_LONG_TO_ALIGN = `over ${MAX_PAIR_LENGTH} tokens on a side`;

/** Says which step skipped the pairs, since each still has its line of output. */
function reportSkips(log: SkipLog, step: string, reporter: Reporter = silentReporter): void {
  log.report({ ...silentReporter, warn: (message: string): void => reporter.warn(`${step} ${message}`) });
}

async function readCorpus(
  options: AlignOptions,
  packer: PairPacker,
  keep: (pairs: Pair[], before: number) => void,
): Promise<PackedPairs & { skipped: number }> {
  const [untrained, unaligned] = [new SkipLog(), new SkipLog()];
  let count = 0;
  let file = '';
  for await (const pairs of readPairBatches(corpusOf(options))) {
    for (const pair of pairs) {
      const [source, target] = packer.add(pair);
      const reason = reasonToSkip(source, target, options.maxLength ?? DEFAULT_MAX_LENGTH);
      if (reason !== undefined) untrained.add(reason, pair);
      if (Math.max(source, target) > MAX_PAIR_LENGTH) unaligned.add(TOO_LONG_TO_ALIGN, pair);
      file = pair.file;
    }
    keep(pairs, count);
    count += pairs.length;
  }
  // A tree is found only for a pair that is learned from.
  if (!options.hierarchical) reportSkips(untrained, 'training', options.reporter);
  reportSkips(options.hierarchical ? untrained : unaligned, 'linking', options.reporter);
  if (untrained.total === count) throw new DataError(`${file}: no pair is usable for training`);
  return { ...packer.finish(), skipped: untrained.total };
}

function* spooledPairs(spool?: Spool<Pair>): Generator<Pair> {
  for (const pairs of spool?.batches() ?? []) yield* pairs;
}

function take<Item>(items: Iterator<Item>, count: number): Item[] {
  const taken: Item[] = [];
  while (taken.length < count) {
    const next = items.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

/** Trains the word aligner, saves it if there is a `writer`, and links every pair with it. */
async function* alignAsWords(
  corpus: PackedPairs & { skipped: number },
  training: AlignerTraining,
  options: AlignOptions,
  writer?: ModelWriter,
): AsyncGenerator<LinkedPairs> {
  const { pretokenized = false, symmetrize = 'posterior' } = options;
  const { maxLength, pool, reporter } = training;
  const { bitext, vocabularies, skipped } = corpus;
  const total = sentenceCount(bitext.source);
  const aligner = await trainOnFitPairs(corpus, training);
  if (writer !== undefined) {
    saveWordAligner(writer, aligner);
    const statistics = { pairs: total - skipped, skippedPairs: skipped };
    const settings = { maxLength, pretokenized };
    writer.commit({
      formatVersion: formatOf(aligner),
      kind: 'alignment',
      languages: languagesOf(options),
      settings,
      statistics,
      weights: {},
    });
    reporter.info(`Saved the aligner to ${options.save}`);
  }
  for await (const shard of alignPairs(aligner, bitext, vocabularies, symmetrize, pool)) {
    yield { shard };
    reporter.progress('Linking', shard.to, total);
  }
}

async function* trainAndAlign(options: AlignOptions, textCount: number): AsyncGenerator<AlignedBatch> {
  const { maxLength = DEFAULT_MAX_LENGTH, memory, reporter = silentReporter } = options;
  const tokenizers = tokenizersFor(languagesOf(options), options.pretokenized);
  const spool = textCount > 0 ? new Spool<Pair>(tmpdir()) : undefined;
  let writer: ModelWriter | undefined;
  let pool: WorkerPool | undefined;
  try {
    if (options.save !== undefined) writer = new ModelWriter(options.save);
    const corpus = await readCorpus(options, new PairPacker(tokenizers), (pairs, before) => {
      if (before < textCount) spool?.add(pairs.slice(0, textCount - before));
    });
    pool = poolFor(corpus, options.threads);
    const training = { maxLength, memory, pool, reporter };
    const linked = options.hierarchical
      ? alignAsTrees(corpus, training)
      : alignAsWords(corpus, training, options, writer);
    const texts = spooledPairs(spool);
    for await (const { shard, trees } of linked) {
      yield { shard, trees, bitext: corpus.bitext, texts: take(texts, shard.to - shard.from), tokenizers };
    }
  } finally {
    spool?.close();
    writer?.discard();
    await pool?.close();
  }
}

async function* alignWithModel(folder: string, options: AlignOptions, textCount: number): AsyncGenerator<AlignedBatch> {
  if ([options.save, options.maxLength, options.memory].some((value) => value !== undefined)) {
    throw new UsageError('--save, --max-length and --memory apply to training, which --model leaves out');
  }
  const aligner = new SavedAligner(folder, options);
  const { source, target } = aligner.languages;
  const { from = source, to = target } = options;
  const direction = (...tags: string[]): string => tags.map(canonicalLanguage).join(' to ');
  if (direction(from, to) !== direction(source, target)) {
    throw new DataError(`${folder}: this model aligns ${source} to ${target}, not ${from} to ${to}`);
  }
  const unaligned = new SkipLog();
  const noteLength = (pair: Pair, length: number): void => {
    if (length > MAX_PAIR_LENGTH) unaligned.add(TOO_LONG_TO_ALIGN, pair);
  };
  let textsLeft = textCount;
  try {
    for await (const pairs of readPairBatches({ ...corpusOf(options), from, to, live: true })) {
      for await (const batch of aligner.align(pairs, noteLength)) {
        const texts = batch.texts.slice(0, textsLeft);
        textsLeft -= texts.length;
        yield { ...batch, texts };
      }
    }
    reportSkips(unaligned, 'linking', options.reporter);
  } finally {
    await aligner.close();
  }
}

const NOT_WITH_HIERARCHICAL = [
  ['symmetrize', 'finds one tree for both directions'],
  ['save', 'makes no aligner to keep'],
  ['model', 'learns from the corpus it aligns'],
  ['memory', 'takes no memory limit'],
] as const;

function checkHierarchical(options: AlignOptions): void {
  for (const [name, reason] of NOT_WITH_HIERARCHICAL) {
    if (options[name] !== undefined) throw new UsageError(`--hierarchical ${reason}; leave out --${name}`);
  }
}

/** The links of every pair, packed and in order, with the text of the first `textCount` pairs. */
export function alignBatches(options: AlignOptions, textCount: number): AsyncGenerator<AlignedBatch> {
  checkOptions(options, CHECKS);
  if (options.hierarchical) checkHierarchical(options);
  if (options.model === undefined) return trainAndAlign(options, textCount);
  return alignWithModel(options.model, options, textCount);
}

async function* unpack(batches: AsyncIterable<AlignedBatch>): AsyncGenerator<PairAlignment> {
  for await (const batch of batches) yield* alignmentsOf(batch);
}

/** Aligns the words of each pair of a corpus, in order. The work starts with the first pair asked for. */
export async function* align(options: AlignOptions): AsyncGenerator<PairAlignment> {
  yield* unpack(alignBatches(options, Number.POSITIVE_INFINITY));
}

/** Opens a model made by `align` or `train`. */
export async function loadAligner(folder: string, options: AlignerOptions = {}): Promise<Aligner> {
  checkOptions(options, CHECKS);
  const saved = new SavedAligner(folder, options);
  return {
    languages: saved.languages,
    async align(source: string, target: string): Promise<PairAlignment> {
      const alignments: PairAlignment[] = [];
      for await (const alignment of unpack(saved.align([{ source, target }]))) alignments.push(alignment);
      return alignments[0];
    },
    alignAll: (pairs: TextPair[]): AsyncGenerator<PairAlignment> => unpack(saved.align(pairs)),
    close: (): Promise<void> => saved.close(),
  };
}
