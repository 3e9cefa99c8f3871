/** Worker threads that translate, kept up to date with their models' corrections. */

import type { LoadingTask, Runner, WorkerPool } from '../../platform/parallel/pool.js';
import type { Correction } from '../../platform/store/journal.js';
import type { DecoderSetup } from '../setup.js';
import type { CorrectionStore } from './correction-store.js';

/** What the task's `update` gets. `model` is a position in the list of models. */
export interface NewCorrections {
  model: number;
  corrections: Correction[];
  /** They take the place of all before. A translator can't unlearn, so it is made anew. */
  areAll: boolean;
}

export interface LearningModel {
  setup: DecoderSetup;
  store: CorrectionStore;
}

/** A translator on the calling thread, which must follow the corrections too. */
interface LocalCopy {
  learn(correction: Correction): void;
  discard(): void;
}

export class LearningWorkers<Context, Input, Output> {
  private runTask: Runner<Input, Output> | undefined;

  /** `context` must hold the models' setups themselves, so that a task that starts later has their corrections. */
  constructor(
    private readonly pool: WorkerPool,
    private readonly task: LoadingTask<Context, Input, Output>,
    private readonly context: Context,
    private readonly models: LearningModel[],
  ) {
    this.restart();
  }

  get isStarted(): boolean {
    return this.runTask !== undefined;
  }

  /** The first input starts the task. */
  readonly run = (input: Input, signal?: AbortSignal): Promise<Output> => {
    this.runTask ??= this.pool.start(this.task, this.context);
    return this.runTask(input, signal);
  };

  /** Lets `edit` change a model's corrections, and has every later input see the result. */
  change<Result>(model: number, edit: (store: CorrectionStore) => Result, local?: LocalCopy): Result {
    const { setup, store } = this.models[model];
    const known = store.corrections.length;
    try {
      return edit(store);
    } finally {
      // Even an edit that fails may have read what another program learned or forgot.
      const areAll = store.corrections !== setup.corrections;
      const corrections = store.corrections.slice(areAll ? 0 : known);
      setup.corrections = store.corrections;
      if (areAll) local?.discard();
      else for (const correction of corrections) local?.learn(correction);
      if (this.isStarted && (areAll || corrections.length > 0))
        this.pool.broadcast({ model, corrections, areAll } satisfies NewCorrections);
    }
  }

  /** Starts the task anew, once the caller has put another model in the list and in the context. */
  restart(): void {
    for (const { setup, store } of this.models) setup.corrections = store.corrections;
    this.runTask &&= this.pool.start(this.task, this.context);
  }

  close(): Promise<void> {
    this.runTask = undefined;
    return this.pool.close();
  }
}
