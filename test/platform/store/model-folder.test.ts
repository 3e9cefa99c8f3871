import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { UsageError } from '../../../src/platform/errors.js';
import { FORMAT_VERSION, type Manifest } from '../../../src/platform/store/manifest.js';
import { ModelReader } from '../../../src/platform/store/model-reader.js';
import { ModelWriter, saveModel } from '../../../src/platform/store/model-writer.js';
import { previousModel } from '../../../src/platform/store/placing.js';
import { integer } from '../../../src/platform/store/table.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();
const description = { kind: 'test', languages: { target: 'en' }, settings: {}, statistics: {}, weights: {} };
const layout = { value: integer() };
let folder: string;
beforeEach(() => {
  folder = join(fs.mkdtempSync(scratch.path('case-')), 'model');
});

const save = (value: ArrayLike<number>, to = folder) =>
  saveModel(to, async (writer) => {
    writer.table('numbers', layout, { value });
    return description;
  });
const load = () => [...ModelReader.open(folder).table('numbers', layout).value];
const neighbours = () => fs.readdirSync(dirname(folder));
const file = (name: string) => join(folder, name);

function editManifest(edit: (manifest: Manifest) => unknown) {
  const manifest = JSON.parse(fs.readFileSync(file('model.json'), 'utf8'));
  edit(manifest);
  fs.writeFileSync(file('model.json'), JSON.stringify(manifest));
}

describe('saving and loading', () => {
  it('keeps documents, vocabularies and empty tables', async () => {
    const words = ['__proto__', 'null', '"', 'é'];
    await saveModel(folder, async (writer) => {
      writer.vocabulary('target', new Vocabulary(words));
      writer.document('note', { size: 2 });
      writer.table('numbers', layout, { value: [] });
      return description;
    });
    const reader = ModelReader.open(folder);
    expect(reader.vocabulary('target').words).toEqual(words);
    expect(reader.document('note', z.object({ size: z.number() }))).toEqual({ size: 2 });
    expect(load()).toEqual([]);
    expect(() => reader.document('note', z.object({ size: z.string() }))).toThrow(/note\.json: "size"/);
    expect(() => reader.vocabulary('source')).toThrow('has no source-vocabulary.json');
  });

  it('splits a large table into parts, and drops them with the model', async () => {
    const value = new Int32Array(4_000_003).map((_, row) => row % 7);
    const { files } = await save(value);
    expect(files.length).toBeGreaterThan(1);
    const second = files.find(({ name }) => name === 'numbers.2.json');
    expect(JSON.parse(fs.readFileSync(file('numbers.2.json'), 'utf8')).rows.length).toBe(second?.rows);
    const loaded = ModelReader.open(folder).table('numbers', layout).value;
    expect(Buffer.from(loaded.buffer).equals(Buffer.from(value.buffer))).toBe(true);
    await save([1]);
    expect(fs.readdirSync(folder).sort()).toEqual(['model.json', 'numbers.json']);
    expect(neighbours()).toEqual(['model']);
  });

  it('saves through a link, which stays a link', async () => {
    await save([1]);
    fs.symlinkSync(folder, `${folder}-link`);
    await save([2], `${folder}-link`);
    expect(fs.lstatSync(`${folder}-link`).isSymbolicLink()).toBe(true);
    expect(load()).toEqual([2]);
  });

  it('refuses an empty name', () => {
    expect(() => new ModelWriter('')).toThrow(UsageError);
    expect(() => ModelReader.open('')).toThrow(UsageError);
  });
});

describe('a damaged model', () => {
  it.each<[string, () => unknown, RegExp]>([
    ['a missing file', () => fs.rmSync(file('numbers.json')), /numbers\.json: missing/],
    ['a cut file', () => fs.truncateSync(file('numbers.json'), 20), /numbers\.json: cut short/],
    [
      'an altered file',
      () => fs.writeFileSync(file('numbers.json'), fs.readFileSync(file('numbers.json'), 'utf8').replace('1', '3')),
      /numbers\.json: .*altered/,
    ],
    ['no manifest', () => fs.rmSync(file('model.json')), /has no model\.json/],
    ['a cut manifest', () => fs.truncateSync(file('model.json'), 20), /model\.json: not valid JSON/],
    [
      'a newer format',
      () => fs.writeFileSync(file('model.json'), `{"formatVersion":${FORMAT_VERSION + 1}}`),
      /model\.json: .*newer.*upgrade/,
    ],
    [
      'a weight that is no number',
      () => editManifest(({ weights }) => Object.assign(weights, { a: 'x' })),
      /model\.json: "weights\.a"/,
    ],
    [
      'a file outside the folder',
      () => editManifest(({ files }) => Object.assign(files[0], { name: '../numbers.json' })),
      /model\.json: "files\.0\.name"/,
    ],
    [
      'too few rows listed',
      () => editManifest(({ files }) => Object.assign(files[0], { rows: 1 })),
      /numbers\.json: more rows/,
    ],
    [
      'far too many rows listed',
      () => editManifest(({ files }) => Object.assign(files[0], { rows: 1e12 })),
      /numbers\.json: too short/,
    ],
    ['no folder', () => fs.rmSync(folder, { recursive: true }), /no such model folder/],
  ])('is refused for %s', async (_, damage, message) => {
    await save([1, 2]);
    damage();
    expect(load).toThrow(message);
  });

  it('can be trained again in place', async () => {
    await save([1]);
    fs.rmSync(file('numbers.json'));
    await save([2]);
    expect(load()).toEqual([2]);
  });
});

describe('what is not a model', () => {
  it.each(['notes.txt', 'model.json'])('is never replaced: a folder with its own %s', async (name) => {
    fs.mkdirSync(folder);
    fs.writeFileSync(file(name), '{}');
    const build = vi.fn(async () => description);
    await expect(saveModel(folder, build)).rejects.toThrow(`holds ${name}`);
    expect(build).not.toHaveBeenCalled();
    expect(fs.readFileSync(file(name), 'utf8')).toBe('{}');
  });

  it('is never replaced: a file', async () => {
    fs.writeFileSync(folder, 'mine');
    await expect(save([1])).rejects.toThrow('is a file');
    expect(fs.readFileSync(folder, 'utf8')).toBe('mine');
  });

  it('is never replaced: a file put beside the old model during training', async () => {
    await save([1]);
    const saving = saveModel(folder, async () => {
      fs.writeFileSync(file('notes.txt'), 'mine');
      return description;
    });
    await expect(saving).rejects.toThrow('holds notes.txt');
    expect(fs.readFileSync(file('notes.txt'), 'utf8')).toBe('mine');
    expect(load()).toEqual([1]);
  });

  it.each(['.DS_Store', '._model.json', 'desktop.ini', 'lost+found'])('does not include %s', async (name) => {
    fs.mkdirSync(folder);
    fs.writeFileSync(file(name), '');
    await save([1]);
    expect(load()).toEqual([1]);
  });
});

describe('an interrupted save', () => {
  beforeEach(async () => {
    await save([1]);
  });

  it('leaves the old model and nothing else when it fails', async () => {
    await expect(save([Number.NaN])).rejects.toThrow('does not fit');
    expect(load()).toEqual([1]);
    expect(neighbours()).toEqual(['model']);
  });

  it('is cleared up by the next one when it was killed', async () => {
    new ModelWriter(folder).table('numbers', layout, { value: [2] });
    expect(load()).toEqual([1]);
    expect(neighbours()).toHaveLength(2);
    await save([3]);
    expect(neighbours()).toEqual(['model']);
  });

  it('reads the model that was moved aside, and puts it back on the next try', async () => {
    fs.renameSync(folder, previousModel(folder));
    expect(load()).toEqual([1]);
    await expect(save([Number.NaN])).rejects.toThrow('does not fit');
    expect(neighbours()).toEqual(['model']);
    expect(load()).toEqual([1]);
  });

  it('prefers the new model once that is in place', async () => {
    await save([0], previousModel(folder));
    expect(load()).toEqual([1]);
    await save([2]);
    expect(neighbours()).toEqual(['model']);
  });
});
