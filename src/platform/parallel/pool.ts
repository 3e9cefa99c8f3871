import { tmpdir } from 'node:os';
import { Worker } from 'node:worker_threads';
import { readWhole } from '../collections/paged.js';
import { sharedFloat64 } from '../collections/shared.js';
import { UsageError } from '../errors.js';
import { mapConcurrently } from './concurrency.js';
import { collectGarbage, isWorthCollecting } from './garbage.js';
import { errorOf, type Reply, type Request } from './messages.js';
import { type Handler, RunningTask } from './running-task.js';

/**
 * Work that any thread can do. It must be exported from `module` under `name`, which is how a worker finds it.
 * `start` runs once on each thread; `lane` numbers the threads from 0.
 */
export interface Task<Context, Input, Output> {
  module: string;
  name: string;
  /**
   * Set for a task that is worth sending to a cluster: the most inputs whose outputs share a file. Its context, inputs and
   * outputs must be JSON values and typed arrays, and nothing else that it changes comes back.
   */
  inputsPerParcel?: number;
  start(context: Context, lane: number): Handler<Input, Output>;
}

/** Part of the context of a task that adds up counts: an array for each thread. */
export interface Lanes {
  counts: Float64Array[];
}

/** A large value that inputs refer to. It lies wherever the pool's tasks can reach it; `openKept` gives it back. */
export type Kept<Value> = { value: Value } | { file: string };

/** A task that has to load something before it can start. */
export interface LoadingTask<Context, Input, Output> extends Omit<Task<Context, Input, Output>, 'start'> {
  start(context: Context, lane: number): Handler<Input, Output> | Promise<Handler<Input, Output>>;
}

interface Job {
  input: unknown;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** A job whose `signal` fires is dropped. */
export type Runner<Input, Output> = (input: Input, signal?: AbortSignal) => Promise<Output>;

export interface PoolOptions {
  /** Even one thread is a worker, so that the caller's stays free. */
  isApart?: boolean;
  /** The most that a worker's objects may take. */
  heapMegabytes?: number;
  /** Hears of a worker that has died. Its job fails, and a new worker takes the next. */
  onCrash?(error: Error): void;
}

/** How long a dropped job may go on before its worker is ended, which costs a new start. */
const GRACE_MILLISECONDS = 1000;

/** Runs one task at a time over many inputs. With one thread it works in the caller's and starts no worker. */
export class WorkerPool {
  /** By lane. One that has died leaves a gap until there is work for another. */
  private readonly workers: (Worker | undefined)[] = [];
  private readonly idle: Worker[] = [];
  private readonly waiting: Job[] = [];
  private readonly running = new Map<Worker, Job>();
  /** What a new worker is started with. */
  private current: Omit<Request & { kind: 'start' }, 'lane'> | undefined;

  private lanes: Float64Array[] = [];
  /** The most tokens of a corpus that should be in memory together. */
  readonly blockTokens: number = Number.POSITIVE_INFINITY;

  constructor(
    public threads: number,
    private readonly options: PoolOptions = {},
  ) {}

  /** How many inputs of a large task are worked on at once. */
  get width(): number {
    return this.threads;
  }

  /** Where the caller may put large temporary files. */
  spillFolder(): string {
    return tmpdir();
  }

  keep<Value>(value: Value): Kept<Value> {
    return { value };
  }

  /** Uses no more than `threads` from now on. */
  async limit(threads: number): Promise<void> {
    if (threads >= this.threads) return;
    await this.close();
    this.threads = threads;
  }

  /** Readies every thread for `task`, in place of the task before, and returns the way to run it. */
  start<C, I, O>(task: LoadingTask<C, I, O>, context: C): Runner<I, O> {
    if (this.threads === 1 && !this.options.isApart) {
      const running = new RunningTask(task.start(context, 0));
      return (input: I): Promise<O> => running.run(input);
    }
    readWhole(context);
    this.current = { kind: 'start', module: task.module, name: task.name, context };
    for (const [lane, worker] of this.workers.entries())
      worker?.postMessage({ ...this.current, lane } satisfies Request);
    this.spawnMissing();
    return (input: I, signal?: AbortSignal): Promise<O> =>
      new Promise<O>((resolve, reject) => {
        signal?.throwIfAborted();
        const job = { input, resolve, reject };
        signal?.addEventListener('abort', () => this.drop(job, signal.reason), { once: true });
        this.waiting.push(job);
        this.dispatch();
      });
  }

  /**
   * Gives `change` to the current task's `update` on every worker, before its next input. The caller makes the same
   * change to the context, for a worker that starts later.
   */
  broadcast(change: unknown): void {
    if (this.threads === 1 && !this.options.isApart) throw new Error('a pool with one thread has no workers to update');
    for (const worker of this.workers) worker?.postMessage({ kind: 'update', change } satisfies Request);
  }

  /** The outputs in the order of the inputs. `onProgress` hears how many are finished. */
  async map<C, I, O>(
    task: LoadingTask<C, I, O>,
    context: C,
    inputs: I[],
    onProgress?: (done: number) => void,
  ): Promise<O[]> {
    const run = this.start(task, context);
    let done = 0;
    return mapConcurrently(inputs, this.threads, async (input) => {
      const output = await run(input);
      onProgress?.(++done);
      return output;
    });
  }

  /** Like `map`, for a task that adds to `size` counts. Their `total` holds until the next call. */
  async tally<C, I, O>(
    task: LoadingTask<C & Lanes, I, O>,
    context: C,
    inputs: I[],
    size: number,
    onProgress?: (done: number) => void,
  ): Promise<{ total: Float64Array; outputs: O[] }> {
    if (size > (this.lanes[0]?.length ?? -1))
      this.lanes = Array.from({ length: this.threads }, () => sharedFloat64(size));
    const counts = this.lanes.map((lane) => lane.subarray(0, size).fill(0));
    const outputs = await this.map(task, { ...context, counts }, inputs, onProgress);
    const [total, ...others] = counts;
    for (const lane of others) for (let at = 0; at < size; at++) total[at] += lane[at];
    return { total, outputs };
  }

  /** Like `map`, but hands over each output as its turn comes. */
  stream<C, I, O>(task: LoadingTask<C, I, O>, context: C, inputs: I[]): AsyncGenerator<O> {
    return this.inOrder(this.start(task, context), inputs);
  }

  /** Between two steps over a large corpus: frees what the first one left in this thread and in the workers. */
  async release(tokens: number): Promise<void> {
    if (isWorthCollecting(tokens)) await this.close();
    collectGarbage(tokens);
  }

  /** Streams the outputs in order, with the threads working a little way ahead. `run` comes from `start`. */
  async *inOrder<I, O>(run: (input: I) => Promise<O>, inputs: I[]): AsyncGenerator<O> {
    const ahead = this.threads === 1 ? 1 : 4 * this.threads;
    const pending: Promise<O>[] = [];
    for (let next = 0; next < inputs.length || pending.length > 0; ) {
      while (next < inputs.length && pending.length < ahead) {
        const output = run(inputs[next++]);
        // A failure is raised when its turn comes, not as an unhandled rejection.
        output.catch(() => {});
        pending.push(output);
      }
      yield await (pending.shift() as Promise<O>);
    }
  }

  /** Ends the workers, which frees their memory, and fails any job in hand. A later task starts new ones. */
  async close(): Promise<void> {
    this.lanes = [];
    this.current = undefined;
    this.idle.length = 0;
    this.failAll([...this.running.values(), ...this.waiting.splice(0)]);
    this.running.clear();
    await Promise.all(this.workers.splice(0).map((worker) => worker?.terminate()));
  }

  /** After the last task. What a cluster kept on disk stays there unless the work `succeeded`. */
  end(_succeeded: boolean): Promise<void> {
    return this.close();
  }

  private spawnMissing(): void {
    for (let lane = 0; this.current && lane < this.threads; lane++) {
      if (this.workers[lane] !== undefined) continue;
      this.workers[lane] = this.spawn();
      this.workers[lane]?.postMessage({ ...this.current, lane } satisfies Request);
    }
  }

  private spawn(): Worker {
    const { heapMegabytes, onCrash } = this.options;
    // The parent's flags are not inherited: some, such as --input-type, stop a worker from loading.
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
    });
    worker.on('message', (reply: Reply) => {
      const job = this.running.get(worker);
      if (job === undefined) return;
      this.running.delete(worker);
      worker.unref();
      this.idle.unshift(worker);
      this.dispatch();
      if ('error' in reply) job.reject(errorOf(reply));
      else job.resolve(reply.output);
    });
    const onDeath = (error: Error): void => {
      if (!this.workers.includes(worker)) return;
      onCrash?.(error);
      this.remove(worker, error);
    };
    worker.on('error', onDeath);
    worker.on('exit', (code) => onDeath(new Error(`a worker thread ended with the code ${code}`)));
    // An idle worker must not keep the program alive.
    worker.unref();
    this.idle.push(worker);
    return worker;
  }

  private remove(worker: Worker, cause: unknown): void {
    this.workers[this.workers.indexOf(worker)] = undefined;
    if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    this.running.get(worker)?.reject(cause);
    this.running.delete(worker);
    void worker.terminate();
    this.dispatch();
  }

  private drop(job: Job, cause: unknown): void {
    job.reject(cause);
    if (this.waiting.includes(job)) this.waiting.splice(this.waiting.indexOf(job), 1);
    for (const [worker, running] of this.running) {
      if (running === job)
        setTimeout(() => this.running.get(worker) === job && this.remove(worker, cause), GRACE_MILLISECONDS).unref();
    }
  }

  private failAll(jobs: Job[]): void {
    for (const job of jobs) job.reject(new UsageError('closed before its work was done'));
  }

  private dispatch(): void {
    if (this.current === undefined) this.failAll(this.waiting.splice(0));
    else if (this.waiting.length > 0) this.spawnMissing();
    while (this.idle.length > 0 && this.waiting.length > 0) {
      // A worker that is still starting is the last choice, and those come last in the list.
      const worker = this.idle.shift() as Worker;
      const job = this.waiting.shift() as Job;
      this.running.set(worker, job);
      worker.ref();
      worker.postMessage({ kind: 'run', input: job.input } satisfies Request);
    }
  }
}
