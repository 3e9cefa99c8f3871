/** What a real Slurm can't be made to do on demand, played by a scheduler of our own. */

import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { answerFile, parcelsOf } from '../../../src/platform/cluster/plan.js';
import { Step } from '../../../src/platform/cluster/step.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

/** `play` runs a task, and returns the state that Slurm shows for it, if any. */
function stepWith(name, { tasks, parcels = tasks, lateFileMs = 20, queued = [], outages = 0 }, play) {
  const plan = { version: '', module: '', name, context: '', parcels: Array(parcels).fill(''), tasks };
  const file = scratch.path(name);
  const seen = { submitted: [], cancelled: [], warnings: [] };
  const answer = (parcel) => writeFileSync(answerFile(file, parcel), '');
  const rows = [];
  const scheduler = {
    maxArraySize: 2,
    submit({ name, indexes, arguments: args }) {
      const array = `${seen.submitted.push(indexes.map((index) => index + Number(args.at(-1))))}`;
      for (const [at, task] of seen.submitted.at(-1).entries()) {
        const tries = seen.submitted.flat().filter((other) => other === task).length;
        const state = play({ task, tries, parcels: parcelsOf(plan, task), answer });
        if (state) rows.push({ name, array, index: indexes[at], state, reason: 'None' });
      }
      return array;
    },
    queue(names) {
      if (outages-- > 0) throw new Error('squeue failed: Socket timed out on send/recv operation');
      return [...queued.map((row) => ({ name: names[0], reason: 'None', ...row })), ...rows];
    },
    cancel: (names) => seen.cancelled.push(...names),
  };
  const reporter = { info() {}, progress() {}, warn: (message) => seen.warnings.push(message) };
  const run = () =>
    new Step(plan, file, scheduler, reporter, { pollMs: 1, lateFileMs, outageMs: 60_000 }).run(() => {});
  return { run, seen, answer };
}

const finishing = ({ parcels, answer }) => {
  parcels.forEach(answer);
  return 'COMPLETED';
};

it('keeps to the size limit of arrays, and submits nothing the second time', async () => {
  const { run, seen } = stepWith('wide', { tasks: 5, parcels: 12 }, finishing);
  expect([await run(), await run()]).toEqual([0, 12]);
  expect(seen.submitted).toEqual([[0, 1], [2, 3], [4]]);
});

it.each(['PREEMPTED', 'TIMEOUT', 'NODE_FAIL', 'OUT_OF_MEMORY', 'COMPLETED', undefined])(
  'submits again only the task that left nothing and is %s',
  async (state) => {
    const { run, seen } = stepWith(`again-${state}`, { tasks: 3 }, (job) =>
      job.task === 2 && job.tries === 1 ? state : finishing(job),
    );
    await run();
    expect(seen.submitted).toEqual([[0, 1], [2], [2]]);
  },
);

it('does not give up on a task that times out but gets further each time', async () => {
  const { run, seen } = stepWith('slow', { tasks: 1, parcels: 7 }, ({ tries, answer }) => {
    answer(tries - 1);
    return 'TIMEOUT';
  });
  await run();
  expect(seen.submitted).toHaveLength(7);
});

it('gives up after four failures, and cancels the rest', async () => {
  const { run, seen } = stepWith('hopeless', { tasks: 2 }, ({ task }) => (task === 1 ? 'FAILED' : 'RUNNING'));
  await expect(run()).rejects.toThrow(
    /task 1 of hopeless \(Slurm job 4_1\) failed 4 times.*slurm-4_1\.log, which is missing/,
  );
  expect(seen.cancelled).toEqual([expect.stringMatching(/^smt-hopeless-/)]);
});

it('waits for a file that appears late, and for a controller that is busy', async () => {
  const { run, seen } = stepWith('late', { tasks: 1, lateFileMs: 60_000, outages: 2 }, ({ answer }) => {
    setTimeout(() => answer(0), 100);
    return 'COMPLETED';
  });
  await run();
  expect([seen.submitted, seen.warnings]).toEqual([[[0]], [expect.stringMatching(/timed out.*trying again/)]]);
});

it('follows the running task of a killed driver, but not its ended ones', async () => {
  const queued = [
    { array: '90', index: 0, state: 'RUNNING' },
    { array: '90', index: 1, state: 'CANCELLED' },
  ];
  const { run, seen } = stepWith('adopted', { tasks: 2, queued }, (job) => finishing({ ...job, parcels: [0, 1] }));
  await run();
  expect(seen.submitted).toEqual([[1]]);
});
