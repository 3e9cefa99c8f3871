/** Worker threads that translate, kept up to date with their models' corrections. */

import type { LoadingTask, WorkerPool } from '../../platform/parallel/pool.js';
import type { Correction } from '../../platform/store/journal.js';
import type { DecoderSetup } from '../setup.js';
import type { CorrectionStore } from './correction-store.js';

/** What the task's `update` gets. `model` is a position in the list of models. */
export interface NewCorrections {
  model: number;
  corrections: Correction[];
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
  private runTask: ((input: Input) => Promise<Output>) | undefined;

  /** `context` must hold the models' setups themselves, so that a task that starts later has their corrections. */
  constructor(
    private readonly pool: WorkerPool,
    private readonly task: LoadingTask<Context, Input, Output>,
    private readonly context: Context,
    private readonly models: LearningModel[],
  ) {
    for (const { setup, store } of models) setup.corrections = store.corrections;
  }

  get isStarted(): boolean {
    return this.runTask !== undefined;
  }

  /** The first input starts the task. */
  readonly run = (input: Input): Promise<Output> => {
    this.runTask ??= this.pool.start(this.task, this.context);
    return this.runTask(input);
  };

  /**
   * Lets `edit` change a model's corrections, and has every later input see the result. New corrections are sent to the
   * workers. A translator can't unlearn, so the task starts again if any was taken back.
   */
  change<Result>(model: number, edit: (store: CorrectionStore) => Result, local?: LocalCopy): Result {
    const { setup, store } = this.models[model];
    const known = store.corrections.length;
    try {
      return edit(store);
    } finally {
      // Even an edit that fails may have read what another program learned or forgot.
      if (store.corrections === setup.corrections) {
        const corrections = store.corrections.slice(known);
        for (const correction of corrections) local?.learn(correction);
        if (this.isStarted) this.pool.broadcast({ model, corrections } satisfies NewCorrections);
      } else {
        setup.corrections = store.corrections;
        local?.discard();
        this.runTask &&= this.pool.start(this.task, this.context);
      }
    }
  }

  close(): Promise<void> {
    this.runTask = undefined;
    return this.pool.close();
  }
}
