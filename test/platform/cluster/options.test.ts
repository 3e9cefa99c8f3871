import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { sbatchArguments } from '../../../src/cli/flags.js';
import { RunFolder } from '../../../src/platform/cluster/run-folder.js';
import { arrayLimit, indexList } from '../../../src/platform/cluster/slurm.js';
import { FIXTURE_CORPUS } from '../../cli/models.js';
import { BIN, fixture, scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();
const cluster = ['--cluster', 'slurm'];

it.each([
  [['align', ...FIXTURE_CORPUS, ...cluster], 1, /needs sbatch, which is not on the PATH/],
  [['train', ...FIXTURE_CORPUS, '--model', 'model', ...cluster], 1, /needs sbatch/],
  [['decode', '--model', fixture('models/v3-ibm'), ...cluster], 1, /needs sbatch/],
  [['align', ...FIXTURE_CORPUS, '--jobs', '2'], 2, /go with --cluster slurm/],
  [['align', ...FIXTURE_CORPUS, '--hierarchical', ...cluster], 2, /runs on one machine/],
  [['align', ...FIXTURE_CORPUS, ...cluster, '--sbatch', '--time=5 -o log'], 2, /can't pass -o/],
  [['align', ...FIXTURE_CORPUS, ...cluster, '--work-dir', 'a\\b'], 2, /backslash/],
  [
    ['train', ...FIXTURE_CORPUS, '--model', 'model', '--engine', 'word', ...cluster],
    2,
    /for the ibm and phrase engines/,
  ],
])('refuses at once, and leaves nothing behind: %#', (args, code, message) => {
  // With this PATH, no real Slurm is ever asked.
  const options = { cwd: scratch.root, env: { PATH: scratch.root }, encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(readdirSync(scratch.root)).toEqual([]);
});

it('divides options for sbatch, and keeps the spaces of a value', () => {
  expect(sbatchArguments('-p short --comment=a b  --time 5 --exclusive', ['--mem=2G'])).toEqual([
    '--mem=2G',
    '-p',
    'short',
    '--comment=a b',
    '--time',
    '5',
    '--exclusive',
  ]);
});

it("speaks Slurm's forms", () => {
  expect(indexList([0, 1, 2, 5, 7, 8])).toBe('0-2,5,7-8');
  expect(arrayLimit('MaxArraySize            = 100\nSchedulerParameters = a,max_array_tasks=20')).toBe(20);
  expect(() => arrayLimit('MaxArraySize = 0')).toThrow(/switched off/);
});

it('gives a run the folder of a failed one, but not of one that is still going', () => {
  const [first, second] = [0, 1].map(() => new RunFolder(scratch.path('work'), ['same']));
  const folder = first.open();
  expect(second.open()).not.toBe(folder);
  second.close(true);
  first.close(false);
  expect(second.open()).toBe(folder);
});
