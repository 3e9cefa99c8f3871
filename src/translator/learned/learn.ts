/** `smt learn`: adds pairs to a saved model, lists them and takes them back, without loading its tables. */

import { join } from 'node:path';
import type { ConvertOptions } from '../../corpus/convert.js';
import { evenlySpaced } from '../../corpus/filters.js';
import type { CorpusOptions } from '../../corpus/pairs.js';
import { corpusOf } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import type { Pair } from '../../formats/pair.js';
import { directionOf } from '../../store/direction.js';
import type { Lesson } from '../../store/journal.js';
import { JOURNAL_FILE, Journal, latestOf } from '../../store/journal.js';
import { ModelReader } from '../../store/model-reader.js';
import { readCorrections } from './corrections.js';
import { Notebook } from './notebook.js';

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

export type LearnedPair = Pick<Lesson, 'source' | 'target' | 'context' | 'plural'>;

async function withCorrections(
  options: LearnOptions,
  change: (notebook: Notebook, pairs: Pair[]) => number,
): Promise<LearningReport> {
  const reader = ModelReader.open(options.model);
  const notebook = new Notebook(reader);
  const pairs = await readCorrections({ ...corpusOf(options), ...directionOf(reader, options) });
  return { pairs: pairs.length, changed: change(notebook, pairs), total: latestOf(notebook.lessons).length };
}

export const learn = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (notebook, pairs) => notebook.learn(pairs, options.reporter));

/** Takes back the learned pairs that the corpus has. */
export const forget = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (notebook, pairs) => {
    const textsOf = ({ source, target }: Lesson): string => JSON.stringify([source, target].map(evenlySpaced));
    const unwanted = new Set(pairs.map(textsOf));
    const forgotten = notebook.forget((lesson) => unwanted.has(textsOf(lesson)));
    const found = new Set(forgotten.map(textsOf));
    const unknown = new SkipLog();
    for (const pair of pairs) if (!found.has(textsOf(pair))) unknown.add('no match among those learned', pair);
    unknown.report(options.reporter);
    return forgotten.length;
  });

/** Takes back every translation of one source text, or with none given, everything. */
export function forgetSource(model: string, source?: string): LearningReport {
  const notebook = new Notebook(ModelReader.open(model));
  const { length } = notebook.forget(
    (lesson) => source === undefined || evenlySpaced(lesson.source) === evenlySpaced(source),
  );
  return { pairs: 0, changed: length, total: latestOf(notebook.lessons).length };
}

/** The latest correction of each message, oldest first. */
export function learnedPairs(model: string): LearnedPair[] {
  const { lessons } = new Journal(ModelReader.open(model).folder);
  return latestOf(lessons).map(({ source, target, context, plural }) => ({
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
