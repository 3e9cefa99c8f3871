/** Measures a prediction model on held-out pairs: the perplexities of Foster (2000), and the keystrokes saved. */

import type { CorpusOptions } from '../../corpus/pairs.js';
import { corpusOf } from '../../corpus/pairs.js';
import type { Languages } from '../../corpus/training-corpus.js';
import { DEFAULT_MAX_LENGTH, readUsablePairs } from '../../corpus/training-corpus.js';
import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { UsageError } from '../../platform/errors.js';
import { primaryLanguage } from '../../platform/language-tag.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { wordOf } from '../../text/tokenizer.js';
import { loadPredictor } from './load.js';
import type { PredictionModel } from './model.js';
import { loadPredictionModel } from './model-files.js';
import { createPredictor } from './text-predictor.js';
import { countKeystrokes, type Suggester } from './typist.js';

const KINDS = ['trigram', 'linear', 'memd'] as const;

export interface EvaluatePredictorOptions extends CorpusOptions {
  model: string;
  /** Also time the completions. Without it, the same input always gives the same report. */
  timing?: boolean;
}

export interface PredictorEvaluation {
  sentences: number;
  /** Of the translations, with an end for each sentence. */
  tokens: number;
  /** Those of `tokens` that every model scores as the unknown word. */
  unknownWords: number;
  /** Only for a prediction model, not a translation model. */
  perplexity?: Record<(typeof KINDS)[number], number>;
  /** `saved` is a percentage of `fromScratch`. */
  keystrokes: { typed: number; fromScratch: number; saved: number };
  /** The time of one completion. */
  milliseconds?: { median: number; p99: number };
}

interface TestPair {
  source: string;
  target: string;
  sourceIds: number[];
  targetIds: number[];
}

async function readTestPairs(
  reader: ModelReader,
  languages: Languages,
  options: EvaluatePredictorOptions,
): Promise<TestPair[]> {
  const vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const { from = languages.source, to = languages.target } = options;
  const direction = (source: string, target: string): string =>
    `${primaryLanguage(source)} to ${primaryLanguage(target)}`;
  const known = direction(languages.source, languages.target);
  if (direction(from, to) !== known) {
    throw new UsageError(`${options.model}: predicts ${known}, not ${direction(from, to)}; leave out --from and --to`);
  }
  const pairs: TestPair[] = [];
  await readUsablePairs({ ...corpusOf(options), from, to }, DEFAULT_MAX_LENGTH, (source, target, pair) => {
    pairs.push({
      source: pair.source,
      target: pair.target.trim(),
      sourceIds: source.map((token) => vocabularies[0].id(wordOf(token))),
      targetIds: [...target.map((token) => vocabularies[1].id(wordOf(token))), SENTENCE_END],
    });
  });
  return pairs;
}

function perplexities(model: PredictionModel, pairs: TestPair[], tokens: number): PredictorEvaluation['perplexity'] {
  const logs = { trigram: 0, linear: 0, memd: 0 };
  for (const { sourceIds, targetIds } of pairs) {
    const sentence = model.forSentence(sourceIds);
    for (const [at, word] of targetIds.entries()) {
      const history = targetIds.slice(0, at);
      for (const kind of KINDS) logs[kind] += Math.log(sentence.probability(kind, history, word));
    }
  }
  const perplexity = (log: number): number => Math.exp(-log / tokens);
  return { trigram: perplexity(logs.trigram), linear: perplexity(logs.linear), memd: perplexity(logs.memd) };
}

export async function evaluatePredictor(options: EvaluatePredictorOptions): Promise<PredictorEvaluation> {
  const reader = ModelReader.open(options.model);
  const model = reader.manifest.kind === 'translation' ? undefined : loadPredictionModel(reader);
  const predictor = model ? createPredictor(model) : await loadPredictor(options.model);
  const pairs = await readTestPairs(reader, predictor.languages, options);
  const times: number[] = [];
  let [typed, fromScratch] = [0, 0];
  for (const [index, { source, target }] of pairs.entries()) {
    let suggest: Suggester | undefined;
    typed += countKeystrokes(target, (prefix) => {
      const start = performance.now();
      // The first completion of a sentence pays for reading its source.
      suggest ??= predictor.suggester(source);
      const suggestion = suggest(prefix);
      if (options.timing) times.push(performance.now() - start);
      return suggestion;
    });
    fromScratch += [...target].length;
    options.reporter?.progress('Typing', index + 1, pairs.length);
  }
  const words = pairs.flatMap(({ targetIds }) => targetIds);
  times.sort((a, b) => a - b);
  const percentile = (share: number): number => times[Math.ceil(share * times.length) - 1];
  return {
    sentences: pairs.length,
    tokens: words.length,
    unknownWords: words.filter((word) => word === UNKNOWN).length,
    ...(model && { perplexity: perplexities(model, pairs, words.length) }),
    keystrokes: { typed, fromScratch, saved: 100 * (1 - typed / fromScratch) },
    ...(options.timing && { milliseconds: { median: percentile(0.5), p99: percentile(0.99) } }),
  };
}
