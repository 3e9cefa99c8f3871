import type { WrittenCorpus } from '../../corpus/training-corpus.js';
import type { MemoryEntry } from '../../memory/entries.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Stage } from '../../platform/store/checkpoints.js';
import type { Manifest } from '../../platform/store/manifest.js';
import type { ModelReader, Side } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import type { ForcedDecoder } from '../../statistical/decoder/forced/decoder.js';
import type { LatticeDecoder } from '../../statistical/decoder/lattice-decoder.js';
import type { Stepper } from '../../statistical/decoder/prefix-search.js';
import type { LearnedPairs, SentenceDecoder, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import type { LanguageModelSettings } from '../../statistical/language-model/estimation.js';
import type { DistortionName } from '../../statistical/translation-model/fertility/model.js';
import type { WordDescription } from '../../statistical/translation-model/word-description.js';
import type { Link } from '../../text/link.js';
import type { Bitext, Sentences } from '../../text/packed-text.js';

export interface TrainingJob {
  bitext: Bitext;
  /** The translations and any target-only text. */
  targetText: Sentences;
  /** For each target token, the position of the source placeholder that it repeats, or -1. */
  copies: Int32Array;
  /** Whether the model may hold whole pairs. */
  recalls: boolean;
  /** The pairs as written, for an engine that takes `examples`. */
  written?: WrittenCorpus;
  vocabularies: Vocabularies;
  languageModel: LanguageModelSettings;
  distortion?: DistortionName;
  context?: boolean;
  writer: ModelWriter;
  pool: WorkerPool;
  stage: Stage;
  /** In bytes: what the engine's own steps may take. */
  memory: number;
  reporter: Reporter;
}

export interface TrainingResult {
  /** The engine's own settings, with its defaults filled in. */
  settings: Manifest['settings'];
  /** For each target token, the position of a source word linked to it, or -1. Casing is learned from these. */
  links: Int32Array;
  /** For each source token, the position of its target word, or -1. For an engine that links several to one. */
  origins?: Int32Array;
  /** From an engine that takes `examples`: the entries of the memory, in the order in which it refers to them. */
  memory?: MemoryEntry[];
}

export interface Weight {
  /** Without tuning. */
  plain: number;
  /** Where tuning starts, and what a corpus too small to tune on gets. */
  initial: number;
  /** BLEU hardly sees a lost "not", so tuning may not take a part that guards the meaning below this. */
  least?: number;
  /** For a part that older models lack: the weight that they get. */
  absent?: number;
}

export interface DevSentence {
  sentence: SourceSentence;
  /** Like the sentence's own, but with unknown words told apart, as they are in `reference`. */
  copies: number[];
  reference: number[];
}

/** A metric that counts the errors in a sentence of word ids. */
export interface ErrorMetric {
  errors(words: number[], reference: number[]): number;
  /** The score for so many errors in so many words of the references. */
  score(errors: number, length: number): number;
}

/** How one way to translate opens its models and decodes. `Tables` are its parameters, as posted to a worker. */
export interface WordEngine<Tables = unknown> {
  /** In the order of a candidate's features. Tuning measures the others against the first. */
  weights: Record<string, Weight>;
  defaultBeam: number;
  load(reader: ModelReader): Tables;
  /** `learned` is for an engine that takes `corrections`, and may grow between sentences. */
  createDecoder(tables: Tables, weights: number[], beam: number, learned?: LearnedPairs): SentenceDecoder;
  createLatticeDecoder?(tables: Tables, weights: number[], beam: number): LatticeDecoder;
  /** For completions. Without it, only the engine's own translations are completed. */
  createStepper?(tables: Tables, weights: number[], beam: number, learned?: LearnedPairs): Stepper;
  /** Scores given translations, with the steps that are open to that decoder. */
  createForcedDecoder(tables: Tables, weights: number[], beam: number): ForcedDecoder;
  /** For an engine whose examples are the memory's entries: the links of one. */
  exampleLinks?(tables: Tables, example: number): Link[];
  /** For `smt inspect`. */
  describeWord(reader: ModelReader, side: Side, word: number): WordDescription;
}

/** How it learns. Kept apart, so that translating loads none of this. */
export interface Trainer<Tables = unknown> {
  /** The length of the n-best lists that weights are tuned on; 100 by default. */
  candidatesPerRound?: number;
  /** The first version of the format that can hold what it saves; 3 by default. */
  formatVersion?: Manifest['formatVersion'];
  /** With fewer pairs to hold out than this, its default weights do as well as tuned ones. */
  minHeldOut?: number;
  train(job: TrainingJob): Promise<TrainingResult>;
  /** Takes the place of tuning the weights. Returns the settings that it has chosen. */
  tuneSettings?(
    tables: Tables,
    beam: number,
    dev: DevSentence[],
    accuracy: ErrorMetric,
    reporter: Reporter,
  ): Manifest['settings'];
}
