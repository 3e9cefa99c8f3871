import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { afterAll } from 'vitest';

export const BIN = fileURLToPath(new URL('../../bin/smt.js', import.meta.url));

export const fixture = (name: string) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));

const LONGEST_RUN_MILLISECONDS = 240_000;

function startCommandThread() {
  const { port1: port, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('./command-thread.js', import.meta.url), {
    workerData: { port: port2, answered },
    transferList: [port2],
    execArgv: [],
  });
  worker.unref();
  return { worker, port, answered };
}

let commandThread: ReturnType<typeof startCommandThread> | undefined;

/**
 * Runs the built command to its end, in this process. One thread serves every call, so the code is loaded and
 * optimized once, and a test can wait for the result without `await`.
 */
export function smt(args: string[], input: string | Buffer = ''): { status: number; stdout: string; stderr: string } {
  commandThread ??= startCommandThread();
  const { worker, port, answered } = commandThread;
  port.postMessage({ args, input });
  Atomics.wait(answered, 0, 0, LONGEST_RUN_MILLISECONDS);
  Atomics.store(answered, 0, 0);
  const result = receiveMessageOnPort(port)?.message ?? { crash: new Error(`smt ${args.join(' ')} did not end`) };
  if (!('crash' in result)) return result;
  commandThread = undefined;
  void worker.terminate();
  throw result.crash;
}

/** Like `smt`, in a new process: for tests of the launch, of the exit, or of what outlives a process. */
export function smtProcess(args: string[], input: string | Buffer = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

/** A folder that is removed after the tests of the calling file. */
export function scratchFolder() {
  const root = mkdtempSync(join(tmpdir(), 'smt-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  const write = (name: string, content: string | Uint8Array) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { root, path, write };
}
