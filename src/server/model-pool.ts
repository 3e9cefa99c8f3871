/** The models that the server offers, and the worker threads that run them. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Translation } from '../engines/engine.js';
import { DataError, errorCode, UsageError } from '../platform/errors.js';
import type { Input } from '../platform/files/input.js';
import { batched } from '../platform/parallel/batcher.js';
import { mapConcurrently } from '../platform/parallel/concurrency.js';
import { type Runner, WorkerPool } from '../platform/parallel/pool.js';
import { canonicalTag, isSameLanguage } from '../text/languages/names.js';
import { type Message, textOf } from '../text/message/message.js';
import type { Term } from '../text/terms.js';
import type { CorrectionStore } from '../translator/learning/correction-store.js';
import type { DecoderSetup } from '../translator/setup.js';
import { CHUNK_CHARACTERS, cutIntoChunks } from '../translator/translation-task.js';
import { type FileJob, type FileResult, fileTask } from './file-worker.js';
import { LIMITS, Refusal } from './limits.js';
import { ModelGroup, type ModelOptions, openModel, type ServedModel } from './model-group.js';
import type { ModelMethod, ModelWorker } from './model-worker.js';

type Text = string | Message;

/** The most that a network translates at once, so that a completion need not wait long. */
const BATCH_CHARACTERS = 3 * CHUNK_CHARACTERS;

/** What is wrong with a request is no fault of the server. */
function refuse(error: unknown): never {
  if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY')
    throw new Refusal(413, 'This request takes too much memory; send it in parts');
  throw error instanceof DataError || error instanceof UsageError ? new Refusal(400, error.message) : error;
}

export class ModelPool {
  private readonly groups: ModelGroup[];
  /** By model: its group, and its position there. */
  private readonly places: [ModelGroup, number][];
  private readonly batchers = new Map<string, Runner<Text[], Translation[][]>>();
  private readonly files = new WorkerPool(1, { isApart: true, heapMegabytes: LIMITS.fileMegabytes });
  private runFile: Runner<FileJob, FileResult> | undefined;

  private constructor(models: ServedModel[], options: ModelOptions) {
    const kinds = [true, false].map((isNeural) =>
      models.filter(({ setup }) => (setup.network !== undefined) === isNeural),
    );
    this.groups = kinds.filter(({ length }) => length > 0).map((own) => new ModelGroup(own, options));
    this.places = models.flatMap((model) =>
      this.groups.flatMap((group): [ModelGroup, number][] =>
        group.models.includes(model) ? [[group, group.models.indexOf(model)]] : [],
      ),
    );
  }

  /** Resolves once every thread has loaded the models. `terms` has one file for all of them, or one for each. */
  static async open(folders: string[], terms: Input[], options: ModelOptions): Promise<ModelPool> {
    if (terms.length > 1 && terms.length !== folders.length)
      throw new UsageError('give one --terms for all models, or one for each --model');
    const models: ServedModel[] = [];
    for (const [at, folder] of folders.entries()) {
      const model = await openModel(folder, terms[at] ?? terms[0], options);
      const { source, target } = model.setup.text.languages;
      const twin = models.find(
        ({ setup: { text } }) => text.languages.source === source && text.languages.target === target,
      );
      if (twin)
        throw new UsageError(`${twin.folder} and ${folder} both translate ${source} to ${target}; serve one of them`);
      models.push(model);
    }
    const pool = new ModelPool(models, options);
    await Promise.all(pool.groups.map((group) => group.ready()));
    return pool;
  }

  get setups(): DecoderSetup[] {
    return this.places.map(([group, at]) => group.models[at].setup);
  }

  get pairs(): Languages[] {
    return this.setups.map(({ text }) => text.languages);
  }

  /** Takes up what has changed in the models' folders. Each request does so first. */
  async refresh(): Promise<void> {
    for (const [group, at] of this.places) await group.refresh(at);
  }

  async checkHealth(): Promise<void> {
    await Promise.all(this.groups.map((group) => group.checkHealth()));
  }

  /** The number of the model for a pair of languages. An exact tag wins over one that only fits, as `fr` fits `fr-CA`. */
  find(source: string, target: string): number | undefined {
    const { pairs } = this;
    const isExact = (a: string, b: string): boolean => a === b || canonicalTag(a) === canonicalTag(b);
    for (const fits of [isExact, isSameLanguage]) {
      const model = pairs.findIndex((pair) => fits(pair.source, source) && fits(pair.target, target));
      if (model >= 0) return model;
    }
    return undefined;
  }

  modelFor(source: string, target: string): number {
    const model = this.find(source, target);
    if (model !== undefined) return model;
    const served = this.pairs.map((pair) => `${pair.source} to ${pair.target}`).join(', ');
    throw new Refusal(400, `${source} to ${target} is not supported; this server has ${served}`);
  }

  /** Calls a method of a model on the next free thread. */
  call<Method extends ModelMethod>(
    model: number,
    method: Method,
    parameters: Parameters<ModelWorker[Method]>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<ModelWorker[Method]>>> {
    const [{ workers }, at] = this.places[model];
    return workers.run({ model: at, method, parameters }, signal).catch(refuse) as Promise<never>;
  }

  /** The `count` best translations of each text. It goes in parts, and leaves room for other requests between them. */
  async translate(
    model: number,
    texts: Text[],
    count: number,
    signal: AbortSignal,
    terms: Term[] = [],
  ): Promise<Translation[][]> {
    const [{ width }] = this.places[model];
    const run: Runner<Text[], Translation[][]> = (chunk, own) =>
      this.call(model, 'translate', [chunk, count, terms], own);
    if (width > 1 || terms.length > 0)
      return (
        await mapConcurrently(cutIntoChunks(texts), Math.max(1, width - 1), (chunk) => run(chunk, signal))
      ).flat();
    // A network is faster on the texts of several requests together.
    const together =
      this.batchers.get(`${model} ${count}`) ?? batched(run, (text) => textOf(text).length + 1, BATCH_CHARACTERS);
    this.batchers.set(`${model} ${count}`, together);
    return (await mapConcurrently(cutIntoChunks(texts), 2, (chunk) => together(chunk, signal))).flat();
  }

  /** Reads a file, or fills it in. */
  file(model: number, job: Omit<FileJob, 'languages'>, signal: AbortSignal): Promise<FileResult> {
    this.runFile ??= this.files.start(fileTask, undefined);
    return this.runFile({ ...job, languages: this.pairs[model] }, signal).catch(refuse);
  }

  /** A file with its messages translated. */
  async translateFile(model: number, job: Omit<FileJob, 'languages'>, signal: AbortSignal): Promise<Uint8Array> {
    const { messages } = await this.file(model, job, signal);
    const drafts = (await this.translate(model, messages, 1, signal)).map(([best]) => best);
    return (await this.file(model, { ...job, drafts }, signal)).bytes as Uint8Array;
  }

  /** Changes a model's corrections, and returns once that is on the disk. Any request that comes later sees it. */
  change<Result>(model: number, edit: (store: CorrectionStore) => Result): Result {
    const [group, at] = this.places[model];
    const { failure } = group.models[at];
    if (failure) throw new Refusal(503, failure.message);
    return group.workers.change(at, edit);
  }

  async close(): Promise<void> {
    await Promise.all([this.files.close(), ...this.groups.map(({ workers }) => workers.close())]);
  }
}
