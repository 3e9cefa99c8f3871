import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { train } from '../../dist/index.js';
import { memoryLimit } from '../../src/platform/files/machine.js';
import { fingerprint, fixtureLines } from './models.js';
import { scratchFolder } from './run.js';

const scratch = scratchFolder();
const [source, target] = ['fr', 'en'].map((side) =>
  scratch.write(side, `${fixtureLines(`train.${side}`).join('\n')}\n`.repeat(3)),
);
const corpus = { source, target, engine: 'phrase', tune: false };
const reporterWith = (info) => ({ info, warn: () => {}, progress: () => {} });

it('goes on from its last finished stage, in bounded memory, to the same model', async () => {
  const [whole, resumed] = [scratch.path('whole'), scratch.path('resumed')];
  await train({ ...corpus, model: whole });
  const stop = reporterWith((message) => {
    if (message.startsWith('Kept')) throw new Error('interrupted');
  });
  await expect(train({ ...corpus, model: resumed, reporter: stop })).rejects.toThrow('interrupted');
  const heard = [];
  await train({
    ...corpus,
    model: resumed,
    memory: 350 << 20,
    reporter: reporterWith((message) => heard.push(message)),
  });
  expect(heard.filter((message) => /^(Taking|HMM)/.test(message))).toEqual(
    ['aligner', 'links', 'phrases'].map((name) => `Taking the ${name} from the interrupted run`),
  );
  expect(fingerprint(resumed)).toEqual(fingerprint(whole));
  expect(existsSync(scratch.path('.resumed.unfinished'))).toBe(false);
});

it('says at the start that it cannot fit', async () => {
  await expect(train({ ...corpus, model: scratch.path('none'), memory: 100 << 20 })).rejects.toThrow(
    /needs about 3\d\d MB of memory, and has 100/,
  );
});

it("takes a container's limit for the machine's", () => {
  const files = {
    '/proc/self/cgroup': '0::/a/b\n',
    '/sys/fs/cgroup/a/b/memory.max': 'max\n',
    '/sys/fs/cgroup/a/memory.max': '5000\n',
  };
  expect(memoryLimit((path) => files[path] ?? '')).toBe(5000);
});
