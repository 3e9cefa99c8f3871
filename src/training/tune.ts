import type { CorpusOptions } from '../corpus/pairs.js';
import { corpusOf } from '../corpus/pairs.js';
import { engineNameOf, hasWordEngine, takes } from '../engines/registry.js';
import { DataError, UsageError } from '../platform/errors.js';
import { defaultThreads } from '../platform/files/machine.js';
import { checkOptions, positive } from '../platform/options.js';
import { WorkerPool } from '../platform/parallel/pool.js';
import { silentReporter } from '../platform/reporter.js';
import { directionOf } from '../platform/store/direction.js';
import type { Manifest } from '../platform/store/manifest.js';
import { updateManifest } from '../platform/store/manifest-update.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { readDevSet } from './tuning/dev-set.js';
import { tuneModel, withTuning } from './tuning/tune-model.js';

/** The corpus is the dev set. Its languages are the model's. */
export interface TuneOptions extends CorpusOptions {
  /** The folder of a translation model. */
  model: string;
  /** Parts of the score to switch off, such as `classModel`. */
  without?: string[];
  /** All cores by default. The weights are the same with any number. */
  threads?: number;
}

const FEW_PAIRS = 50;

/** Fits a saved model's weights to a dev set, starting from those it has. Returns its new `model.json`. */
export async function tune(options: TuneOptions): Promise<Manifest> {
  checkOptions(options, { threads: positive });
  const { model, reporter = silentReporter } = options;
  const reader = ModelReader.open(model);
  const { manifest } = reader;

  if (manifest.kind !== 'translation') {
    throw new DataError(`${model}: a model of kind ${manifest.kind} has no weights to tune; make one with smt train`);
  }
  const engine = engineNameOf(reader);
  if (!takes(engine, 'tuning')) throw new UsageError(`${model}: the ${engine} engine has nothing to tune`);
  if (!hasWordEngine(reader)) throw new UsageError(`${model}: a model of a base alone has nothing to tune`);
  const { from, to } = directionOf(reader, options);
  reader.verify();
  return updateManifest(reader, async () => {
    const dev = await readDevSet({ ...corpusOf(options), from, to });
    if (dev.length < FEW_PAIRS) {
      reporter.warn(
        `weights tuned on under ${FEW_PAIRS} pairs may translate other text worse; a few hundred are safer`,
      );
    }
    const pool = new WorkerPool(options.threads ?? defaultThreads());
    try {
      const tuned = withTuning(
        manifest,
        await tuneModel(reader, dev, pool, reporter, { without: options.without }),
        dev.length,
      );
      if (tuned.network === undefined) return tuned;
      const { retuneGuidance } = await import('./tuning/guidance.js');
      const corpus = { ...corpusOf(options), from, to };
      const tuning = await retuneGuidance(new ModelReader(reader.folder, tuned), corpus, pool.threads, reporter);
      return { ...tuned, network: { ...tuned.network, ...tuning } };
    } finally {
      await pool.close();
    }
  });
}
