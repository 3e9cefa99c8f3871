/** The thread in which `smt` of run.ts calls the built command's `main`, once for each message. */
import { Readable, Writable } from 'node:stream';
import { workerData } from 'node:worker_threads';

const { port, answered } = workerData;

function answer(result) {
  port.postMessage(result);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

function recorder() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

// The caller is blocked and would not hear an `error` event. This also catches a rejection in the listener below.
process.on('uncaughtException', (error) => answer({ crash: error }));

port.on('message', async ({ args, input }) => {
  const { main } = await import('../../dist/command/main.js');
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  const [stdout, stderr] = [recorder(), recorder()];
  const status = await main(args, { stdin, stdout: stdout.stream, stderr: stderr.stream });
  answer({ status, stdout: stdout.text(), stderr: stderr.text() });
});
