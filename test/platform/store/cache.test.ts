import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { pageable, readWhole, runAt } from '../../../src/platform/collections/paged.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { CACHE_FILE, cached, isStamped, stamp } from '../../../src/platform/store/cache.js';
import { ModelReader } from '../../../src/platform/store/model-reader.js';
import { saveModel } from '../../../src/platform/store/model-writer.js';
import { integer } from '../../../src/platform/store/table.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();
const layout = { value: integer() };

async function save(name: string, rows: number, offset = 0) {
  await saveModel(scratch.path(name), async (writer) => {
    writer.table('numbers', layout, { value: Int32Array.from({ length: rows }, (_, at) => at + offset) });
    return { kind: 'test', languages: { target: 'en' }, settings: {}, statistics: {}, weights: {} };
  });
  return scratch.path(name);
}

function open(folder: string) {
  const reader = ModelReader.open(folder);
  let parsed = false;
  const { words, nested } = cached(reader, () => {
    parsed = true;
    const { value } = reader.table('numbers', layout);
    return {
      words: ['__proto__', 'typedArray'],
      nested: [{ tail: value.subarray(-2) }, { tail: Float64Array.of(0.1) }],
    };
  });
  return { parsed, words, tails: nested.map(({ tail }) => [...tail]) };
}

const expected = { words: ['__proto__', 'typedArray'], tails: [[199_998, 199_999], [0.1]] };

it('gives the same value without parsing the second time', async () => {
  const folder = await save('same', 200_000);
  expect(open(folder)).toEqual({ parsed: true, ...expected });
  expect(open(folder)).toEqual({ parsed: false, ...expected });
});

it('keeps an array that is in two places once', async () => {
  const reader = ModelReader.open(await save('twice', 200_000));
  const load = () => cached(reader, () => Array(2).fill(reader.table('numbers', layout).value));
  load();
  const [first, second] = load();
  expect([first === second, first[199_999]]).toEqual([true, 199_999]);
});

it('writes no cache for a small model', async () => {
  const folder = await save('small', 10);
  open(folder);
  expect(existsSync(join(folder, CACHE_FILE))).toBe(false);
});

it.each([
  ['cut', (bytes: Buffer) => bytes.subarray(0, -3)],
  ['altered', (bytes: Buffer) => bytes.fill(7, bytes.length - 10, bytes.length - 9)],
  ['empty', () => ''],
])('rebuilds a cache that is %s', async (name, damage) => {
  const folder = await save(name, 200_000);
  open(folder);
  writeFileSync(join(folder, CACHE_FILE), damage(readFileSync(join(folder, CACHE_FILE))));
  expect(open(folder)).toEqual({ parsed: true, ...expected });
  expect(open(folder).parsed).toBe(false);
});

it("ignores another model's cache, and lets training replace a model that has one", async () => {
  const folder = await save('stale', 200_000, 5);
  open(folder);
  const stale = readFileSync(join(folder, CACHE_FILE));
  await save('stale', 200_000);
  writeFileSync(join(folder, CACHE_FILE), stale);
  expect(open(folder)).toEqual({ parsed: true, ...expected });
});

it('does not hide damage to the JSON from verification', async () => {
  const folder = await save('damaged', 200_000);
  open(folder);
  const verify = () => ModelReader.open(folder).verifyOn(new WorkerPool(1));
  await verify();
  writeFileSync(join(folder, 'numbers.json'), '{}');
  await expect(verify()).rejects.toThrow(/numbers\.json: cut short or altered/);
  rmSync(join(folder, 'numbers.json'));
  await expect(verify()).rejects.toThrow(/numbers\.json: missing/);
});

it('trusts files that were found whole only until one is written to', async () => {
  const reader = ModelReader.open(await save('stamped', 200_000));
  open(reader.folder);
  expect(isStamped(reader)).toBe(false);
  stamp(reader);
  expect([isStamped(reader), open(reader.folder).parsed]).toEqual([true, false]);
  writeFileSync(join(reader.folder, 'numbers.json'), '{}');
  expect(isStamped(reader)).toBe(false);
});

function openPaged(folder: string) {
  const reader = ModelReader.open(folder);
  const values = cached(reader, () => pageable(reader.table('numbers', layout).value));
  stamp(reader);
  return values;
}

it('reads a stamped cache as it is needed, keeps changes to what was read, and is whole for a worker', async () => {
  const folder = await save('paged', 200_000);
  openPaged(folder);
  const values = openPaged(folder);
  expect(values[150_000]).toBe(0);
  expect(runAt(values, 150_000)).toEqual([150_000, 150_001]);
  values[150_000] = -1;
  readWhole({ deep: [values] });
  expect(values.filter((value, at) => value !== at)).toEqual(Int32Array.of(-1));
});

it('reports a page that went bad unnoticed, and then makes the cache anew', async () => {
  const folder = await save('rotten', 200_000);
  openPaged(folder);
  const bytes = readFileSync(join(folder, CACHE_FILE));
  writeFileSync(join(folder, CACHE_FILE), bytes.fill(7, bytes.length - 10, bytes.length - 9));
  stamp(ModelReader.open(folder));
  expect(() => runAt(openPaged(folder), 199_998)).toThrow(/cache\.bin: damaged on the disk/);
  expect(openPaged(folder)[199_998]).toBe(199_998);
});
