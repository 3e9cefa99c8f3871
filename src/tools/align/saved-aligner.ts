/** Aligns new pairs with a saved model, batch by batch. */

import { z } from 'zod';
import type { Languages } from '../../corpus/training-corpus.js';
import { defaultThreads } from '../../platform/files/machine.js';
import { WorkerPool } from '../../platform/parallel/pool.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { alignPairs } from '../../statistical/translation-model/links/align-pairs.js';
import { loadWordAligner } from '../../statistical/translation-model/links/aligner-files.js';
import type { Symmetrization } from '../../statistical/translation-model/links/symmetrization-names.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { PairPacker, type TextPair, type Tokenizers, tokenizersFor } from './corpus.js';
import type { AlignedBatch } from './output.js';

export interface AlignerOptions {
  /** Tokens are what spaces and tabs divide. A saved aligner reads text as it did in training by default. */
  pretokenized?: boolean;
  /** `posterior` by default. */
  symmetrize?: Symmetrization;
  /** All cores by default. The links are the same with any number. */
  threads?: number;
}

const MIN_PARALLEL_PAIRS = 500;

export class SavedAligner {
  readonly languages: Languages;
  readonly aligner: WordAligner;
  readonly tokenizers: Tokenizers;
  private readonly method: Symmetrization;
  private readonly workers: WorkerPool;
  private workersAreBusy = false;

  constructor(folder: string, { pretokenized, symmetrize = 'posterior', threads }: AlignerOptions) {
    const reader = ModelReader.open(folder);
    const { settings } = reader.manifest;
    reader.requireKind(['alignment', 'translation'], 'does not align; make one with smt align --save');
    this.languages = reader.field('languages', z.object({ source: z.string(), target: z.string() }));
    this.aligner = loadWordAligner(reader);
    this.tokenizers = tokenizersFor(this.languages, pretokenized ?? settings.pretokenized === true);
    this.method = symmetrize;
    this.workers = new WorkerPool(threads ?? defaultThreads());
  }

  /** Aligns the pairs. `onPair` is called with each pair and the number of tokens on its longer side. */
  async *align<Text extends TextPair>(
    pairs: Text[],
    onPair?: (pair: Text, length: number) => void,
  ): AsyncGenerator<AlignedBatch> {
    const { aligner, tokenizers, method } = this;
    const packer = new PairPacker(tokenizers, this.workers);
    for (const pair of pairs) {
      const lengths = packer.add(pair);
      onPair?.(pair, Math.max(...lengths));
    }
    if (pairs.length === 0) return;
    const { blocks, vocabularies } = packer.finish();
    const bitext = blocks.whole();
    // A pool runs one task at a time, so a call that overlaps another works in its own thread.
    const usesWorkers = pairs.length >= MIN_PARALLEL_PAIRS && !this.workersAreBusy;
    if (usesWorkers) this.workersAreBusy = true;
    try {
      const pool = usesWorkers ? this.workers : new WorkerPool(1);
      for await (const shard of alignPairs(aligner, bitext, vocabularies, method, pool)) {
        yield { shard, bitext, texts: pairs.slice(shard.from, shard.to), tokenizers };
      }
    } finally {
      if (usesWorkers) this.workersAreBusy = false;
    }
  }

  close(): Promise<void> {
    return this.workers.close();
  }
}
