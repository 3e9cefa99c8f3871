/** Completions of a partly typed translation, asked in plain text. */
import type { Languages } from '../corpus/training-corpus.js';
import { UsageError } from '../errors.js';
import { ModelReader } from '../store/model-reader.js';
import { Completer, type Completion } from './completion.js';
import type { PredictionModel } from './model.js';
import { loadPredictionModel } from './model-files.js';
import { NextTokens } from './next-tokens.js';
import { Spelling } from './spelling.js';
import { createSuggester, type Suggester } from './typist.js';

const DEFAULT_COUNT = 5;

export interface Predictor {
  readonly languages: Languages;
  /** Up to `count` ways to go on from `prefix` in a translation of `source`, the most useful first. */
  complete(source: string, prefix: string, count?: number): Completion[];
  /** Follows the typing of one translation, and does not repeat a suggestion that was passed over. */
  suggester(source: string): Suggester;
}

export function createPredictor(model: PredictionModel): Predictor {
  const spelling = new Spelling(model);
  const completerOf = (source: string): Completer => new Completer(spelling, new NextTokens(model, spelling, source));
  let latest: { source: string; completer: Completer } | undefined;
  return {
    languages: model.languages,
    complete(source: string, prefix: string, count: number = DEFAULT_COUNT): Completion[] {
      if (!Number.isInteger(count) || count < 1) throw new UsageError('count must be a whole number of 1 or more');
      if (latest?.source !== source) latest = { source, completer: completerOf(source) };
      return latest.completer.complete(prefix, count);
    },
    suggester: (source: string): Suggester => createSuggester(completerOf(source)),
  };
}

export async function loadPredictor(folder: string): Promise<Predictor> {
  return createPredictor(loadPredictionModel(ModelReader.open(folder)));
}
