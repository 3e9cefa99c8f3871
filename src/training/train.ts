import { resolve } from 'node:path';
import { sumUpFaults } from '../checks/corpus-filter.js';
import { corpusOf } from '../corpus/pairs.js';
import { DEFAULT_MAX_LENGTH, languagesOf, readTrainingCorpus } from '../corpus/training-corpus.js';
import { usefulThreads } from '../corpus/training-pool.js';
import { loadEngine, loadTrainer, takes } from '../engines/registry.js';
import { MemoryWriter } from '../memory/files.js';
import { openPool } from '../platform/cluster/options.js';
import { defaultThreads, memoryLimit } from '../platform/files/machine.js';
import { checkOptions } from '../platform/options.js';
import { collectGarbage } from '../platform/parallel/garbage.js';
import { counted } from '../platform/report-numbers.js';
import { silentReporter } from '../platform/reporter.js';
import { removeCheckpoints } from '../platform/store/checkpoints.js';
import type { Manifest, ModelDescription } from '../platform/store/manifest.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { type ModelWriter, saveModel } from '../platform/store/model-writer.js';
import { readArpa } from '../statistical/language-model/arpa/reader.js';
import { PairCutter } from '../text/message/pair-cutter.js';
import { sentenceCount } from '../text/packed-text.js';
import { CorrectionStore } from '../translator/learning/correction-store.js';
import { devSetOptions, refuseConflicts } from './conflicts.js';
import { CorpusSpill } from './corpus-spill.js';
import type { NetworkTrainer } from './network.js';
import { dropRepeats } from './repeats.js';
import { checkResources } from './resources.js';
import type { TrainOptions } from './settings.js';
import { SETTING_CHECKS } from './settings.js';
import { readDevSet } from './tuning/dev-set.js';
import { makeCache, writeModel, writeTunedModel } from './write-model.js';

/** Learns a translation model from a corpus and saves it. Returns the contents of its `model.json`. */
export async function train(given: TrainOptions): Promise<Manifest> {
  checkOptions(given, SETTING_CHECKS);
  const options: TrainOptions = given.base === undefined ? given : { ...given, engine: given.engine ?? 'neural' };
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
  const buildWords = async (writer: ModelWriter, network?: NetworkTrainer): Promise<ModelDescription> => {
    const dev = devOptions && (await readDevSet(devOptions));
    const arpa = options.lm === undefined ? undefined : await readArpa(options.lm, { encoding, reporter });
    // Beside a line-aligned corpus, `columns` can only be meant for the dev files.
    const columns = options.dev?.length && !options.files?.length ? undefined : options.columns;
    const files = { ...corpusOf(options), columns, labelColumn };
    // Keep single characters for examples, which are shown token by token, and for an ARPA model's own tokens.
    const cutter = new PairCutter(languages, !takes(name, 'examples') && arpa === undefined);
    const keepsWritten = takes(name, 'memory') && options.recall !== false;
    // An engine with examples saves the memory in its own order. For the others, the text need not be held.
    const entries = keepsWritten && !takes(name, 'examples') ? new MemoryWriter(writer) : undefined;
    const corpus = await readTrainingCorpus(files, maxLength, {
      targetOnly: options.lmText,
      keepsWritten: keepsWritten && entries === undefined,
      onWritten:
        (entries ?? network) &&
        ((pair) => {
          entries?.add(pair);
          network?.sample.add(pair);
        }),
      cutter,
    }).catch((error: unknown): never => {
      entries?.discard();
      throw error;
    });
    entries?.finish();
    const pairs = sentenceCount(corpus.source.sentences);
    reporter.info(`Read ${pairs} pairs, with ${corpus.source.sentences.words.length} source tokens`);
    const faults = options.reporter && sumUpFaults(corpus.pairSample, pairs, languages);
    if (faults) reporter.info(faults);
    const repeats = takes(name, 'distinctPairs') ? dropRepeats(corpus) : undefined;
    if (repeats?.pairs) reporter.info(`Learning from the ${pairs - repeats.pairs} distinct pairs`);
    const { model, memory = memoryLimit() } = options;
    const spill = new CorpusSpill(writer.staging);
    const recipe = {
      ...settings,
      name,
      trainer,
      weights,
      languages,
      arpa,
      conventions: cutter.conventions,
      model,
      memory,
      recalls: keepsWritten,
      spill,
      repeats,
      afterTuning: network?.train.bind(network),
    };
    const tokens = corpus.source.sentences.words.length;
    const threads = checkResources(tokens + corpus.target.sentences.words.length, memory, writer.staging, model);
    collectGarbage(tokens);
    await pool.limit(Math.min(threads, usefulThreads(tokens)));
    try {
      const words = await (options.tune === false || !takes(name, 'tuning')
        ? writeModel(writer, corpus, pool, recipe, reporter)
        : writeTunedModel(writer, corpus, dev, pool, recipe, reporter));
      await pool.release(tokens);
      const description = network ? await network.write(writer, words) : words;
      await makeCache(writer.reader(description), tokens);
      return description;
    } finally {
      spill.close();
    }
  };
  const build = async (writer: ModelWriter): Promise<ModelDescription> => {
    const { base, model, minutes, device, threads = defaultThreads(), files = [], source, target } = options;
    if (base === undefined) return buildWords(writer);
    const { NetworkTrainer } = await import('./network.js');
    const job = { base, languages, model, minutes, threads, device, dev: devOptions, reporter };
    const network = await NetworkTrainer.open(job, writer.staging);
    try {
      const hasPairs = files.length > 0 || (source ?? target ?? devOptions) !== undefined;
      return await (hasPairs ? buildWords(writer, network) : network.write(writer));
    } finally {
      network.close();
    }
  };
  let manifest: Manifest | undefined;
  try {
    manifest = await saveModel(options.model, build, takes(name, 'memory') ? languages : undefined);
  } finally {
    await pool.end(manifest !== undefined);
  }
  removeCheckpoints(options.model);
  const store = new CorrectionStore(ModelReader.open(options.model));
  store.saveAlignments();
  if (store.corrections.length > 0)
    reporter.info(`Kept the folder's ${counted(store.corrections.length, 'learned pair')}`);
  return manifest;
}
