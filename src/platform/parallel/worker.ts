/** The program of a pool's worker thread. */

import { type MessagePort, parentPort } from 'node:worker_threads';
import { type Reply, type Request, toFailure } from './messages.js';
import type { LoadingTask } from './pool.js';
import { RunningTask } from './running-task.js';

const port = parentPort as MessagePort;
let task: RunningTask<unknown, unknown>;

port.on('message', async (request: Request) => {
  if (request.kind === 'start') {
    task = new RunningTask(
      import(request.module).then((module: Record<string, LoadingTask<unknown, unknown, unknown>>) =>
        module[request.name].start(request.context, request.lane),
      ),
    );
  } else if (request.kind === 'update') task.update(request.change);
  else {
    try {
      port.postMessage({ output: await task.run(request.input) } satisfies Reply);
    } catch (error) {
      port.postMessage(toFailure(error) satisfies Reply);
    }
  }
});
