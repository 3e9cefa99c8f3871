import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { loadTranslator, train } from '../../src/index.js';
import { FIXTURE_CORPUS, fingerprint } from './models.js';
import { BIN, scratchFolder } from './run.js';

const scratch = scratchFolder();
const model = scratch.path('model');
const oldPairs = scratch.write('old.csv', 'fr,en\nchien,dog\n');
const newPairs = scratch.write('new.csv', 'fr,en\nchien,hound\n');
const translate = async () => (await loadTranslator(model)).translate('chien').text;
const leftovers = () => readdirSync(scratch.root).filter((name) => name.startsWith('.'));

function trainUntil(call: string, count: number) {
  const preload = new URL(`./kill-during.js?call=${call}&count=${count}`, import.meta.url).href;
  return spawnSync(process.execPath, ['--import', preload, BIN, 'train', newPairs, '--model', model]).signal;
}

/** A limit on the size of files fails a write part of the way through, as a full disk does. */
const withFullDisk = (args: string[]) =>
  spawnSync('sh', ['-c', 'ulimit -f 2 && exec "$@"', 'sh', process.execPath, BIN, ...args, '--quiet'], {
    encoding: 'utf8',
  });

async function expectRerunToWork() {
  await train({ files: [newPairs], model });
  expect(await translate()).toBe('hound');
  expect(leftovers()).toEqual([]);
}

let saved: Record<string, string>;
beforeEach(async () => {
  await train({ files: [oldPairs], model });
  saved = fingerprint(model);
});

it.each([
  ['with some files written', 'fsyncSync', 3],
  ['with all files written', 'renameSync', 2],
])('a kill in mid-save, %s, leaves the old model whole', async (_, call, count) => {
  expect(trainUntil(call, count)).toBe('SIGKILL');
  expect(readdirSync(scratch.path(leftovers()[0])).length).toBeGreaterThanOrEqual(3);
  expect(fingerprint(model)).toEqual(saved);
  expect(await translate()).toBe('dog');
  await expectRerunToWork();
});

it('a kill while the new files move into place leaves the new model in use', async () => {
  expect(trainUntil('renameSync', 5)).toBe('SIGKILL');
  expect(await translate()).toBe('hound');
  await expectRerunToWork();
});

it('Ctrl-C leaves the old model whole', async () => {
  const child = spawn(process.execPath, [BIN, 'train', ...FIXTURE_CORPUS, '--model', model]);
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(fingerprint(model)).toEqual(saved);
  await expectRerunToWork();
});

it('a full disk leaves the old model whole', async () => {
  const { status, stderr } = withFullDisk(['train', ...FIXTURE_CORPUS, '--no-tune', '--model', model]);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: `error: ${model}: the file is larger than the system allows\n`,
  });
  expect(fingerprint(model)).toEqual(saved);
  expect(leftovers()).toEqual([]);
  await expectRerunToWork();
});

it('a full disk leaves an old corpus whole', () => {
  const output = scratch.write('corpus.tmx', 'old');
  expect(withFullDisk(['corpus', ...FIXTURE_CORPUS, '--output', output]).status).toBe(1);
  expect(readFileSync(output, 'utf8')).toBe('old');
  expect(leftovers()).toEqual([]);
});

it('a model path that cannot be written is refused before the corpus is read', async () => {
  const training = train({ files: [scratch.path('absent.csv')], model: `${oldPairs}/model` });
  await expect(training).rejects.toThrow(/old\.csv.model: /);
});

it('a model path that is an input is refused', async () => {
  await expect(train({ files: [oldPairs], model: oldPairs })).rejects.toThrow(/old\.csv: is a file/);
  expect(readFileSync(oldPairs, 'utf8')).toBe('fr,en\nchien,dog\n');
});
