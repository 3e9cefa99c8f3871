/** Tunes a saved model's weights or settings on a dev set. */

import { loadEngine, loadTrainer } from '../../engines/registry.js';
import { SourceReader, toSourceSentence } from '../../engines/words/source-words.js';
import type { DevSentence, ErrorMetric } from '../../engines/words/word-engine.js';
import { accuracyFromStatistics, accuracyStatistics } from '../../evaluation/metrics/accuracy.js';
import { UNKNOWN, Vocabulary } from '../../platform/collections/vocabulary.js';
import { UsageError } from '../../platform/errors.js';
import type { LoadingTask, WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import type { ModelDescription } from '../../platform/store/manifest.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import type { Conventions } from '../../text/message/pair-cutter.js';
import { wordIn } from '../../text/token-kinds.js';
import { wordOf } from '../../text/tokenizer.js';
import { toModelTokens, withoutMark } from '../../text/word-parts/compounds.js';
import type { DecoderSetup } from '../../translator/setup.js';
import { loadWordSetup } from '../../translator/setup.js';
import type { DevPair } from './dev-set.js';
import { inChunks } from './dev-set.js';
import type { CandidateList } from './expected-bleu.js';
import { fitConfidence } from './fit-confidence.js';
import { CANDIDATES_PER_ROUND, chrfShareFor, scoreCandidates, tuneWeights } from './weights.js';

export const tuningTask: LoadingTask<
  DecoderSetup & { candidatesPerRound: number; spellings?: string[] },
  DevSentence[],
  CandidateList[]
> = {
  module: import.meta.url,
  name: 'tuningTask',
  async start({ engine, tables, weights, beam, candidatesPerRound, spellings }) {
    const spell = spellings && ((token: number): string => spellings[token]);
    const decode = (await loadEngine(engine)).createDecoder(tables, weights, beam);
    return (sentences) =>
      sentences.map(({ sentence, copies, reference }) =>
        scoreCandidates(decode(sentence, candidatesPerRound), copies, reference, spell),
      );
  },
};

const TRANSLATION_ACCURACY: ErrorMetric = {
  errors: (words, reference) => accuracyStatistics(words.map(String), [reference.map(String)], true)[0],
  score: (errors, length) => accuracyFromStatistics([errors, length]),
};

type Tuning = Pick<ModelDescription, 'weights' | 'settings' | 'confidence'>;

/** The target words that the model lacks are added to `unknown`, and numbered after its own. */
function toDevSentences(
  reader: ModelReader,
  dev: DevPair[],
  unknown: Vocabulary,
  conventions?: Conventions,
): DevSentence[] {
  const target = reader.vocabulary('target');
  const idOf = (token: string): number => {
    const id = target.id(wordIn(target, token));
    return id === UNKNOWN ? target.size + unknown.add(wordOf(token)) : id;
  };
  const sourceReader = new SourceReader(reader.vocabulary('source'), target, conventions);
  return dev.map((pair) => {
    const words = sourceReader.read(pair.source.map((text) => ({ text, start: 0, end: 0 })));
    return {
      sentence: toSourceSentence(words),
      copies: words.map(({ text }) => idOf(text)),
      reference: toModelTokens(pair.target, target).map(idOf),
    };
  });
}

async function tuneEngine(
  reader: ModelReader,
  setup: DecoderSetup,
  dev: DevPair[],
  pool: WorkerPool,
  reporter: Reporter,
  without: string[],
): Promise<Tuning> {
  const { tuneSettings, candidatesPerRound: usualCandidates = CANDIDATES_PER_ROUND } = await loadTrainer(setup.engine);
  const unknown = new Vocabulary();
  const sentences = toDevSentences(reader, dev, unknown, setup.text.conventions);
  if (tuneSettings !== undefined) {
    if (without.length > 0)
      throw new UsageError(`the ${setup.engine} engine has no parts to switch off; drop --without`);
    const settings = tuneSettings(setup.tables, setup.beam, sentences, TRANSLATION_ACCURACY, reporter);
    return { weights: reader.manifest.weights, settings };
  }
  const { weights: parts } = await loadEngine(setup.engine);
  const names = Object.keys(parts);
  const unused = without.map((name) => names.indexOf(name));
  // The other weights are measured against the language model's, so that one must stay.
  if (unused.some((at) => at < 1)) throw new UsageError(`--without takes one of: ${names.slice(1).join(', ')}`);
  const chunks = inChunks(sentences);
  const chrfShare = chrfShareFor(sentences.map(({ reference }) => reference));
  // A short string has few translations worth weighing.
  const candidatesPerRound = chrfShare > 0 ? Math.ceil(usualCandidates / 2) : usualCandidates;
  const spellingsOf = (vocabulary: Vocabulary): string[] =>
    Array.from({ length: vocabulary.size }, (_, id) => withoutMark(vocabulary.word(id)));
  const spellings = chrfShare > 0 ? [reader.vocabulary('target'), unknown].flatMap(spellingsOf) : undefined;
  const translate = async (weights: number[], label: string): Promise<CandidateList[]> => {
    const onProgress = (done: number): void => reporter.progress(label, done, chunks.length);
    return (
      await pool.map(
        tuningTask,
        { ...setup, memory: undefined, weights, candidatesPerRound, spellings },
        chunks,
        onProgress,
      )
    ).flat();
  };
  const least = names.map((name) => (setup.meaning && parts[name].least) ?? -Infinity);
  const tuned = await tuneWeights(setup.weights, translate, reporter, unused, least, chrfShare);
  return { weights: Object.fromEntries(names.map((name, at) => [name, tuned[at]])), settings: {} };
}

/** The best weights or settings for the model that `reader` opens, starting from its own, and its confidence with them. */
export async function tuneModel(
  reader: ModelReader,
  dev: DevPair[],
  pool: WorkerPool,
  reporter: Reporter,
  { without = [], loaded }: { without?: string[]; loaded?: DecoderSetup } = {},
): Promise<Tuning> {
  const setup = loaded ?? (await loadWordSetup(reader));
  const tuning = await tuneEngine(reader, setup, dev, pool, reporter, without);
  await pool.release(reader.manifest.statistics.sourceTokens ?? 0);
  // Settings are read as the tables are loaded.
  const tuned =
    Object.keys(tuning.settings).length > 0
      ? await loadWordSetup(new ModelReader(reader.folder, withTuning(reader.manifest, tuning, dev.length)))
      : {
          ...setup,
          weights: Object.keys((await loadEngine(setup.engine)).weights).map((name) => tuning.weights[name]),
        };
  return { ...tuning, confidence: await fitConfidence(tuned, dev, pool, reporter) };
}

export function withTuning<Model extends ModelDescription>(
  model: Model,
  { weights, settings, confidence }: Tuning,
  tuningPairs: number,
): Model {
  return {
    ...model,
    settings: { ...model.settings, ...settings },
    statistics: { ...model.statistics, tuningPairs },
    weights,
    confidence,
  };
}
