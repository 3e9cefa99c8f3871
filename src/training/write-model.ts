/** Turns a corpus that has been read into the files of a model, tuned or not. */

import { createHash } from 'node:crypto';
import type { Languages, TrainingCorpus } from '../corpus/training-corpus.js';
import type { EngineName } from '../engines/names.js';
import { takes } from '../engines/registry.js';
import { saveCheckTables } from '../engines/words/checking/files.js';
import type { Trainer, TrainingJob } from '../engines/words/word-engine.js';
import { saveMemory } from '../memory/files.js';
import type { Vocabularies } from '../platform/collections/vocabulary.js';
import { collectGarbage } from '../platform/parallel/garbage.js';
import type { WorkerPool } from '../platform/parallel/pool.js';
import type { Reporter } from '../platform/reporter.js';
import { silentReporter } from '../platform/reporter.js';
import { CACHE_VERSION, stamp } from '../platform/store/cache.js';
import { checkpointsOf, withoutCheckpoints } from '../platform/store/checkpoints.js';
import type { ModelDescription } from '../platform/store/manifest.js';
import type { ModelReader } from '../platform/store/model-reader.js';
import type { ModelWriter } from '../platform/store/model-writer.js';
import type { ArpaModel } from '../statistical/language-model/arpa/reader.js';
import { mapOnToVocabulary, warnOfMismatch } from '../statistical/language-model/arpa/vocabulary-mapping.js';
import { writeMeaning } from '../statistical/translation-model/meaning/learning.js';
import type { Conventions } from '../text/message/pair-cutter.js';
import { learnNames } from '../text/names/learning.js';
import type { CasedText } from '../text/packed-text.js';
import { foldCase, sentenceCount } from '../text/packed-text.js';
import { modelWordOf } from '../text/token-kinds.js';
import { splitCompounds, splitRareIdeographs } from '../text/word-parts/learning.js';
import { type DecoderSetup, loadWordSetup } from '../translator/setup.js';
import { findCopies } from './copies.js';
import type { CorpusSpill } from './corpus-spill.js';
import type { Repeats } from './repeats.js';
import type { ModelSettings } from './settings.js';
import { writeTextModel } from './text-model.js';
import { type DevPair, holdOut } from './tuning/dev-set.js';
import { tuneModel, withTuning } from './tuning/tune-model.js';

/** What it takes to turn a corpus into a model. */
export interface Recipe extends Omit<ModelSettings, 'engine' | 'maxLength'> {
  name: EngineName;
  trainer: Trainer;
  weights: Record<string, number>;
  languages: Languages;
  maxLength: number;
  arpa?: ArpaModel;
  conventions: Conventions;
  model: string;
  memory: number;
  recalls: boolean;
  spill: CorpusSpill;
  repeats?: Repeats;
  /** Called with a tuned model that has not seen the dev set. */
  afterTuning?(model: ModelReader, dev: DevPair[]): Promise<void>;
}

/** The version of a model whose trainer names no other. The older it is, the more releases can open the model. */
const WORD_ENGINE_FORMAT = 3;

/** Up to this size, training is repeated with the held-out pairs: it is quick, and a small corpus needs them. */
const MAX_RETRAINED_PAIRS = 50_000;

/** The fewest source tokens for which checkpoints are kept. A smaller corpus is quick to train on again. */
const MIN_RESUMED_TOKENS = 20_000;

/** A hash of everything that the checkpoints depend on. */
function keyOf(engine: EngineName, { bitext: { source, target }, vocabularies, copies }: TrainingJob): string {
  const hash = createHash('sha256').update(
    JSON.stringify([engine, WORD_ENGINE_FORMAT, CACHE_VERSION, vocabularies.map(({ words }) => words)]),
  );
  for (const array of [source.words, source.offsets, target.words, target.offsets, copies]) hash.update(array);
  return hash.digest('hex');
}

export async function writeModel(
  writer: ModelWriter,
  whole: TrainingCorpus,
  pool: WorkerPool,
  recipe: Recipe,
  reporter: Reporter,
): Promise<ModelDescription> {
  const { name, trainer, languages, sourceVocabulary, targetVocabulary, order, smoothing, arpa } = recipe;
  const { spill, repeats } = recipe;
  spill.takeBack(whole);
  const inParts = (text: CasedText): CasedText =>
    splitRareIdeographs(takes(name, 'compounds') ? splitCompounds(text) : text);
  const corpus = { ...whole, source: inParts(whole.source), target: arpa ? whole.target : inParts(whole.target) };
  collectGarbage(corpus.source.sentences.words.length);
  const source = foldCase(corpus.source, sourceVocabulary, modelWordOf);
  const target = foldCase(corpus.target, targetVocabulary, modelWordOf);
  const pairs = sentenceCount(source.sentences);
  const { words, offsets } = target.sentences;
  const translations = { words: words.subarray(0, offsets[pairs]), offsets: offsets.subarray(0, pairs + 1) };
  const bitext = { source: source.sentences, target: translations };
  const vocabularies: Vocabularies = [source.vocabulary, target.vocabulary];

  if (arpa) warnOfMismatch(arpa, target.vocabulary, translations, reporter);
  const imported = arpa && { table: mapOnToVocabulary(arpa, target.vocabulary), order: arpa.order };
  const tokens = translations.words.length;
  const job: TrainingJob = {
    bitext,
    targetText: target.sentences,
    copies: findCopies(corpus.source, corpus.target),
    written: corpus.written,
    recalls: recipe.recalls,
    memory: recipe.memory,
    stage: withoutCheckpoints,
    vocabularies,
    languageModel: { order, smoothing, imported },
    distortion: recipe.distortion,
    context: recipe.context,
    writer,
    pool,
    reporter,
  };
  if (source.sentences.words.length >= MIN_RESUMED_TOKENS)
    job.stage = checkpointsOf(recipe.model, keyOf(name, job), reporter);
  spill.put(whole);
  spill.put(corpus);
  collectGarbage(tokens);
  const { settings, links, origins, memory } = await trainer.train(job);
  if (memory) saveMemory(writer, memory);
  await pool.release(tokens);
  spill.takeBack(corpus);
  writeTextModel(writer, corpus, languages, vocabularies, bitext, links, recipe.conventions);
  collectGarbage(tokens);
  writeMeaning(writer, bitext, vocabularies, languages, links, origins);
  saveCheckTables(writer, learnNames(corpus.source, bitext, vocabularies, links), vocabularies, languages);
  spill.put(corpus);

  return {
    formatVersion: trainer.formatVersion ?? WORD_ENGINE_FORMAT,
    kind: 'translation',
    engine: name,
    languages,
    settings: {
      ...settings,
      maxLength: recipe.maxLength,
      ...(sourceVocabulary && { sourceVocabulary }),
      ...(targetVocabulary && { targetVocabulary }),
    },
    statistics: {
      pairs: pairs + (repeats?.pairs ?? 0),
      skippedPairs: corpus.skipped,
      targetOnlySentences: sentenceCount(target.sentences) - pairs,
      sourceTokens: source.sentences.words.length + (repeats?.sourceTokens ?? 0),
      targetTokens: translations.words.length + (repeats?.targetTokens ?? 0),
      sourceVocabulary: source.vocabulary.words.length,
      targetVocabulary: target.vocabulary.words.length,
      tuningPairs: 0,
    },
    weights: recipe.weights,
  };
}

/** Loads the model to write its binary cache, which also proves that it opens. */
export async function makeCache(reader: ModelReader, tokens: number): Promise<DecoderSetup> {
  collectGarbage(tokens);
  const setup = await loadWordSetup(reader);
  stamp(reader);
  collectGarbage(tokens);
  return setup;
}

export async function writeTunedModel(
  writer: ModelWriter,
  corpus: TrainingCorpus,
  givenDev: DevPair[] | undefined,
  pool: WorkerPool,
  recipe: Recipe,
  reporter: Reporter,
): Promise<ModelDescription> {
  const { trainer } = recipe;
  // A network needs held-out pairs of its own.
  const least = recipe.afterTuning ? undefined : trainer.minHeldOut;
  const { rest, dev } = givenDev === undefined ? holdOut(corpus, least) : { rest: corpus, dev: givenDev };
  const tuned = trainer.tuneSettings ? 'settings' : 'weights';
  if (dev.length === 0) reporter.info(`Too few pairs to hold some out for tuning; using default ${tuned}`);
  else if (rest !== corpus) reporter.info(`Holding out ${dev.length} pairs for tuning`);
  const tokens = corpus.source.sentences.words.length;
  if (rest !== corpus) recipe.spill.put(corpus);
  let description = await writeModel(writer, rest, pool, recipe, reporter);
  if (dev.length === 0) return description;
  // Restart the workers: that is the one sure way to free the tables that they hold.
  await pool.close();
  const reader = writer.reader(description);
  const tuning = await tuneModel(reader, dev, pool, reporter, { loaded: await makeCache(reader, tokens) });
  if (recipe.afterTuning) {
    await pool.close();
    await recipe.afterTuning(writer.reader(withTuning(description, tuning, dev.length)), dev);
  }
  const needsAll = takes(recipe.name, 'examples') || sentenceCount(corpus.source.sentences) <= MAX_RETRAINED_PAIRS;
  if (rest !== corpus && needsAll) {
    reporter.info('Training again with the held-out pairs');
    writer.restart((file) => file.startsWith('memory-') && corpus.written === undefined);
    description = await writeModel(writer, corpus, pool, recipe, {
      ...silentReporter,
      progress: reporter.progress.bind(reporter),
    });
  }
  return withTuning(description, tuning, dev.length);
}
