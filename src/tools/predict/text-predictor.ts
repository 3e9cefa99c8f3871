/** Completions of a partly typed translation, asked in plain text. */

import type { Languages } from '../../corpus/training-corpus.js';
import { UsageError } from '../../platform/errors.js';
import type { Completion } from './completion.js';
import { Completer } from './completion.js';
import { memdNextWords } from './memd/next-words.js';
import type { PredictionModel } from './model.js';
import { NextTokens } from './next-tokens.js';
import { Spelling } from './spelling.js';
import type { Suggester } from './typist.js';
import { createSuggester } from './typist.js';

const DEFAULT_COUNT = 5;
/** How many sources' searches are cached, so that a few typists can share a predictor. */
const KEPT_SOURCES = 8;

export interface Predictor {
  readonly languages: Languages;
  /** Up to `count` ways to go on from `prefix` in a translation of `source`, the most useful first. */
  complete(source: string, prefix: string, count?: number): Completion[];
  /** Follows the typing of one translation. */
  suggester(source: string): Suggester;
}

export function predictorOf(
  languages: Languages,
  completerOf: (source: string) => Pick<Completer, 'complete'>,
): Predictor {
  const completers = new Map<string, Pick<Completer, 'complete'>>();
  const complete = (source: string, prefix: string, count: number = DEFAULT_COUNT): Completion[] => {
    if (!Number.isInteger(count) || count < 1) throw new UsageError('count must be a whole number of 1 or more');
    const completer = completers.get(source) ?? completerOf(source);
    completers.delete(source);
    completers.set(source, completer);
    if (completers.size > KEPT_SOURCES) completers.delete([...completers.keys()][0]);
    return completer.complete(prefix, count);
  };
  return {
    languages,
    complete,
    suggester: (source) => createSuggester((prefix) => complete(source, prefix, 1)[0]?.text ?? ''),
  };
}

export function createPredictor(model: PredictionModel): Predictor {
  const spelling = new Spelling(model);
  return predictorOf(
    model.languages,
    (source) => new Completer(spelling, new NextTokens(memdNextWords(model, spelling, source), spelling)),
  );
}
