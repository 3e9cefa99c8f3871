/** A long step that one thread does while training goes on, so that a core is not left idle. */

import { isWorthCollecting } from './garbage.js';
import { type Task, WorkerPool } from './pool.js';

/**
 * Starts `task` on a thread of its own, and returns the way to get its output. With one thread, or a corpus so large
 * that two steps should not be in memory together, the work is only done when its output is asked for.
 */
export function inBackground<Input, Output>(
  task: Task<null, Input, Output>,
  input: Input,
  threads: number,
  tokens: number,
): () => Promise<Output> {
  const isApart = threads > 1 && !isWorthCollecting(tokens);
  const pool = new WorkerPool(1, { isApart });
  const run = (): Promise<Output> =>
    pool
      .start(
        task,
        null,
      )(input)
      .finally(() => pool.close());
  if (!isApart) return run;
  const output = run();
  // A failure is raised when the output is asked for.
  output.catch(() => {});
  return () => output;
}
