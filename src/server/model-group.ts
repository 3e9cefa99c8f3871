/** Models that share worker threads. They follow their folders: a new training, and what other programs learn or forget. */

import type { Input } from '../platform/files/input.js';
import { WorkerPool } from '../platform/parallel/pool.js';
import type { Reporter } from '../platform/reporter.js';
import { manifestStamp } from '../platform/store/manifest.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { CorrectionStore } from '../translator/learning/correction-store.js';
import { type LearningModel, LearningWorkers } from '../translator/learning/workers.js';
import { loadDecoderSetup } from '../translator/setup.js';
import { readTerms } from '../translator/term-file.js';
import { type ModelCall, type ModelContext, modelTask } from './model-worker.js';

export interface ModelOptions {
  learns: boolean;
  threads: number;
  device?: string;
  reporter: Reporter;
}

export interface ServedModel extends LearningModel {
  folder: string;
  terms?: Input;
  /** Of the manifest that was last tried. */
  stamp: string;
  /** Why the model that is now in the folder could not be opened. */
  failure?: Error;
}

export async function openModel(
  folder: string,
  terms: Input | undefined,
  { learns, device, reporter }: ModelOptions,
): Promise<ServedModel> {
  const stamp = manifestStamp(folder);
  const reader = ModelReader.open(folder);
  const store = new CorrectionStore(reader);
  reader.verify();
  if (learns) store.prepare();
  const setup = { ...(await loadDecoderSetup(reader, undefined, reporter)), device };
  if (terms !== undefined) setup.terms = await readTerms(terms, setup.text.languages, reporter);
  return { folder, terms, stamp, setup, store };
}

export class ModelGroup {
  readonly workers: LearningWorkers<ModelContext, ModelCall, unknown>;
  /** A network has one worker, whose threads share its weights. The others have a second, so a long text holds up no one. */
  readonly width: number;
  private readonly context: ModelContext;
  private reloading: Promise<void> | undefined;
  /** Set from a worker's death until the group has answered again. */
  private isInDoubt = false;

  constructor(
    readonly models: ServedModel[],
    private readonly options: ModelOptions,
  ) {
    const { threads, reporter } = options;
    this.width = models[0].setup.network ? 1 : Math.max(2, threads);
    const onCrash = ({ message }: Error): void => {
      reporter.warn(`a worker thread died, and is replaced: ${message}`);
      this.isInDoubt = true;
    };
    this.context = { setups: models.map(({ setup }) => setup), threads: this.width === 1 ? threads : 1 };
    this.workers = new LearningWorkers(
      new WorkerPool(this.width, { isApart: true, onCrash }),
      modelTask,
      this.context,
      models,
    );
  }

  /** Resolves once every thread has loaded the models. */
  async ready(): Promise<void> {
    const call: ModelCall = { model: 0, method: 'translate', parameters: [[''], 1] };
    await Promise.all(Array.from({ length: this.width }, () => this.workers.run(call)));
    this.isInDoubt = false;
  }

  /** Throws what keeps it from translating. */
  async checkHealth(): Promise<void> {
    if (this.isInDoubt) await this.ready();
  }

  /** Takes up what has changed in a model's folder. If that can't be opened, the old model goes on translating. */
  async refresh(at: number): Promise<void> {
    while (this.reloading) await this.reloading;
    const model = this.models[at];
    if (manifestStamp(model.folder) !== model.stamp) {
      this.reloading = this.reload(at).finally(() => {
        this.reloading = undefined;
      });
      return this.reloading;
    }
    try {
      if (!model.failure) this.workers.change(at, (store) => store.refresh());
    } catch {
      // A damaged journal stops no translating, and the next correction reports it.
    }
  }

  private async reload(at: number): Promise<void> {
    const old = this.models[at];
    old.stamp = manifestStamp(old.folder);
    try {
      this.models[at] = await openModel(old.folder, old.terms, this.options);
    } catch (error) {
      old.failure = error as Error;
      return this.options.reporter.warn(`${old.failure.message}; until then, the model is served as it was`);
    }
    this.context.setups[at] = this.models[at].setup;
    this.workers.restart();
    this.options.reporter.info(`${old.folder}: took up the new model`);
  }
}
