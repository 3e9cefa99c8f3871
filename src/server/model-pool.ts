/** The models that the server offers, and the worker threads that run them. */

import type { Languages } from '../corpus/training-corpus.js';
import { DataError, UsageError } from '../platform/errors.js';
import { mapConcurrently } from '../platform/parallel/concurrency.js';
import { WorkerPool } from '../platform/parallel/pool.js';
import type { Correction } from '../platform/store/journal.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { canonicalTag, isSameLanguage } from '../text/languages/names.js';
import { CorrectionStore } from '../translator/learning/correction-store.js';
import { type LearningModel, LearningWorkers } from '../translator/learning/workers.js';
import type { DecoderSetup } from '../translator/setup.js';
import { loadDecoderSetup } from '../translator/setup.js';
import { Refusal } from './limits.js';
import { type ModelCall, type ModelWorker, modelTask } from './model-worker.js';

export class ModelPool {
  readonly pairs: Languages[];
  private readonly setups: DecoderSetup[];
  private readonly workers: LearningWorkers<DecoderSetup[], ModelCall, unknown>;

  private constructor(
    models: LearningModel[],
    private readonly threads: number,
  ) {
    this.setups = models.map(({ setup }) => setup);
    this.pairs = this.setups.map(({ text }) => text.languages);
    this.workers = new LearningWorkers(new WorkerPool(threads), modelTask, this.setups, models);
  }

  /** Resolves once every thread has loaded the models. */
  static async open(folders: string[], learns: boolean, threads: number): Promise<ModelPool> {
    const models: LearningModel[] = [];
    for (const folder of folders) {
      const reader = ModelReader.open(folder);
      const store = new CorrectionStore(reader);
      reader.verify();
      if (learns) store.prepare();
      const setup = await loadDecoderSetup(reader);
      const { source, target } = setup.text.languages;
      const twin = models
        .map(({ setup }) => setup.text.languages)
        .findIndex((languages) => languages.source === source && languages.target === target);
      if (twin >= 0)
        throw new UsageError(`${folders[twin]} and ${folder} both translate ${source} to ${target}; serve one of them`);
      models.push({ setup, store });
    }
    // With a second thread, one long text never holds up the others.
    const pool = new ModelPool(models, Math.max(2, threads));
    await Promise.all(Array.from({ length: pool.threads }, () => pool.call(0, 'translate', [''], 1)));
    return pool;
  }

  /** The words of each language that a model reads or writes, the commonest first. */
  get wordLists(): [string, string[]][] {
    return this.setups.flatMap(({ text }): [string, string[]][] => [
      [text.languages.source, text.sourceWords],
      [text.languages.target, text.targetWords],
    ]);
  }

  /** The number of the model for a pair of languages. An exact tag wins over one that only fits, as `fr` fits `fr-CA`. */
  modelFor(source: string, target: string): number {
    const find = (fits: (a: string, b: string) => boolean): number =>
      this.pairs.findIndex((pair) => fits(pair.source, source) && fits(pair.target, target));
    const model = [find((a, b) => canonicalTag(a) === canonicalTag(b)), find(isSameLanguage)].find(
      (found) => found >= 0,
    );
    if (model !== undefined) return model;
    throw new Refusal(
      400,
      `${source} to ${target} is not supported; this server has ${this.pairs.map((pair) => `${pair.source} to ${pair.target}`).join(', ')}`,
    );
  }

  /** Calls a method of a model on the next free thread. */
  async call<Method extends keyof ModelWorker>(
    model: number,
    method: Method,
    ...parameters: Parameters<ModelWorker[Method]>
  ): Promise<Awaited<ReturnType<ModelWorker[Method]>>> {
    try {
      return (await this.workers.run({ model, method, parameters })) as Awaited<ReturnType<ModelWorker[Method]>>;
    } catch (error) {
      throw error instanceof DataError || error instanceof UsageError ? new Refusal(400, error.message) : error;
    }
  }

  /** Works through a request's parts, and leaves a thread free for other requests. */
  map<Part, Result>(parts: Part[], work: (part: Part) => Promise<Result>): Promise<Result[]> {
    return mapConcurrently(parts, this.threads - 1, work);
  }

  /** Saves a correction, and returns once it is on the disk. Any request that comes later sees it. */
  learn(model: number, correction: Correction): void {
    this.workers.change(model, (store) => store.learn([correction]));
  }

  close(): Promise<void> {
    return this.workers.close();
  }
}
