import { corpusOf } from '../corpus/pairs.js';
import type { Languages } from '../corpus/training-corpus.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus, type TrainingCorpus } from '../corpus/training-corpus.js';
import { trainingPool } from '../corpus/training-pool.js';
import type { Trainer } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { loadEngine, loadTrainer, takes } from '../engines/registry.js';
import { type ArpaModel, readArpa } from '../language-model/arpa/reader.js';
import { mapOnToVocabulary, warnOfMismatch } from '../language-model/arpa/vocabulary-mapping.js';
import { checkOptions } from '../options.js';
import type { WorkerPool } from '../parallel/pool.js';
import type { Reporter } from '../reporter.js';
import { silentReporter } from '../reporter.js';
import type { Manifest, ModelDescription } from '../store/manifest.js';
import { FORMAT_VERSION } from '../store/manifest.js';
import { ModelReader } from '../store/model-reader.js';
import { type ModelWriter, saveModel } from '../store/model-writer.js';
import { learnNames } from '../text/names/learning.js';
import type { CasedText } from '../text/packed-text.js';
import { foldCase, sentenceCount } from '../text/packed-text.js';
import { counted } from '../text/report-numbers.js';
import type { SyntaxHabits } from '../text/syntax/pair-cutter.js';
import { PairCutter } from '../text/syntax/pair-cutter.js';
import { modelWordOf } from '../text/token-kinds.js';
import type { Vocabularies } from '../text/vocabulary.js';
import { splitCompounds, splitRareIdeographs } from '../text/word-parts/learning.js';
import { collectEntries } from '../translation-memory/entries.js';
import { saveMemory } from '../translation-memory/files.js';
import { writeMeaning } from '../translation-model/meaning/learning.js';
import { saveCheckTables } from '../translator/checks/files.js';
import { Notebook } from '../translator/learned/notebook.js';
import { loadDecoderSetup } from '../translator/setup.js';
import { devSetOptions, refuseConflicts } from './conflicts.js';
import { findCopies } from './copies.js';
import { type DevPair, holdOut, readDevSet } from './dev-set.js';
import type { ModelSettings, TrainOptions } from './settings.js';
import { SETTING_CHECKS } from './settings.js';
import { writeTextModel } from './text-model.js';
import { tuneModel, withTuning } from './tune-model.js';

/** What it takes to turn a corpus into a model. */
interface Recipe extends Omit<ModelSettings, 'engine' | 'maxLength'> {
  name: EngineName;
  trainer: Trainer;
  weights: Record<string, number>;
  languages: Languages;
  maxLength: number;
  arpa?: ArpaModel;
  habits: SyntaxHabits;
}

/** A corpus this small would miss its held-out pairs, and is quick to train on again with them. */
const MAX_RETRAINED_PAIRS = 50_000;

async function writeModel(
  writer: ModelWriter,
  whole: TrainingCorpus,
  pool: WorkerPool,
  recipe: Recipe,
  reporter: Reporter,
): Promise<ModelDescription> {
  const { name, trainer, languages, sourceVocabulary, targetVocabulary, order, smoothing, arpa } = recipe;
  const inParts = (text: CasedText): CasedText =>
    splitRareIdeographs(takes(name, 'compounds') ? splitCompounds(text) : text);
  const corpus = { ...whole, source: inParts(whole.source), target: arpa ? whole.target : inParts(whole.target) };
  const source = foldCase(corpus.source, sourceVocabulary, modelWordOf);
  const target = foldCase(corpus.target, targetVocabulary, modelWordOf);
  const pairs = sentenceCount(source.sentences);
  const { words, offsets } = target.sentences;
  const translations = { words: words.subarray(0, offsets[pairs]), offsets: offsets.subarray(0, pairs + 1) };
  const bitext = { source: source.sentences, target: translations };
  const vocabularies: Vocabularies = [source.vocabulary, target.vocabulary];

  if (arpa) warnOfMismatch(arpa, target.vocabulary, translations, reporter);
  const imported = arpa && { table: mapOnToVocabulary(arpa, target.vocabulary), order: arpa.order };
  const job = {
    bitext,
    targetText: target.sentences,
    copies: findCopies(corpus.source, corpus.target),
    written: corpus.written,
    vocabularies,
    languageModel: { order, smoothing, imported },
    distortion: recipe.distortion,
    context: recipe.context,
    writer,
    pool,
    reporter,
  };
  const { settings, links, origins, memory } = await trainer.train(job);
  if (memory) saveMemory(writer, memory);
  writeTextModel(writer, corpus, languages, vocabularies, bitext, links, recipe.habits);
  writeMeaning(writer, bitext, vocabularies, languages, links, origins);
  saveCheckTables(writer, learnNames(corpus.source, bitext, vocabularies, links), vocabularies, languages);

  return {
    formatVersion: FORMAT_VERSION,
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
      pairs,
      skippedPairs: corpus.skipped,
      targetOnlySentences: sentenceCount(target.sentences) - pairs,
      sourceTokens: source.sentences.words.length,
      targetTokens: translations.words.length,
      sourceVocabulary: source.vocabulary.words.length,
      targetVocabulary: target.vocabulary.words.length,
      tuningPairs: 0,
    },
    weights: recipe.weights,
  };
}

async function writeTunedModel(
  writer: ModelWriter,
  corpus: TrainingCorpus,
  givenDev: DevPair[] | undefined,
  pool: WorkerPool,
  recipe: Recipe,
  reporter: Reporter,
): Promise<ModelDescription> {
  const { trainer } = recipe;
  const { rest, dev } = givenDev === undefined ? holdOut(corpus) : { rest: corpus, dev: givenDev };
  const tuned = trainer.tuneSettings ? 'settings' : 'weights';
  if (dev.length === 0) reporter.info(`Too few pairs to hold some out for tuning; using default ${tuned}`);
  else if (rest !== corpus) reporter.info(`Holding out ${dev.length} pairs for tuning`);
  let description = await writeModel(writer, rest, pool, recipe, reporter);
  if (dev.length === 0) return description;
  // New workers are the one sure way to free the tables that the old ones saw.
  await pool.close();
  const tuning = await tuneModel(writer.reader(description), dev, pool, reporter);
  const needsAll = takes(recipe.name, 'examples') || sentenceCount(corpus.source.sentences) <= MAX_RETRAINED_PAIRS;
  if (rest !== corpus && needsAll) {
    reporter.info('Training again with the held-out pairs');
    writer.restart();
    description = await writeModel(writer, corpus, pool, recipe, {
      ...silentReporter,
      progress: reporter.progress.bind(reporter),
    });
  }
  return withTuning(description, tuning, dev.length);
}

/** Learns a translation model from a corpus and saves it. Returns the contents of its `model.json`. */
export async function train(options: TrainOptions): Promise<Manifest> {
  checkOptions(options, SETTING_CHECKS);
  refuseConflicts(options);
  const devOptions = devSetOptions(options);
  const { engine: name = 'ibm', maxLength = DEFAULT_MAX_LENGTH, reporter = silentReporter } = options;
  const { order, smoothing, distortion, sourceVocabulary, targetVocabulary, labelColumn, encoding } = options;
  const [engine, trainer] = await Promise.all([loadEngine(name), loadTrainer(name)]);
  const start = options.tune === false ? 'plain' : 'initial';
  const weights = Object.fromEntries(Object.entries(engine.weights).map(([part, weight]) => [part, weight[start]]));
  const settings = {
    order,
    smoothing,
    distortion,
    sourceVocabulary,
    targetVocabulary,
    maxLength,
    context: options.context,
  };
  const languages = languagesOf(options);
  const build = async (writer: ModelWriter): Promise<ModelDescription> => {
    const dev = devOptions && (await readDevSet(devOptions));
    const arpa = options.lm === undefined ? undefined : await readArpa(options.lm, { encoding, reporter });
    // Beside a line-aligned corpus, `columns` can only be meant for the dev files.
    const columns = options.dev?.length && !options.files?.length ? undefined : options.columns;
    const files = { ...corpusOf(options), columns, labelColumn };
    // Examples are shown token by token, and a finished language model has its own tokens.
    const cutter = new PairCutter(languages, !takes(name, 'examples') && arpa === undefined);
    const keepsWritten = takes(name, 'memory') && options.recall !== false;
    const corpus = await readTrainingCorpus(files, maxLength, { targetOnly: options.lmText, keepsWritten, cutter });
    const recipe = { ...settings, name, trainer, weights, languages, arpa, habits: cutter.habits };
    const { sentences } = corpus.source;
    reporter.info(`Read ${sentenceCount(sentences)} pairs, with ${sentences.words.length} source tokens`);
    const pool = trainingPool(sentences.words.length, options.threads);
    try {
      const description = await (options.tune === false || !takes(name, 'tuning')
        ? writeModel(writer, corpus, pool, recipe, reporter)
        : writeTunedModel(writer, corpus, dev, pool, recipe, reporter));
      // An engine with examples has saved the memory in its own order.
      if (corpus.written && !takes(name, 'examples'))
        saveMemory(
          writer,
          collectEntries(corpus.written).map(({ entry }) => entry),
        );
      // Proves that the model opens before it replaces another, and leaves its cache ready.
      await loadDecoderSetup(writer.reader(description));
      return description;
    } finally {
      await pool.close();
    }
  };
  const manifest = await saveModel(options.model, build, takes(name, 'memory') ? languages : undefined);
  const notebook = new Notebook(ModelReader.open(options.model));
  notebook.saveAlignments();
  if (notebook.lessons.length > 0)
    reporter.info(`Kept the folder's ${counted(notebook.lessons.length, 'learned pair')}`);
  return manifest;
}
