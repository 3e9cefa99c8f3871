/** `smt learn`: adds pairs to a saved model, lists them and takes them back, without loading its tables. */

import { join } from 'node:path';
import type { ConvertOptions } from '../../corpus/convert.js';
import { evenlySpaced } from '../../corpus/filters.js';
import type { CorpusOptions } from '../../corpus/pairs.js';
import { corpusOf } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import type { Pair } from '../../formats/pair.js';
import { directionOf } from '../../platform/store/direction.js';
import type { Correction } from '../../platform/store/journal.js';
import { JOURNAL_FILE, Journal, latestOf } from '../../platform/store/journal.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { CorrectionStore } from './correction-store.js';
import { readCorrections } from './read-corrections.js';

/** The corpus's languages are the model's. */
export interface LearnOptions extends CorpusOptions {
  model: string;
}

export interface LearningReport {
  /** Those read. */
  pairs: number;
  /** Those learned, or forgotten, by this call. */
  changed: number;
  /** The model's learned pairs afterwards. */
  total: number;
}

export type LearnedPair = Pick<Correction, 'source' | 'target' | 'context' | 'plural'>;

async function withCorrections(
  options: LearnOptions,
  change: (store: CorrectionStore, pairs: Pair[]) => number,
): Promise<LearningReport> {
  const reader = ModelReader.open(options.model);
  const store = new CorrectionStore(reader);
  const pairs = await readCorrections({ ...corpusOf(options), ...directionOf(reader, options) });
  return { pairs: pairs.length, changed: change(store, pairs), total: latestOf(store.corrections).length };
}

export const learn = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (store, pairs) => store.learn(pairs, options.reporter));

/** Takes back the learned pairs that the corpus has. */
export const forget = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (store, pairs) => {
    const textsOf = ({ source, target }: Correction): string => JSON.stringify([source, target].map(evenlySpaced));
    const unwanted = new Set(pairs.map(textsOf));
    const forgotten = store.forget((correction) => unwanted.has(textsOf(correction)));
    const found = new Set(forgotten.map(textsOf));
    const unknown = new SkipLog();
    for (const pair of pairs) if (!found.has(textsOf(pair))) unknown.add('no match among those learned', pair);
    unknown.report(options.reporter);
    return forgotten.length;
  });

/** Takes back every translation of one source text, or with none given, everything. */
export function forgetSource(model: string, source?: string): LearningReport {
  const store = new CorrectionStore(ModelReader.open(model));
  const { length } = store.forget(
    (correction) => source === undefined || evenlySpaced(correction.source) === evenlySpaced(source),
  );
  return { pairs: 0, changed: length, total: latestOf(store.corrections).length };
}

/** The latest correction of each message, oldest first. */
export function learnedPairs(model: string): LearnedPair[] {
  const { corrections } = new Journal(ModelReader.open(model).folder);
  return latestOf(corrections).map(({ source, target, context, plural }) => ({
    source,
    target,
    ...(context !== undefined && { context }),
    ...(plural && { plural }),
  }));
}

/** The learned pairs as a corpus for `printCorpus` or `saveCorpus`. */
export function learnedCorpus(model: string): ConvertOptions {
  const file = join(model, JOURNAL_FILE);
  const pairs = learnedPairs(model).map((pair, at) => ({ ...pair, file, line: at + 1 }));
  return { pairs, ...directionOf(ModelReader.open(model), {}) };
}
