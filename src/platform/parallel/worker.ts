import { type MessagePort, parentPort } from 'node:worker_threads';
import type { LoadingTask, Reply, Request } from './pool.js';

const port = parentPort as MessagePort;
let started: Promise<(input: unknown) => unknown>;

port.on('message', async (request: Request) => {
  if (request.kind === 'start') {
    started = import(request.module).then((module: Record<string, LoadingTask<unknown, unknown, unknown>>) =>
      module[request.name].start(request.context, request.lane),
    );
    return;
  }
  if (request.kind === 'tell') {
    (await started)(request.input);
    return;
  }
  try {
    port.postMessage({ output: await (await started)(request.input) } satisfies Reply);
  } catch (error) {
    port.postMessage({ error } satisfies Reply);
  }
});
