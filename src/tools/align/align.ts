/** Word alignment of a corpus, with an aligner trained on it or a saved one. */

import { resolve } from 'node:path';
import { z } from 'zod';
import { reasonToSkip } from '../../corpus/pair-limits.js';
import { type CorpusOptions, corpusOf, type Pair, readPairBatches } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import { DEFAULT_MAX_LENGTH, type Languages, languagesOf } from '../../corpus/training-corpus.js';
import { usefulThreads } from '../../corpus/training-pool.js';
import type { ClusterOptions } from '../../platform/cluster/options.js';
import { asksForCluster, openPool } from '../../platform/cluster/options.js';
import { DataError, UsageError } from '../../platform/errors.js';
import { inputName } from '../../platform/files/input.js';
import { Spool } from '../../platform/files/spool.js';
import { checkOptions, positive } from '../../platform/options.js';
import { type Reporter, silentReporter } from '../../platform/reporter.js';
import { openKept } from '../../platform/store/kept.js';
import { ModelWriter } from '../../platform/store/model-writer.js';
import { CORPUS_CHECKS } from '../../statistical/translation-model/corpus-options.js';
import { alignPairs } from '../../statistical/translation-model/links/align-pairs.js';
import { formatOf, saveWordAligner } from '../../statistical/translation-model/links/aligner-files.js';
import type { Symmetrization } from '../../statistical/translation-model/links/symmetrization-names.js';
import { SYMMETRIZATIONS } from '../../statistical/translation-model/links/symmetrization-names.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { MAX_PAIR_LENGTH } from '../../statistical/translation-model/possible-links.js';
import { canonicalLanguage } from '../../text/languages/names.js';
import {
  type AlignerTraining,
  type PackedPairs,
  PairPacker,
  type TextPair,
  tokenizersFor,
  trainOnFitPairs,
} from './corpus.js';
import { type AlignedBatch, alignmentsOf, type LinkedPairs, type PairAlignment } from './output.js';
import { type AlignerOptions, SavedAligner } from './saved-aligner.js';
import { alignAsTrees } from './trees.js';

export type { AlignerOptions } from './saved-aligner.js';

export interface AlignOptions extends CorpusOptions, AlignerOptions, ClusterOptions {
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

/** Reports skipped pairs with the name of the step that skipped them, since each still has its line of output. */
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
  if (options.model !== undefined) {
    reportSkips(unaligned, 'linking', options.reporter);
    return { ...packer.finish(), skipped: 0 };
  }
  // A tree is found only for a pair that is learned from.
  if (!options.hierarchical) reportSkips(untrained, 'training', options.reporter);
  reportSkips(options.hierarchical ? untrained : unaligned, 'linking', options.reporter);
  if (untrained.total === count) throw new DataError(`${file}: no pair is usable for training`);
  return { ...packer.finish(), skipped: untrained.total };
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

/** Trains the word aligner, and saves it if there is a `writer`. */
async function trainAligner(
  corpus: PackedPairs & { skipped: number },
  training: AlignerTraining,
  options: AlignOptions,
  writer?: ModelWriter,
): Promise<WordAligner> {
  const { blocks, skipped } = corpus;
  const aligner = await trainOnFitPairs(corpus, training);
  if (writer === undefined) return aligner;
  saveWordAligner(writer, aligner);
  writer.commit({
    formatVersion: formatOf(aligner),
    kind: 'alignment',
    languages: languagesOf(options),
    settings: { maxLength: training.maxLength, pretokenized: options.pretokenized ?? false },
    statistics: { pairs: blocks.pairs - skipped, skippedPairs: skipped },
    weights: {},
  });
  training.reporter.info(`Saved the aligner to ${options.save}`);
  return aligner;
}

async function* alignAsWords(
  aligner: WordAligner,
  { blocks, vocabularies }: PackedPairs,
  method: Symmetrization,
  { pool, reporter }: AlignerTraining,
): AsyncGenerator<LinkedPairs> {
  let done = 0;
  for await (const shard of alignPairs(aligner, blocks, vocabularies, method, pool)) {
    yield { shard };
    done += shard.to - shard.from;
    reporter.progress('Linking', done, blocks.pairs);
  }
}

/** Aligns a corpus after reading all of it. Without a `saved` aligner, it trains one. */
async function* alignWhole(
  options: AlignOptions,
  textCount: number,
  saved?: SavedAligner,
): AsyncGenerator<AlignedBatch> {
  const { maxLength = DEFAULT_MAX_LENGTH, symmetrize = 'posterior', memory, reporter = silentReporter } = options;
  const tokenizers = saved?.tokenizers ?? tokenizersFor(languagesOf(options), options.pretokenized);
  const inputs = [options.files ?? [], options.source ?? [], options.target ?? [], options.model ?? []].flat();
  const pool = await openPool(options, ['align', symmetrize, ...inputs.map((input) => resolve(inputName(input)))]);
  let spool: Spool<Pair> | undefined;
  let writer: ModelWriter | undefined;
  let succeeded = false;
  try {
    if (textCount > 0) spool = new Spool<Pair>(pool.spillFolder());
    if (options.save !== undefined) writer = new ModelWriter(options.save);
    const corpus = await readCorpus(options, new PairPacker(tokenizers, pool), (pairs, before) => {
      if (before < textCount) spool?.add(pairs.slice(0, textCount - before));
    });
    await pool.limit(usefulThreads(corpus.blocks.tokens[0]));
    const training = { maxLength, memory, pool, reporter };
    const linked = options.hierarchical
      ? alignAsTrees(corpus, training)
      : alignAsWords(
          saved?.aligner ?? (await trainAligner(corpus, training, options, writer)),
          corpus,
          symmetrize,
          training,
        );
    const texts = spool?.items() ?? [].values();
    let block = -1;
    for await (const { shard, trees } of linked) {
      if (shard.from === 0) block++;
      const bitext = openKept(corpus.blocks.kept[block]);
      yield { shard, trees, bitext, texts: take(texts, shard.to - shard.from), tokenizers };
    }
    succeeded = true;
  } finally {
    spool?.close();
    writer?.discard();
    await pool.end(succeeded);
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
  if (asksForCluster(options)) return yield* alignWhole({ ...options, from, to }, textCount, aligner);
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
  ['cluster', 'runs on one machine'],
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
  if (options.model === undefined) return alignWhole(options, textCount);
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
