/** `smt learn`: adds pairs to a saved model, lists them and takes them back, without loading its tables. */

import { join } from 'node:path';
import { checkPair } from '../../checks/message.js';
import type { ConvertOptions } from '../../corpus/convert.js';
import { evenlySpaced } from '../../corpus/filters.js';
import type { CorpusOptions } from '../../corpus/pairs.js';
import { corpusOf } from '../../corpus/pairs.js';
import { SkipLog } from '../../corpus/skip-log.js';
import { type Languages, languagesOf } from '../../corpus/training-corpus.js';
import type { Pair } from '../../formats/pair.js';
import { counted } from '../../platform/report-numbers.js';
import type { Reporter } from '../../platform/reporter.js';
import { directionOf } from '../../platform/store/direction.js';
import type { Correction } from '../../platform/store/journal.js';
import { JOURNAL_FILE, Journal, latestOf } from '../../platform/store/journal.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import type { Message } from '../../text/message/message.js';
import { CorrectionStore, isCorrectionOf } from './correction-store.js';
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

export type LearnedPair = Pick<Correction, 'source' | 'target' | 'context' | 'plural' | 'tagged'>;

const MAX_SHOWN = 10;

/** Those without a date keep their places. */
function inDateOrder(pairs: Pair[]): Pair[] {
  const dated = pairs.filter(({ date }) => date !== undefined).sort((a, b) => (a.date as number) - (b.date as number));
  let next = 0;
  return pairs.map((pair) => (pair.date === undefined ? pair : dated[next++]));
}

async function withCorrections(
  options: LearnOptions,
  change: (store: CorrectionStore, pairs: Pair[]) => number,
): Promise<LearningReport> {
  const reader = ModelReader.open(options.model);
  const store = new CorrectionStore(reader);
  const pairs = await readCorrections({ ...corpusOf(options), ...directionOf(reader, options) });
  return { pairs: pairs.length, changed: change(store, pairs), total: latestOf(store.corrections).length };
}

/** The pairs that break no program, in the order of their dates. It warns of the others, and of doubtful ones. */
function soundPairs(pairs: Pair[], languages: Languages, reporter?: Reporter): Pair[] {
  let [broken, doubtful] = [0, 0];
  const sound = pairs.filter((pair) => {
    const [finding] = checkPair(pair, languages);
    const isBroken = finding?.severity === 'error';
    if (finding && (isBroken ? ++broken : ++doubtful) <= MAX_SHOWN)
      reporter?.warn(
        `${pair.file}: line ${pair.line}: ${isBroken ? 'left out, as it would break a program' : 'learned, but check it'}: ${finding.message}`,
      );
    return !isBroken;
  });
  if (Math.max(broken, doubtful) > MAX_SHOWN)
    reporter?.warn(`in all, ${counted(broken, 'pair')} left out, and ${doubtful} to check`);
  return inDateOrder(sound);
}

export const learn = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (store, pairs) =>
    store.learn(soundPairs(pairs, store.languages, options.reporter), options.reporter),
  );

/** Takes back the learned pairs that the corpus has. */
export const forget = (options: LearnOptions): Promise<LearningReport> =>
  withCorrections(options, (store, pairs) => {
    const textsOf = ({ source, target }: Correction): string => JSON.stringify([source, target].map(evenlySpaced));
    const contexts = new Set(pairs.map((pair) => textsOf(pair) + JSON.stringify(pair.context ?? null)));
    // A pair with no context stands for all.
    const forgotten = store.forget((correction) =>
      [correction.context, null].some((context) => contexts.has(textsOf(correction) + JSON.stringify(context ?? null))),
    );
    const found = new Set(forgotten.map(textsOf));
    const unknown = new SkipLog();
    for (const pair of pairs) if (!found.has(textsOf(pair))) unknown.add('no match among those learned', pair);
    unknown.report(options.reporter);
    return forgotten.length;
  });

/** Takes back every translation of one source text or message, or with none given, everything. */
export function forgetSource(model: string, source?: string | Message): LearningReport {
  const store = new CorrectionStore(ModelReader.open(model));
  const { length } = store.forget(source === undefined ? () => true : isCorrectionOf(source));
  return { pairs: 0, changed: length, total: latestOf(store.corrections).length };
}

/** The latest correction of each message, oldest first. */
export function learnedPairs(model: string): LearnedPair[] {
  const { corrections } = new Journal(ModelReader.open(model).folder);
  return latestOf(corrections).map(({ source, target, context, plural, tagged }) => ({
    source,
    target,
    ...(context !== undefined && { context }),
    ...(plural && { plural }),
    ...(tagged && { tagged }),
  }));
}

/** The learned pairs as a corpus for `printCorpus` or `saveCorpus`. */
export function learnedCorpus(model: string): ConvertOptions {
  const file = join(model, JOURNAL_FILE);
  const direction = directionOf(ModelReader.open(model), {});
  const pairs = learnedPairs(model).map((learned, at): Pair => {
    const pair = { ...learned, file, line: at + 1 };
    // Its own file may have said that what looks like a placeholder is none. It must not be left out when it is learned again.
    const looksBroken = checkPair(pair, languagesOf(direction))[0]?.severity === 'error';
    return looksBroken ? { ...pair, format: 'none' } : pair;
  });
  return { pairs, ...direction };
}
