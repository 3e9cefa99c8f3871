import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { type CorpusOptions, readPairBatches } from '../../src/corpus/pairs.js';
import { UsageError } from '../../src/platform/errors.js';
import { scratchFolder } from '../cli/run.js';
import { collect, recorder, streamOf } from './reading.js';

const scratch = scratchFolder();

async function read(options: CorpusOptions) {
  const { reporter, infos, warnings } = recorder();
  const pairs = await collect(readPairBatches({ ...options, reporter }));
  return { pairs, texts: pairs.map(({ source, target }) => `${source}=${target}`), infos, warnings };
}

const readTable = (text: string, options: CorpusOptions = {}) => read({ files: [streamOf(text)], ...options });

describe('line-aligned text', () => {
  it('pairs lines, blank ones too, however each side is chunked', async () => {
    const { pairs } = await read({ source: streamOf('un\n\ntrois\n', 1, 'fr'), target: streamOf('one\ntwo\nthree') });
    expect(pairs).toEqual([
      { source: 'un', target: 'one', file: 'fr', line: 1 },
      { source: '', target: 'two', file: 'fr', line: 2 },
      { source: 'trois', target: 'three', file: 'fr', line: 3 },
    ]);
  });

  it('refuses unequal lengths with both names and counts', async () => {
    const options = { source: streamOf('a\n', 1, 'fr'), target: streamOf('b\n'.repeat(50), 2, 'en') };
    await expect(read(options)).rejects.toThrow('fr has 1 line but en has 50 lines');
  });

  it('warns of the same file twice', async () => {
    const path = scratch.write('twice', 'a\n');
    expect((await read({ source: path, target: path })).warnings).toEqual([`${path}: the same file is given twice`]);
  });

  it('refuses an empty file, compressed or not', async () => {
    for (const content of ['', gzipSync('')]) {
      const target = scratch.write('empty', content);
      await expect(read({ source: streamOf('a\n'), target })).rejects.toThrow(`${target}: the file is empty`);
    }
  });
});

describe('options', () => {
  const stream = streamOf('a\n');
  it.each<CorpusOptions>([
    {},
    { source: 'a' },
    { target: 'a' },
    { source: stream, target: stream },
    { source: 'a', target: 'b', columns: '1,2' },
    ...['1', '0,1', '1,1', '1,2,3'].map((columns) => ({ files: ['a'], columns })),
  ])('refuses %j as bad usage', async (options) => {
    await expect(read(options)).rejects.toThrow(UsageError);
  });

  it('refuses a missing file before reading another', async () => {
    const files = [scratch.write('good.csv', 'un,one\n'), scratch.path('none.csv')];
    await expect(readPairBatches({ files }).next()).rejects.toThrow('none.csv: no such file');
  });

  it('reads several files, each by its own layout', async () => {
    const files = [scratch.write('a.csv', 'en,fr\none,un\n'), scratch.write('b.tsv.gz', gzipSync('deux\ttwo\n'))];
    expect((await read({ files })).pairs).toEqual([
      { source: 'un', target: 'one', file: files[0], line: 2 },
      { source: 'deux', target: 'two', file: files[1], line: 1 },
    ]);
  });

  it('does not read markup as a table', async () => {
    await expect(read({ files: [scratch.write('a.html', 'a,b\n')] })).rejects.toThrow('format is not supported');
  });
});

describe('tables', () => {
  it.each([
    'fr,en\nun,one',
    'EN;FR\none;un',
    'French, English\nun,one',
    'Anglais;Francais\none;un',
    'Englisch\tFranzösisch\none\tun',
    'target,source\none,un',
    'en-US,fr_CA\none,un',
    'eng,fra\none,un',
    'id,text_en,de,text_fr\n1,one,eins,un',
    'English (US),French sentence\none,un',
    'Source (en),Target (fr)\none,un',
    'Translation,French\none,un',
    'My phrases\n\nfr,en\n,\nun,one',
    'My phrases;;\nfr;en;note\nun;one;x',
    'fr,en\nun,one\nfr,en',
  ])('chooses by name in %j', async (text) => {
    const { texts, warnings } = await readTable(text);
    expect({ texts, warnings }).toEqual({ texts: ['un=one'], warnings: [] });
  });

  it('follows the languages asked for', async () => {
    expect((await readTable('Deutsch,日本語\neins,一', { from: 'ja', to: 'de' })).texts).toEqual(['一=eins']);
    expect((await readTable('fr-FR,fr-CA,en\na,b,c', { from: 'fr-CA' })).texts).toEqual(['b=c']);
  });

  it('tells what it chose', async () => {
    expect((await readTable('en;fr\none;un')).infos).toEqual([
      'in: CSV separated by ";" with a header on line 1; fr is column 2 ("fr"), en is column 1 ("en")',
      'in: 1 pair in utf-8',
    ]);
  });

  it.each([
    'Bonjour,Hello',
    'Anglais,English',
    'source,source',
    'Traduction,Translation',
    'est,is',
    'mon,my',
    'en,in',
    'ce,it',
  ])('keeps %s as the first pair', async (first) => {
    const { texts, warnings } = await readTable(`${first}\nun,one`);
    expect(texts).toEqual([first.replace(',', '='), 'un=one']);
    expect(warnings).toEqual([expect.stringContaining('with no header; fr is column 1')]);
  });

  it.each([
    ['one,un', '2,1'],
    ['de,es\none,un', '2,1'],
    ['Title\nkey,Theirs,Ours\n1,one,un', 'ours,Theirs'],
  ])('reads %j with --columns %s', async (text, columns) => {
    expect((await readTable(text, { columns })).texts).toEqual(['un=one']);
  });

  it('yields half pairs and warns of an unquoted separator', async () => {
    const { texts, warnings } = await readTable('fr,en\nun,\n,two\ntrois\nOui, merci,Thanks');
    expect(texts.slice(0, 3)).toEqual(['un=', '=two', 'trois=']);
    expect(warnings).toEqual([expect.stringContaining('line 5 has more than 2 cells')]);
  });

  it.each<[string, string, string?]>([
    ['de,es\neins,uno', 'has "de", "es", but not both fr and en'],
    ['fr,en\n', 'has no sentence pairs'],
    ['\n\n', 'the file is empty'],
    ['Bonjour.\nOui, merci.\nAu revoir.', 'does not have regular columns'],
    ['1\tun\tone\n2\tdeux\ttwo', 'column 1 holds only numbers'],
    ['un,one', 'does not match two of its 2 columns', '1,3'],
    ['a,b\nun,one', 'line 1 has "a", "b"', 'a,c'],
  ])('refuses %j', async (text, cause, columns) => {
    await expect(readTable(text, { columns })).rejects.toThrow(cause);
  });
});
