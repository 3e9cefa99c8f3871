/** Keeps the words of large texts on disk while the steps that do not read them need the memory. */

import type { TrainingCorpus } from '../corpus/training-corpus.js';
import { sharedInt32 } from '../platform/collections/shared.js';
import { Spool } from '../platform/files/spool.js';
import { isWorthCollecting } from '../platform/parallel/garbage.js';
import type { Sentences } from '../text/packed-text.js';
import { sentenceCount } from '../text/packed-text.js';

const WORDS_PER_BATCH = 1 << 20;

export class CorpusSpill {
  private readonly spools = new Map<Sentences, Spool<Int32Array>>();

  constructor(private readonly folder: string) {}

  /** Moves both sides' words to disk, if they are large. Until `takeBack`, those texts have no words. */
  put({ source, target }: Pick<TrainingCorpus, 'source' | 'target'>): void {
    for (const text of [source.sentences, target.sentences]) {
      const { words } = text;
      if (!isWorthCollecting(words.length)) continue;
      if (!this.spools.has(text)) {
        const spool = new Spool<Int32Array>(this.folder);
        this.spools.set(text, spool);
        for (let at = 0; at < words.length; at += WORDS_PER_BATCH)
          spool.add([words.subarray(at, at + WORDS_PER_BATCH)]);
      }
      text.words = new Int32Array(0);
    }
  }

  takeBack({ source, target }: Pick<TrainingCorpus, 'source' | 'target'>): void {
    for (const text of [source.sentences, target.sentences]) {
      const spool = this.spools.get(text);
      if (spool === undefined) continue;
      text.words = sharedInt32(text.offsets[sentenceCount(text)]);
      let batch = 0;
      for (const [words] of spool.batches()) text.words.set(words, WORDS_PER_BATCH * batch++);
    }
  }

  close(): void {
    for (const spool of this.spools.values()) spool.close();
  }
}
