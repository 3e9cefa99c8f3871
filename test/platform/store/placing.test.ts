import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { cached } from '../../../src/platform/store/cache.js';
import { updateManifest } from '../../../src/platform/store/manifest-update.js';
import { ModelReader } from '../../../src/platform/store/model-reader.js';
import { saveModel } from '../../../src/platform/store/model-writer.js';
import { integer } from '../../../src/platform/store/table.js';
import { scratchFolder } from '../../cli/run.js';

// Test files share their modules, and those loaded before this one have the real `fs`.
vi.hoisted(() => vi.resetModules());
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, renameSync: vi.fn(real.renameSync), fsyncSync: vi.fn(real.fsyncSync) };
});
const real = await vi.importActual<typeof fs>('node:fs');
const failure = (code) => Object.assign(new Error(code), { code });

const scratch = scratchFolder();
const layout = { value: integer() };
let folder: string;
beforeEach(() => {
  folder = join(fs.mkdtempSync(scratch.path('case-')), 'model');
});
afterEach(() => vi.mocked(fs.renameSync).mockImplementation(real.renameSync));

const save = (tables) =>
  saveModel(folder, async (writer) => {
    for (const [name, value] of Object.entries<ArrayLike<number>>(tables)) writer.table(name, layout, { value });
    return { kind: 'test', languages: { target: 'en' }, settings: {}, statistics: {}, weights: {} };
  });
function load() {
  const reader = ModelReader.open(folder);
  const names = reader.manifest.files.map(({ name }) => name.replace('.json', ''));
  return Object.fromEntries(names.map((name) => [name, [...reader.table(name, layout).value]]));
}

/** No rename crosses the edge of a mount point, or moves it. */
function mount() {
  fs.mkdirSync(folder);
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    if (![from, to].every((path) => String(path).startsWith(`${folder}/`))) throw failure('EXDEV');
    real.renameSync(from, to);
  });
}

it('saves, replaces, tunes and caches in a mount point', async () => {
  mount();
  await save({ a: [1] });
  await save({ b: new Int32Array(100_000) });
  const reader = ModelReader.open(folder);
  await updateManifest(reader, async () => ({ ...reader.manifest, weights: { w: 2 } }));
  expect(ModelReader.open(folder).manifest.weights).toEqual({ w: 2 });
  expect([cached(reader, () => 'built'), cached(reader, () => 'built again')]).toEqual(['built', 'built']);
  expect(fs.readdirSync(folder).sort()).toEqual(['b.json', 'cache.bin', 'model.json']);
  expect(fs.readdirSync(dirname(folder))).toEqual(['model']);
});

it('keeps the folder itself, with its mode', async () => {
  fs.mkdirSync(folder, { mode: 0o700 });
  const { ino, mode } = fs.statSync(folder);
  await save({ a: [1] });
  expect(fs.statSync(folder)).toMatchObject({ ino, mode });
});

it.each([1, 2, 3, 4, 5])('leaves a whole model if it stops at rename %i, and the next run tidies up', async (last) => {
  const [before, after] = [
    { a: [1], b: [1] },
    { b: [2], c: [2] },
  ];
  await save(before);
  let renames = 0;
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    if (++renames >= last) throw failure('EIO');
    real.renameSync(from, to);
  });
  await expect(save(after)).rejects.toThrow('EIO');
  expect(load()).toEqual(last <= 2 ? before : after);
  vi.mocked(fs.renameSync).mockImplementation(real.renameSync);
  await save({ d: [3] });
  expect(fs.readdirSync(folder).sort()).toEqual(['d.json', 'model.json']);
});

it('tries a rename again while another program has the file, and then syncs the folder', async () => {
  vi.mocked(fs.renameSync).mockImplementationOnce(() => {
    throw failure('EPERM');
  });
  await save({ a: [1] });
  expect(load()).toEqual({ a: [1] });
  const [renamed, synced] = [fs.renameSync, fs.fsyncSync].map((call) =>
    vi.mocked(call).mock.invocationCallOrder.at(-1),
  );
  expect(synced).toBeGreaterThan(renamed);
});
