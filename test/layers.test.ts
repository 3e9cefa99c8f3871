import { describe, expect, it } from 'vitest';
import { files, imports, loadedBy } from './import-graph.js';

/** From the top down. Imports point down this list, type imports too. */
const ORDER = [
  'cli',
  'index.ts',
  'server',
  'project',
  'tools',
  'training',
  'translator',
  'evaluation',
  'engines',
  'statistical',
  'checks',
  'memory',
  'corpus',
  'formats',
  'text',
  'platform',
];
const ENGINES = ['ibm', 'phrase', 'transducer', 'example', 'word'];
const MAX_FILES_IN_FOLDER = 25;

const topOf = (path: string) => path.split('/')[0];
const engineOf = (path: string) => /^engines\/(?!words\/)([^/]+)\//.exec(path)?.[1];
const inner = imports.flatMap(({ file, target }) => (target === undefined ? [] : [{ file, target }]));

describe('the layers', () => {
  it('give every source file a place', () => {
    expect(files.filter((file) => !ORDER.includes(topOf(file)))).toEqual([]);
  });

  it('are checked on static, lazy and type imports', () => {
    const targets = inner.filter(({ file }) => file === 'cli/train.ts').map(({ target }) => target);
    expect(targets).toEqual(expect.arrayContaining(['cli/flags.ts', 'training/train.ts', 'training/settings.ts']));
  });

  it('import only downwards', () => {
    expect(inner.filter(({ file, target }) => ORDER.indexOf(topOf(target)) < ORDER.indexOf(topOf(file)))).toEqual([]);
  });

  it('keep the tools apart', () => {
    const toolOf = (path: string) => /^tools\/([^/]+)/.exec(path)?.[1];
    const crossings = inner.filter(({ file, target }) => toolOf(file) && toolOf(target));
    expect(crossings.filter(({ file, target }) => toolOf(file) !== toolOf(target))).toEqual([]);
  });

  it('have no import circle, even of types', () => {
    let left = inner;
    for (let before = 0; left.length !== before; ) {
      before = left.length;
      const [importers, imported] = [new Set(left.map(({ file }) => file)), new Set(left.map(({ target }) => target))];
      left = left.filter(({ file, target }) => importers.has(target) && imported.has(file));
    }
    expect(left).toEqual([]);
  });

  it('touch the disk only in platform/', () => {
    expect(imports.filter(({ file, name }) => /^(node:)?fs\b/.test(name) && topOf(file) !== 'platform')).toEqual([]);
  });

  it(`have at most ${MAX_FILES_IN_FOLDER} files in a folder`, () => {
    const folders = files.map((file) => file.slice(0, file.lastIndexOf('/') + 1));
    const isCrowded = (folder) => folders.filter((other) => other === folder).length > MAX_FILES_IN_FOLDER;
    expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
  });
});

describe('the engines', () => {
  it('share their folder with the interface, the registry, the joining of sentences and the adapter for word ids alone', () => {
    const names = files.filter((file) => topOf(file) === 'engines').map((file) => file.split('/')[1]);
    expect([...new Set(names)].sort()).toEqual(
      [...ENGINES, 'neural', 'words', 'sentences.ts', 'engine.ts', 'names.ts', 'registry.ts'].sort(),
    );
  });

  it('do not import each other', () => {
    const crossings = inner.filter(({ file, target }) => engineOf(file) && engineOf(target));
    expect(crossings.filter(({ file, target }) => engineOf(file) !== engineOf(target))).toEqual([]);
  });

  it.each([
    'cli/main.ts',
    'training/train.ts',
    'training/tune.ts',
    'translator/translator.ts',
    'translator/inspect.ts',
  ])('are not loaded by %s until one is asked for', (entry) => {
    expect(loadedBy(entry).filter(engineOf)).toEqual([]);
  });

  it.each(ENGINES)('decode in a worker without training code: %s', (engine) => {
    const loaded = loadedBy(
      'platform/parallel/worker.ts',
      'translator/translation-task.ts',
      `engines/${engine}/engine.ts`,
    );
    const trains =
      /train|learning|tuning|estimation|\/em\.ts|optimization\/lbfgs|^corpus\/|^formats\/(?!plf)|kneser|jelinek/;
    expect(loaded).toContain('engines/words/adapter.ts');
    expect(loaded.filter((file) => trains.test(file))).toEqual([]);
  });
});
