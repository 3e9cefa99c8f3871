import { resolve } from 'node:path';
import { z } from 'zod';
import type { Translation } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { enginesTaking, takes } from '../engines/registry.js';
import type { ClusterOptions } from '../platform/cluster/options.js';
import { openPool } from '../platform/cluster/options.js';
import type { ClusterPool } from '../platform/cluster/pool.js';
import { releaseFiles } from '../platform/collections/paged.js';
import { UsageError } from '../platform/errors.js';
import type { Input } from '../platform/files/input.js';
import { checkOptions, positive } from '../platform/options.js';
import type { WorkerPool } from '../platform/parallel/pool.js';
import type { Reporter } from '../platform/reporter.js';
import { isStamped, stamp } from '../platform/store/cache.js';
import { ModelReader } from '../platform/store/model-reader.js';
import type { Message } from '../text/message/message.js';
import { textOf } from '../text/message/message.js';
import type { AnyTranslator, Engines } from './create.js';
import { createTranslator, loadEngines } from './create.js';
import { DEFAULT_LATTICE_WEIGHT, readLattice } from './lattices/translator.js';
import { CorrectionStore, isCorrectionOf } from './learning/correction-store.js';
import { LearningWorkers } from './learning/workers.js';
import { translateOnCluster } from './on-cluster.js';
import type { DecoderSetup } from './setup.js';
import { loadDecoderSetup, translatingEngine } from './setup.js';
import type { Chunk } from './translation-task.js';
import { CHUNK_CHARACTERS, cutIntoChunks, translationTask, warmUpTask } from './translation-task.js';

export interface TranslatorOptions extends ClusterOptions {
  /** Hypotheses kept in each stack. Wider is slower, and misses the best translation less often. */
  beam?: number;
  /** For `translateAll`; all cores by default. */
  threads?: number;
  /** What a neural model's network runs on, such as `cuda`; `cpu` by default. */
  device?: string;
  /** A bilingual file of terms, each with the translation that it must get. */
  terms?: Input;
  /** `false` passes the translation memory by, so that the engine translates everything. */
  recall?: boolean;
  /** Each text is a word lattice in Moses's PLF form. For the transducer engine. */
  lattice?: boolean;
  /** What a path's log-probability is multiplied by in the score; 5 by default. */
  latticeWeight?: number;
  /** Hears the warnings about `terms`, and of a base's download. */
  reporter?: Reporter;
}

function latticeWeightFor(folder: string, engine: EngineName, options: TranslatorOptions): number | undefined {
  const { lattice, latticeWeight } = options;
  if (!lattice && latticeWeight !== undefined) throw new UsageError('--lattice-weight goes with --lattice');
  if (!lattice) return undefined;
  if (!takes(engine, 'lattices')) {
    const able = enginesTaking('lattices').join(' or ');
    throw new UsageError(`${folder}: the ${engine} engine does not take lattices; train with --engine ${able}`);
  }
  return latticeWeight ?? DEFAULT_LATTICE_WEIGHT;
}

/** The least input that is worth starting workers for. */
const MIN_PARALLEL_CHUNKS = 8;

export class Translator {
  readonly languages: { source: string; target: string };
  private local: AnyTranslator | undefined;
  private readonly workers: LearningWorkers<DecoderSetup, Chunk, Translation[][]>;

  constructor(
    private readonly engines: Engines,
    private readonly setup: DecoderSetup,
    private readonly pool: WorkerPool,
    store: CorrectionStore,
  ) {
    this.workers = new LearningWorkers(pool, translationTask, setup, [{ setup, store }]);
    this.languages = setup.text.languages;
  }

  translate(text: string | Message): Translation {
    return this.nBest(text, 1)[0];
  }

  /** Up to `count` distinct translations, best first. */
  nBest(text: string | Message, count: number): Translation[] {
    if (count !== 1) checkOptions({ count }, { count: positive });
    return this.here().translate(text, count);
  }

  /** The translator of the caller's own thread. */
  private here(): AnyTranslator {
    this.local ??= createTranslator(this.engines, this.setup);
    return this.local;
  }

  /** The `nBest` list of each line, in order, on all threads. */
  async *translateAll(lines: (string | Message)[], count = 1): AsyncGenerator<Translation[]> {
    checkOptions({ count }, { count: positive });
    // An error from a worker could not say which lattice it meant.
    if (this.setup.latticeWeight !== undefined)
      for (const [at, line] of lines.entries()) readLattice(textOf(line), `lattice ${at + 1}`, this.languages.source);
    if (this.cluster) {
      for await (const [, translations] of translateOnCluster(this.cluster, this.setup, [lines], count))
        yield translations;
      return;
    }
    const chunks = cutIntoChunks(lines, this.setup);
    // A network has its own threads, which share one copy of the weights.
    if (
      this.engines.neural ||
      this.pool.threads === 1 ||
      (chunks.length < MIN_PARALLEL_CHUNKS && !this.workers.isStarted)
    ) {
      for (const chunk of chunks) yield* await this.here().translateBatch(chunk, count);
      return;
    }
    const inputs = chunks.map((chunk) => ({ lines: chunk, count }));
    for await (const translations of this.pool.inOrder(this.workers.run, inputs)) yield* translations;
  }

  /** Each line with its `nBest` list, for a text that may not fit in memory. On one machine, a batch is answered as it comes. */
  async *translateBatches(batches: AsyncIterable<string[]>, count = 1): AsyncGenerator<[string, Translation[]]> {
    if (this.cluster) return yield* translateOnCluster(this.cluster, this.setup, batches, count);
    for await (const lines of batches) {
      let index = 0;
      for await (const translations of this.translateAll(lines, count)) yield [lines[index++], translations];
    }
  }

  private get cluster(): ClusterPool | undefined {
    return 'spread' in this.pool ? (this.pool as ClusterPool) : undefined;
  }

  /**
   * Saves a correction in the model's folder, and uses it from now on. False if the model had learned it already. Throws if
   * it would break a program.
   */
  learn(source: string | Message, target: string): boolean {
    return this.changeCorrections((store) => store.learnOne(source, target).isNew);
  }

  /** Takes back the corrections of a text, or only those in a message's context, or to `target`. Returns their number. */
  forget(source: string | Message, target?: string): number {
    return this.changeCorrections((store) => store.forget(isCorrectionOf(source, target)).length);
  }

  private changeCorrections<Result>(edit: (store: CorrectionStore) => Result): Result {
    return this.workers.change(0, edit, {
      learn: (correction) => this.local?.learn(correction),
      discard: () => {
        this.local = undefined;
      },
    });
  }

  /** Frees the worker threads and the model's files, and fails any `translateAll` that is waiting for a worker. */
  close(): Promise<void> {
    releaseFiles(this.setup);
    return this.workers.close();
  }
}

export function loadTranslator(folder: string, options: TranslatorOptions = {}): Promise<Translator> {
  return loadTranslatorFor(0, folder, options);
}

/** If enough `characters` are known to be coming, the workers start while the model loads. */
export async function loadTranslatorFor(
  characters: number,
  folder: string,
  options: TranslatorOptions,
): Promise<Translator> {
  checkOptions(options, { threads: positive, beam: positive, latticeWeight: z.number().positive().optional() });
  const pool = await openPool(options, ['decode', resolve(folder), characters]);
  const reader = ModelReader.open(folder);
  const isVerified = isStamped(reader);
  const verified = isVerified ? Promise.resolve() : reader.verifyOn(pool);
  // Loading may fail first, for the same cause.
  verified.catch(() => {});
  const name = translatingEngine(reader);
  if (!options.cluster && !takes(name, 'base') && characters >= MIN_PARALLEL_CHUNKS * CHUNK_CHARACTERS)
    pool.start(warmUpTask, name);
  const setup = await loadDecoderSetup(reader, options.beam, options.reporter);
  await verified;
  if (!isVerified) stamp(reader);
  setup.recalls = options.recall;
  setup.device = options.device;
  if (options.device !== undefined && !setup.network)
    throw new UsageError(`${folder}: --device is for the neural engine`);
  setup.latticeWeight = latticeWeightFor(folder, setup.engine, options);
  if (options.terms !== undefined) {
    const { readTerms } = await import('./term-file.js');
    setup.terms = await readTerms(options.terms, setup.text.languages, options.reporter);
  }
  return new Translator(await loadEngines(setup, pool.threads), setup, pool, new CorrectionStore(reader));
}
