import { mkdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { type CorpusOptions, readPairBatches } from '../../src/corpus/pairs.js';
import { scratchFolder } from '../cli/run.js';
import { collect, recorder, streamOf } from '../corpus/reading.js';

const scratch = scratchFolder();

async function read(options: CorpusOptions) {
  const { reporter, infos, warnings } = recorder();
  const pairs = await collect(readPairBatches({ ...options, reporter }));
  return { texts: pairs.map(({ source, target }) => `${source}=${target}`), infos, warnings };
}

const po = (language: string, text: string) =>
  `msgid ""\nmsgstr "Language: ${language}\\n"\n\nmsgid "one"\nmsgstr "${text}"\n`;

describe('||| pairs', () => {
  it('gives a pair for every line', async () => {
    const text = 'Oui, merci ||| Yes, thanks\nun|||one\n\n ||| two\ntrois |||\na|||b ||| c\nalone\n';
    const { texts, warnings } = await read({ files: [streamOf(text, 5)] });
    expect(texts).toEqual(['Oui, merci=Yes, thanks', 'un=one', '=', '=two', 'trois=', 'a|||b=c', '=']);
    expect(warnings).toEqual([expect.stringContaining('line 7 does not have exactly one |||')]);
  });

  it.each([
    ['Oui, merci ||| Yes, thanks', ['Oui, merci=Yes, thanks']],
    ['a ||| b\tc', ['a ||| b=c']],
    ['"a ||| b",c', ['a ||| b=c']],
    ['fr,en\na ||| b,c\nd,e ||| f', ['a ||| b=c', 'd=e ||| f']],
  ])('is told from a table in %j', async (text, expected) => {
    expect((await read({ files: [streamOf(text)] })).texts).toEqual(expected);
  });
});

describe('choosing a format', () => {
  it.each([
    po('fr', 'un'),
    '<?xml version="1.0"?>\n<!DOCTYPE tmx SYSTEM "tmx14.dtd">\n<tmx><body><tu><tuv lang="en"><seg>one</seg></tuv><tuv lang="fr"><seg>un</seg></tuv></tu></body></tmx>',
    '<xliff version="1.2"><file source-language="en" target-language="fr"><body><trans-unit id="1"><source>one</source><target>un</target></trans-unit></body></file></xliff>',
    'un ||| one',
    'en;fr\none;un',
  ])('goes by content, case %#', async (text) => {
    expect((await read({ files: [streamOf(gzipSync(text), 9)] })).texts).toEqual(['un=one']);
  });

  it('refuses other XML', async () => {
    await expect(read({ files: [streamOf('<?xml version="1.0"?><a>b,c</a>')] })).rejects.toThrow('not supported');
  });

  it('reports the encoding', async () => {
    const { infos } = await read({ files: [streamOf(Buffer.from('été ||| summer\n', 'latin1'))] });
    expect(infos).toContain('in: 1 pair in windows-1252');
  });
});

describe('a folder', () => {
  it('is read in order, past files with nothing to give', async () => {
    mkdirSync(scratch.path('po/b'), { recursive: true });
    const files = { 'c.csv': 'fr,en\nc,d', 'b/x.po': po('fr', 'b'), 'a.po': po('fr', 'a'), 'de.po': po('de', 'eins') };
    for (const [name, text] of Object.entries({ ...files, 'e.po': '', 'f.pot': po('', ''), LINGUAS: 'fr' })) {
      scratch.write(`po/${name}`, text);
    }
    const { texts, warnings } = await read({ files: [scratch.path('po')] });
    expect(texts).toEqual(['a=one', 'b=one', 'c=d']);
    expect(warnings).toEqual(['de.po', 'e.po', 'f.pot'].map((name) => expect.stringContaining(name)));
    await expect(read({ files: [scratch.path('po/b')], from: 'es' })).rejects.toThrow('no file in this folder');
  });

  it('is refused without a bilingual file', async () => {
    mkdirSync(scratch.path('none'));
    await expect(read({ files: [scratch.path('none')] })).rejects.toThrow('is a folder with no PO');
  });
});

describe('the two sides', () => {
  const french = 'Le chat est dans la maison.\nJe ne sais pas.\nNous avons un chien et des poules.\n';
  const english = 'The cat is in the house.\nI do not know.\nWe have a dog and hens.\n';
  const russian = 'Кошка в доме, а он на улице.\nЯ не знаю, что это.\nУ нас собака и куры.\n';
  it.each<[string, string, CorpusOptions, string?]>([
    [french, english, {}],
    [english, french, {}, 'look swapped'],
    [english, russian, { from: 'ru' }, 'look swapped'],
    [english, french, { from: 'ca' }],
    [french, french, {}, 'the same text'],
    [french, french, { from: 'fr-CA', to: 'fr-FR' }],
  ])('are checked, case %#', async (source, target, languages, fault) => {
    const { warnings } = await read({ source: streamOf(source), target: streamOf(target), ...languages });
    expect(warnings).toEqual(fault ? [expect.stringContaining(fault)] : []);
  });
});
