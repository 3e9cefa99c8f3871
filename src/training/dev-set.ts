/** The pairs that weights are tuned on, and the tuning itself. */
import { hashPair } from '../collections/pair-index.js';
import type { CorpusOptions } from '../corpus/pairs.js';
import { readUsablePairs, type TrainingCorpus } from '../corpus/training-corpus.js';
import type { CandidateList } from '../decoder/expected-bleu.js';
import { CANDIDATES_PER_ROUND, scoreCandidates, tuneWeights } from '../decoder/tuning.js';
import type { DevSentence } from '../engines/engine.js';
import { ENGINES } from '../engines/registry.js';
import { UsageError } from '../errors.js';
import type { Task, WorkerPool } from '../parallel/pool.js';
import type { Reporter } from '../reporter.js';
import type { ModelDescription } from '../store/manifest.js';
import type { ModelReader } from '../store/model-reader.js';
import { type CasedText, filterSentences, sentenceAt, sentenceCount } from '../text/packed-text.js';
import { wordOf } from '../text/tokenizer.js';
import { UNKNOWN, Vocabulary } from '../text/vocabulary.js';
import { MAX_PIECE_LENGTH } from '../translator/line-translator.js';
import { SourceReader, toSourceSentence } from '../translator/source-words.js';
import { type DecoderSetup, loadDecoderSetup } from '../translator/translator.js';

export interface DevPair {
  source: string[];
  target: string[];
}

export async function readDevSet(options: CorpusOptions): Promise<DevPair[]> {
  const pairs: DevPair[] = [];
  await readUsablePairs(options, MAX_PIECE_LENGTH, (source, target) => pairs.push({ source, target }));
  return pairs;
}

const MAX_HELD_OUT = 1000;
const MAX_HELD_OUT_SHARE = 0.1;
/** Fewer pairs than this would tune the weights to their own accidents. */
const MIN_HELD_OUT = 50;

/** Takes evenly spaced pairs out of the corpus, from among those whose source sentence occurs only once. */
export function holdOut(corpus: TrainingCorpus): { rest: TrainingCorpus; dev: DevPair[] } {
  const { sentences } = corpus.source;
  const hashes = Int32Array.from({ length: sentenceCount(sentences) }, (_, pair) =>
    sentenceAt(sentences, pair).reduce(hashPair, 0),
  );
  const sorted = hashes.toSorted();
  const repeated = new Set(sorted.filter((hash, at) => hash === sorted[at + 1]));
  const unique = [...hashes.keys()].filter(
    (pair) => !repeated.has(hashes[pair]) && sentenceAt(sentences, pair).length <= MAX_PIECE_LENGTH,
  );
  const size = Math.min(MAX_HELD_OUT, Math.floor(MAX_HELD_OUT_SHARE * unique.length));
  if (size < MIN_HELD_OUT) return { rest: corpus, dev: [] };
  const chosen = new Set(Array.from({ length: size }, (_, at) => unique[Math.floor((at * unique.length) / size)]));
  const tokensOf = (text: CasedText, pair: number): string[] =>
    Array.from(sentenceAt(text.sentences, pair), (form) => text.forms.word(form));
  const without = (text: CasedText): CasedText => ({
    ...text,
    sentences: filterSentences(text.sentences, (pair) => !chosen.has(pair)),
  });
  const written = corpus.written && {
    ...corpus.written,
    pairs: corpus.written.pairs.filter((_, pair) => !chosen.has(pair)),
  };
  return {
    rest: { ...corpus, source: without(corpus.source), target: without(corpus.target), written },
    dev: Array.from(chosen, (pair) => ({
      source: tokensOf(corpus.source, pair),
      target: tokensOf(corpus.target, pair),
    })),
  };
}

export const tuningTask: Task<DecoderSetup, DevSentence[], CandidateList[]> = {
  module: import.meta.url,
  name: 'tuningTask',
  start({ engine, tables, weights, beam }) {
    const decode = ENGINES[engine].createDecoder(tables, weights, beam);
    const { candidatesPerRound = CANDIDATES_PER_ROUND } = ENGINES[engine];
    return (sentences) =>
      sentences.map(({ sentence, copies, reference }) =>
        scoreCandidates(decode(sentence, candidatesPerRound), copies, reference),
      );
  },
};

type Tuning = Pick<ModelDescription, 'weights' | 'settings'>;

const SENTENCES_PER_CHUNK = 20;

function toDevSentences(reader: ModelReader, dev: DevPair[]): DevSentence[] {
  const target = reader.vocabulary('target');
  const unknown = new Vocabulary();
  const idOf = (token: string): number => {
    const id = target.id(wordOf(token));
    return id === UNKNOWN ? target.size + unknown.add(wordOf(token)) : id;
  };
  const sourceReader = new SourceReader(reader.vocabulary('source'), target);
  return dev.map((pair) => {
    const words = sourceReader.read(pair.source.map((text) => ({ text, start: 0, end: 0 })));
    return {
      sentence: toSourceSentence(words),
      copies: words.map(({ text }) => idOf(text)),
      reference: pair.target.map(idOf),
    };
  });
}

/** The best weights for the model that `reader` opens, starting from its own, and any settings chosen with them. */
export async function tuneModel(
  reader: ModelReader,
  dev: DevPair[],
  pool: WorkerPool,
  reporter: Reporter,
  without: string[] = [],
): Promise<Tuning> {
  const setup = loadDecoderSetup(reader);
  const engine = ENGINES[setup.engine];
  const sentences = toDevSentences(reader, dev);
  if (engine.tuneSettings !== undefined) {
    if (without.length > 0)
      throw new UsageError(`the ${setup.engine} engine has no parts to switch off; drop --without`);
    const settings = engine.tuneSettings(setup.tables, setup.beam, sentences, reporter);
    return { weights: reader.manifest.weights, settings };
  }
  const names = Object.keys(engine.weights);
  const unused = without.map((name) => names.indexOf(name));
  // The other weights are measured against the language model's, so that one must stay.
  if (unused.some((at) => at < 1)) throw new UsageError(`--without takes one of: ${names.slice(1).join(', ')}`);
  const chunks = Array.from({ length: Math.ceil(sentences.length / SENTENCES_PER_CHUNK) }, (_, at) =>
    sentences.slice(at * SENTENCES_PER_CHUNK, (at + 1) * SENTENCES_PER_CHUNK),
  );
  const translate = async (weights: number[], label: string): Promise<CandidateList[]> => {
    const onProgress = (done: number): void => reporter.progress(label, done, chunks.length);
    return (await pool.map(tuningTask, { ...setup, weights }, chunks, onProgress)).flat();
  };
  const tuned = await tuneWeights(setup.weights, translate, reporter, unused);
  return { weights: Object.fromEntries(names.map((name, at) => [name, tuned[at]])), settings: {} };
}

export function withTuning<Model extends ModelDescription>(
  model: Model,
  { weights, settings }: Tuning,
  tuningPairs: number,
): Model {
  return {
    ...model,
    settings: { ...model.settings, ...settings },
    statistics: { ...model.statistics, tuningPairs },
    weights,
  };
}
