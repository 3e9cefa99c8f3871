import type { CorpusOptions } from '../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus, type TrainingCorpus } from '../corpus/training-corpus.js';
import { isTunable, type OptionGroup } from '../engines/engine.js';
import { ENGINE_NAMES } from '../engines/names.js';
import { ENGINES } from '../engines/registry.js';
import { UsageError } from '../errors.js';
import type { Input } from '../files/input.js';
import { type ArpaModel, readArpa } from '../language-model/arpa/reader.js';
import { mapOnToVocabulary, warnOfMismatch } from '../language-model/arpa/vocabulary-mapping.js';
import { trainingPool, type WorkerPool } from '../parallel/pool.js';
import { silentReporter } from '../reporter.js';
import type { Manifest, ModelDescription } from '../store/manifest.js';
import { type ModelWriter, saveModel } from '../store/model-writer.js';
import { foldCase, sentenceCount } from '../text/packed-text.js';
import type { Vocabularies } from '../translation-model/lexicon-files.js';
import { writeTextModel } from '../translator/text-model.js';
import { loadDecoderSetup } from '../translator/translator.js';
import { type DevPair, holdOut, readDevSet, tuneModel, withTuning } from './dev-set.js';
import { checkOptions, type ModelSettings } from './settings.js';

export interface TrainOptions extends CorpusOptions, ModelSettings {
  /** The folder to save to. A model already there is replaced once the new one is whole. */
  model: string;
  /** Target-only text for the language model. */
  lmText?: Input[];
  /** An ARPA file to use as the language model, instead of estimating one. */
  lm?: Input;
  /** For the example engine: the column of a table that has each pair's labels, by number from 1 or by heading. */
  labelColumn?: string | number;
  /** Bilingual files to tune on, read like `files`. With no dev set, a slice of the corpus is held out. */
  dev?: Input[];
  /** Line-aligned pairs to tune on. */
  devSource?: Input;
  devTarget?: Input;
  /** `false` keeps the paper's plain product of probabilities. */
  tune?: boolean;
  /** All cores by default. The model is the same with any number. */
  threads?: number;
}

/** The options, with the file that `lm` names read. */
interface Training extends TrainOptions {
  arpa?: ArpaModel;
}

/** A corpus this small would miss its held-out pairs, and is quick to train on again with them. */
const MAX_RETRAINED_PAIRS = 50_000;

async function writeModel(
  writer: ModelWriter,
  corpus: TrainingCorpus,
  pool: WorkerPool,
  options: Training,
): Promise<ModelDescription> {
  const { engine: name = 'ibm', reporter = silentReporter, sourceVocabulary, targetVocabulary } = options;
  const engine = ENGINES[name];
  const languages = languagesOf(options);
  const source = foldCase(corpus.source, sourceVocabulary);
  const target = foldCase(corpus.target, targetVocabulary);
  const pairs = sentenceCount(source.sentences);
  const { words, offsets } = target.sentences;
  const translations = { words: words.subarray(0, offsets[pairs]), offsets: offsets.subarray(0, pairs + 1) };
  const bitext = { source: source.sentences, target: translations };
  const vocabularies: Vocabularies = [source.vocabulary, target.vocabulary];
  const { arpa } = options;
  if (arpa) warnOfMismatch(arpa, target.vocabulary, translations, reporter);
  const imported = arpa && { table: mapOnToVocabulary(arpa, target.vocabulary), order: arpa.order };
  const job = {
    bitext,
    targetText: target.sentences,
    written: corpus.written,
    vocabularies,
    settings: { ...options, imported },
    writer,
    pool,
    reporter,
  };
  const { settings, links } = await engine.train(job);
  writeTextModel(writer, corpus, languages, vocabularies, bitext, links);
  const start = options.tune === false ? 'plain' : 'initial';
  return {
    formatVersion: engine.formatVersion,
    kind: 'translation',
    engine: name,
    languages,
    settings: {
      ...settings,
      maxLength: options.maxLength ?? DEFAULT_MAX_LENGTH,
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
    weights: Object.fromEntries(Object.entries(engine.weights).map(([feature, weight]) => [feature, weight[start]])),
  };
}

async function writeTunedModel(
  writer: ModelWriter,
  corpus: TrainingCorpus,
  givenDev: DevPair[] | undefined,
  pool: WorkerPool,
  options: Training,
): Promise<ModelDescription> {
  const { engine = 'ibm', reporter = silentReporter } = options;
  const { rest, dev } = givenDev === undefined ? holdOut(corpus) : { rest: corpus, dev: givenDev };
  const tuned = ENGINES[engine].tuneSettings ? 'settings' : 'weights';
  if (dev.length === 0) reporter.info(`Too few pairs to hold some out for tuning; using default ${tuned}`);
  else if (rest !== corpus) reporter.info(`Holding out ${dev.length} pairs for tuning`);
  let description = await writeModel(writer, rest, pool, options);
  if (dev.length === 0) return description;
  // New workers are the one sure way to free the tables that the old ones saw.
  await pool.close();
  const tuning = await tuneModel(writer.reader(description), dev, pool, reporter);
  const needsAll = ENGINES[engine].remembersPairs || sentenceCount(corpus.source.sentences) <= MAX_RETRAINED_PAIRS;
  if (rest !== corpus && needsAll) {
    reporter.info('Training again with the held-out pairs');
    writer.restart();
    description = await writeModel(writer, corpus, pool, {
      ...options,
      reporter: { ...reporter, info: (): void => {}, warn: (): void => {} },
    });
  }
  return withTuning(description, tuning, dev.length);
}

function devSetOptions(options: TrainOptions): CorpusOptions | undefined {
  const { dev: files = [], devSource: source, devTarget: target, from, to, columns, encoding, reporter } = options;
  if ((source === undefined) !== (target === undefined)) {
    throw new UsageError('--dev-source and --dev-target go together');
  }
  if (source === undefined && files.length === 0) return undefined;
  const { engine = 'ibm' } = options;
  if (!isTunable(ENGINES[engine])) throw new UsageError(`the ${engine} engine has nothing to tune; drop the dev set`);
  if (options.tune === false) throw new UsageError('--no-tune leaves no use for a dev set; drop one or the other');
  return { files, source, target, from, to, columns: files.length > 0 ? columns : undefined, encoding, reporter };
}

const SPECIAL_OPTIONS: [option: keyof TrainOptions, flag: string, group: OptionGroup][] = [
  ['order', '--order', 'languageModel'],
  ['smoothing', '--smoothing', 'languageModel'],
  ['lm', '--lm', 'languageModel'],
  ['lmText', '--lm-text', 'languageModel'],
  ['distortion', '--distortion', 'distortion'],
  ['labelColumn', '--label-column', 'labels'],
];

const WHY_NOT: Record<OptionGroup, string> = {
  languageModel: 'has no language model',
  distortion: 'learns its own reordering',
  labels: 'has no use for labels',
};

function refuseConflicts(options: TrainOptions): void {
  const { engine = 'ibm', lm, order, smoothing, lmText } = options;
  for (const [option, flag, group] of SPECIAL_OPTIONS) {
    const isGiven = [options[option] ?? []].flat().length > 0;
    if (!isGiven || ENGINES[engine].takes.includes(group)) continue;
    const takers = ENGINE_NAMES.filter((name) => ENGINES[name].takes.includes(group));
    const named = `${new Intl.ListFormat('en-GB').format(takers)} ${takers.length > 1 ? 'engines' : 'engine'}`;
    throw new UsageError(`${flag} is for the ${named}; the ${engine} engine ${WHY_NOT[group]}`);
  }
  if (lm !== undefined && (order !== undefined || smoothing !== undefined || lmText?.length)) {
    throw new UsageError('--lm is a finished language model; drop --order, --smoothing and --lm-text');
  }
}

/** Learns a translation model from a corpus and saves it. Returns the contents of its `model.json`. */
export async function train(options: TrainOptions): Promise<Manifest> {
  checkOptions(options);
  refuseConflicts(options);
  const devOptions = devSetOptions(options);
  const engine = ENGINES[options.engine ?? 'ibm'];
  return saveModel(options.model, async (writer) => {
    const dev = devOptions && (await readDevSet(devOptions));
    const arpa = options.lm === undefined ? undefined : await readArpa(options.lm, options);
    // Beside a line-aligned corpus, `columns` can only be meant for the dev files.
    const columns = options.dev?.length && !options.files?.length ? undefined : options.columns;
    const maxLength = options.maxLength ?? DEFAULT_MAX_LENGTH;
    const corpus = await readTrainingCorpus({ ...options, columns }, maxLength, options.lmText, engine.remembersPairs);
    const { sentences } = corpus.source;
    options.reporter?.info(`Read ${sentenceCount(sentences)} pairs, with ${sentences.words.length} source tokens`);
    const pool = trainingPool(sentences.words.length, options.threads);
    try {
      const description = await (options.tune === false || !isTunable(engine)
        ? writeModel(writer, corpus, pool, { ...options, arpa })
        : writeTunedModel(writer, corpus, dev, pool, { ...options, arpa }));
      // Proves that the model opens before it replaces another, and leaves its cache ready.
      loadDecoderSetup(writer.reader(description));
      return description;
    } finally {
      await pool.close();
    }
  });
}
