/** Against a real Slurm, which `.ci/slurm` provides. The tests share its queue, so each follows only its own jobs. */

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, it, vi } from 'vitest';
import { fingerprint, fixtureLines, succeed } from '../../cli/models.js';
import { BIN, fixture, scratchFolder } from '../../cli/run.js';

if (!process.env.SLURM_CONF) throw new Error('run these tests through .ci/slurm, which starts a Slurm of their own');

const scratch = scratchFolder();
const [source, target] = ['fr', 'en'].map((side) =>
  scratch.write(side, `${fixtureLines(`train.${side}`).join('\n')}\n`),
);
const corpus = ['--source', source, '--target', target];
const model = ['--model', fixture('models/v3-phrase')];
const longText = scratch.write('long.fr', readFileSync(source, 'utf8').repeat(2));

function start(name: string, args: string[], { jobs = 3, env = {} } = {}) {
  const workDir = scratch.path(`${name} 'a' "b" $(c) %j`);
  const cluster = [
    '--cluster',
    'slurm',
    '--jobs',
    `${jobs}`,
    '--work-dir',
    workDir,
    '--sbatch',
    `-p other --comment=${name} x`,
  ];
  const child = spawn(process.execPath, [BIN, ...args, ...cluster], { env: { ...process.env, ...env } });
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  return {
    child,
    workDir,
    result: ended.then(([[status, signal], stdout, stderr]) => ({ status, signal, stdout, stderr })),
  };
}

async function onCluster(name: string, args: string[], options = {}) {
  const { workDir, result } = start(name, args, options);
  const { status, stdout, stderr } = await result;
  expect(status, stderr).toBe(0);
  expect(existsSync(workDir)).toBe(false);
  return { stdout, stderr };
}

const slurm = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' });

/** The tasks that `start` has in the queue, known by the options that were passed through. */
function tasksOf(name: string, states = 'PENDING,RUNNING') {
  const rows = slurm('squeue', '--noheader', '--array', `--states=${states}`, '--format=%i|%P|%k|%j').split('\n');
  return rows
    .map((row) => row.split('|'))
    .filter(([, partition, comment]) => partition === 'other' && comment === `${name} x`);
}

const until = (check: () => void) => vi.waitFor(check, { timeout: 120_000, interval: 50 });

/** Variables that run `code` in each task before it starts, so that a test can catch it at work. */
const inEachTask = (name: string, code: string) => ({
  NODE_OPTIONS: `--require ${scratch.write(`${name}.cjs`, `if (process.env.SLURM_ARRAY_TASK_ID) { ${code} }`)}`,
});
const waitingFor = (file: string) =>
  `while (!require('fs').existsSync(${JSON.stringify(file)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);`;

describe.concurrent('the same as a local run', () => {
  it('links, with a task killed midway', async () => {
    const go = scratch.path('go-killed');
    const env = inEachTask('killed', `if (/EStep/.test(process.env.SLURM_JOB_NAME)) { ${waitingFor(go)} }`);
    const running = onCluster('killed', ['align', ...corpus, '--json'], { env });
    const eSteps = () => tasksOf('killed', 'RUNNING').filter((task) => /EStep/.test(task[3]));
    await until(() => expect(eSteps()).not.toEqual([]));
    slurm('scancel', '--signal=KILL', '--batch', eSteps()[0][0]);
    scratch.write('go-killed', '');
    const { stdout, stderr } = await running;
    expect(stderr).toMatch(/of alignmentEStep .* submitting it again/);
    expect(stdout).toBe(succeed(['align', ...corpus, '--json']));
  });

  it('links from a saved aligner', async () => {
    const args = ['align', ...corpus, ...model];
    expect((await onCluster('saved', args)).stdout).toBe(succeed(args));
  });

  it('a phrase model, with the driver killed and run again', async () => {
    const args = ['train', ...corpus, '--engine', 'phrase', '--no-tune', '--model'];
    const env = inEachTask(
      'driver',
      `if (/alignmentTask/.test(process.env.SLURM_JOB_NAME)) { ${waitingFor(scratch.path('go-driver'))} }`,
    );
    const first = start('driver', [...args, scratch.path('phrase')], { env, jobs: 2 });
    const linking = (states?: string) => tasksOf('driver', states).filter((task) => /alignmentTask/.test(task[3]));
    await until(() => expect(linking()).toHaveLength(2));
    first.child.kill('SIGKILL');
    await first.result;
    const second = start('driver', [...args, scratch.path('phrase')], { jobs: 2 });
    scratch.write('go-driver', '');
    const { status, stderr } = await second.result;
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/Taking the .* from the interrupted run/);
    expect(stderr).not.toMatch(/Slurm, alignmentEStep/);
    expect(stderr).toMatch(/Slurm, phraseCountingTask/);
    expect(linking('all')).toHaveLength(2);
    succeed([...args, scratch.path('phrase-local')]);
    expect(fingerprint(scratch.path('phrase'))).toEqual(fingerprint(scratch.path('phrase-local')));
  });

  it('an ibm model', async () => {
    const args = ['train', ...corpus, '--no-tune', '--model'];
    expect((await onCluster('ibm', [...args, scratch.path('ibm')], { jobs: 2 })).stderr).toMatch(
      /Slurm, fertilityEStep: 2 tasks/,
    );
    succeed([...args, scratch.path('ibm-local')]);
    expect(fingerprint(scratch.path('ibm'))).toEqual(fingerprint(scratch.path('ibm-local')));
  });

  it.each([
    ['lines', [longText, '--json', '--n-best', '2']],
    ['markup', [scratch.write('page.html', '<p>Le chien <b>dort</b>.</p><p>Le chat est noir.</p>')]],
  ])('translations of %s', async (name, args) => {
    const { stdout, stderr } = await onCluster(name, ['decode', ...model, ...args]);
    expect(stderr).toMatch(/Slurm, translationTask/);
    expect(stdout).toBe(succeed(['decode', ...model, ...args]));
  });
});

describe.concurrent('a run that ends early', () => {
  it('names a task that keeps failing, and its log', async () => {
    const env = inEachTask('failing', 'console.log("no luck"); process.exit(3);');
    const { status, stderr } = await start('failing', ['decode', longText, ...model], { env, jobs: 1 }).result;
    const [, log] =
      /task 0 of translationTask .* failed 4 times, and last ended as FAILED.* log is (.*)\n$/.exec(stderr) ?? [];
    expect([status, readFileSync(log, 'utf8')]).toEqual([1, 'no luck\n']);
  });

  it('cancels its own jobs on Ctrl-C, and no others', async () => {
    const other = slurm('sbatch', '--parsable', '--hold', '--output=/dev/null', '--wrap=true').trim();
    const env = inEachTask('stopped', waitingFor(scratch.path('never')));
    const { child, result } = start('stopped', ['decode', longText, ...model], { env });
    await until(() => expect(tasksOf('stopped')).toHaveLength(3));
    child.kill('SIGINT');
    expect((await result).signal).toBe('SIGINT');
    expect(tasksOf('stopped')).toEqual([]);
    expect(slurm('squeue', '--noheader', '--format=%T', `--jobs=${other}`)).toBe('PENDING\n');
  });

  it('reports at once an option that Slurm refuses', async () => {
    const { status, stderr } = await start('refused', ['align', ...corpus, '--sbatch', '--time=soon']).result;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: sbatch failed: .*time/)]);
  });
});
