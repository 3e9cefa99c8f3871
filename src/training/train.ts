import { resolve } from 'node:path';
import { openPool } from '../cluster/options.js';
import { corpusOf } from '../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus } from '../corpus/training-corpus.js';
import { usefulThreads } from '../corpus/training-pool.js';
import { loadEngine, loadTrainer, takes } from '../engines/registry.js';
import { memoryLimit } from '../files/machine.js';
import { readArpa } from '../language-model/arpa/reader.js';
import { checkOptions } from '../options.js';
import { collectGarbage } from '../parallel/garbage.js';
import { silentReporter } from '../reporter.js';
import { removeCheckpoints } from '../store/checkpoints.js';
import type { Manifest, ModelDescription } from '../store/manifest.js';
import { ModelReader } from '../store/model-reader.js';
import { type ModelWriter, saveModel } from '../store/model-writer.js';
import { sentenceCount } from '../text/packed-text.js';
import { counted } from '../text/report-numbers.js';
import { PairCutter } from '../text/syntax/pair-cutter.js';
import { MemoryWriter } from '../translation-memory/files.js';
import { Notebook } from '../translator/learned/notebook.js';
import { devSetOptions, refuseConflicts } from './conflicts.js';
import { readDevSet } from './dev-set.js';
import { dropRepeats } from './repeats.js';
import { checkResources } from './resources.js';
import type { TrainOptions } from './settings.js';
import { SETTING_CHECKS } from './settings.js';
import { Shelf } from './shelf.js';
import { makeCache, writeModel, writeTunedModel } from './write-model.js';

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
  const pool = await openPool(options, ['train', resolve(options.model)]);
  const build = async (writer: ModelWriter): Promise<ModelDescription> => {
    const dev = devOptions && (await readDevSet(devOptions));
    const arpa = options.lm === undefined ? undefined : await readArpa(options.lm, { encoding, reporter });
    // Beside a line-aligned corpus, `columns` can only be meant for the dev files.
    const columns = options.dev?.length && !options.files?.length ? undefined : options.columns;
    const files = { ...corpusOf(options), columns, labelColumn };
    // Examples are shown token by token, and a finished language model has its own tokens.
    const cutter = new PairCutter(languages, !takes(name, 'examples') && arpa === undefined);
    const keepsWritten = takes(name, 'memory') && options.recall !== false;
    // An engine with examples saves the memory in its own order. For the others, the text need not be held.
    const entries = keepsWritten && !takes(name, 'examples') ? new MemoryWriter(writer) : undefined;
    const corpus = await readTrainingCorpus(files, maxLength, {
      targetOnly: options.lmText,
      keepsWritten: keepsWritten && entries === undefined,
      onWritten: entries?.add.bind(entries),
      cutter,
    }).catch((error: unknown): never => {
      entries?.discard();
      throw error;
    });
    entries?.finish();
    const pairs = sentenceCount(corpus.source.sentences);
    reporter.info(`Read ${pairs} pairs, with ${corpus.source.sentences.words.length} source tokens`);
    const repeats = takes(name, 'distinctPairs') ? dropRepeats(corpus) : undefined;
    if (repeats?.pairs) reporter.info(`Learning from the ${pairs - repeats.pairs} distinct pairs`);
    const { model, memory = memoryLimit() } = options;
    const shelf = new Shelf(writer.staging);
    const recipe = {
      ...settings,
      name,
      trainer,
      weights,
      languages,
      arpa,
      habits: cutter.habits,
      model,
      memory,
      recalls: keepsWritten,
      shelf,
      repeats,
    };
    const tokens = corpus.source.sentences.words.length;
    const threads = checkResources(tokens + corpus.target.sentences.words.length, memory, writer.staging, model);
    collectGarbage(tokens);
    await pool.limit(Math.min(threads, usefulThreads(tokens)));
    try {
      const description = await (options.tune === false || !takes(name, 'tuning')
        ? writeModel(writer, corpus, pool, recipe, reporter)
        : writeTunedModel(writer, corpus, dev, pool, recipe, reporter));
      await pool.release(tokens);
      await makeCache(writer.reader(description), tokens);
      return description;
    } finally {
      shelf.close();
    }
  };
  let manifest: Manifest | undefined;
  try {
    manifest = await saveModel(options.model, build, takes(name, 'memory') ? languages : undefined);
  } finally {
    await pool.end(manifest !== undefined);
  }
  removeCheckpoints(options.model);
  const notebook = new Notebook(ModelReader.open(options.model));
  notebook.saveAlignments();
  if (notebook.lessons.length > 0)
    reporter.info(`Kept the folder's ${counted(notebook.lessons.length, 'learned pair')}`);
  return manifest;
}
