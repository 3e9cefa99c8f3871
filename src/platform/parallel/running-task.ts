/** Turns one input into its output. */
export type Run<Input, Output> = (input: Input) => Output | Promise<Output>;

/** What a task's `start` returns. One whose state can change adds `update`, which takes what the pool broadcasts. */
export type Handler<Input, Output> =
  Run<Input, Output> | { run: Run<Input, Output>; update(change: never): void | Promise<void> };

/** A task on one thread. It takes inputs and updates one at a time, in the order given, even if its handler is async. */
export class RunningTask<Input, Output> {
  private last: Promise<unknown>;

  constructor(private handler: Handler<Input, Output> | Promise<Handler<Input, Output>>) {
    // A failure to start is raised by each input.
    this.last = Promise.resolve(handler).catch(() => {});
  }

  run(input: Input): Promise<Output> {
    const output = this.last.then(async () => {
      const handler = await this.handler;
      return typeof handler === 'function' ? handler(input) : handler.run(input);
    });
    this.last = output.then(
      () => {},
      () => {},
    );
    return output;
  }

  /** If an update fails, so does every later input, since its output would be out of date. */
  update(change: unknown): void {
    this.last = this.last.then(async () => {
      try {
        const handler = await this.handler;
        if (typeof handler === 'function') throw new Error('this task takes no updates');
        await handler.update(change as never);
      } catch (error) {
        this.handler = () => Promise.reject(error);
      }
    });
  }
}
