import { spawnSync } from 'node:child_process';
import { beforeAll, describe, expect, it } from 'vitest';
import { WORD_ENGINE_NAMES } from '../../../src/engines/names.js';
import { takes } from '../../../src/engines/registry.js';
import { fingerprint, linesOf } from '../../cli/models.js';
import { BIN, scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

let seed = 1;
function random() {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

/** Word-for-word pairs, with some words dropped and some neighbours swapped. */
function generate(name: string, pairs: number, length: number) {
  const source = Array.from({ length: pairs }, () =>
    Array.from({ length }, () => `s${Math.floor(300 * random() ** 2)}`),
  );
  const target = source.map((words) => {
    const kept = words.filter((_, at) => at === 0 || random() > 0.05).map((word) => word.replace('s', 't'));
    for (let at = 1; at < kept.length; at++) if (random() < 0.1) [kept[at - 1], kept[at]] = [kept[at], kept[at - 1]];
    return kept;
  });
  const write = (side: string, lines: string[][]) =>
    scratch.write(`${name}.${side}`, lines.map((words) => `${words.join(' ')}\n`).join(''));
  return { source, sourceFile: write('source', source), targetFile: write('target', target) };
}

// Long pairs give several shards, and enough tokens for workers to start.
const corpus = generate('train', 430, 50);
const dev = generate('dev', 50, 4);
const test = generate('test', 220, 8);

/** Counts the workers that replied, so that a run which never left the main thread can't pass. */
const probe = scratch.write(
  'probe.cjs',
  `const busy = new Set();
  process.on('worker', (worker) => worker.on('message', () => busy.add(worker)));
  process.on('exit', () => require('node:fs').writeSync(2, 'busy workers: ' + busy.size));`,
);

function run(engine: string, threads: number, args: string[]) {
  const flags = ['--model', scratch.path(`${engine}-${threads}`), '--threads', `${threads}`, '--quiet'];
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--require', probe, BIN, ...args, ...flags], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  expect(status, stderr).toBe(0);
  return { stdout, busyWorkers: Number(stderr.match(/busy workers: (\d+)/)?.[1]) };
}

describe.each(WORD_ENGINE_NAMES)('%s', (engine) => {
  let trainings: ReturnType<typeof run>[];
  beforeAll(() => {
    const { sourceFile, targetFile } = corpus;
    const files = ['--source', sourceFile, '--target', targetFile];
    if (takes(engine, 'tuning')) files.push('--dev-source', dev.sourceFile, '--dev-target', dev.targetFile);
    trainings = [1, 2].map((threads) => run(engine, threads, ['train', '--engine', engine, ...files]));
  });

  it('trains the same bytes on one thread and on two', () => {
    expect(trainings[0].busyWorkers).toBe(0);
    expect(trainings[1].busyWorkers).toBeGreaterThanOrEqual(2);
    expect(fingerprint(scratch.path(`${engine}-2`))).toEqual(fingerprint(scratch.path(`${engine}-1`)));
  });

  it('decodes the same bytes on one thread and on two', () => {
    const [one, two] = [1, 2].map((threads) =>
      run(engine, threads, ['decode', test.sourceFile, '--json', '--n-best', '2']),
    );
    expect([one.busyWorkers, two.busyWorkers]).toEqual([0, 2]);
    expect(linesOf(one.stdout)).toHaveLength(test.source.length);
    expect(two.stdout).toBe(one.stdout);
  });
});
