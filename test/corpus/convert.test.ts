import { linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type ConvertOptions, printCorpus, saveCorpus } from '../../src/corpus/convert.js';
import { type FormatName, OUTPUT_FORMATS } from '../../src/corpus/output-formats.js';
import { type CorpusOptions, readPairBatches } from '../../src/corpus/pairs.js';
import { PairWriter } from '../../src/corpus/writer.js';
import { writeOutputFiles } from '../../src/platform/files/output-file.js';
import { scratchFolder } from '../cli/run.js';
import { collect, recorder, streamOf } from './reading.js';

const scratch = scratchFolder();
const read = async (options: CorpusOptions) =>
  (await collect(readPairBatches(options))).map(({ source, target }) => [source, target]);
const aligned = (pairs: string[][]) => {
  const [source, target] = [0, 1].map((side) => streamOf(pairs.map((pair) => `${pair[side]}\n`).join(''), 64));
  return { source, target };
};
async function printed(options: ConvertOptions) {
  const pieces: string[] = [];
  await printCorpus(options, { write: (piece) => void pieces.push(piece) });
  return pieces.join('');
}

describe('writing then reading keeps the pairs', () => {
  const PIECES = [
    ...'aÉœ你😀"\',;<>&|\\#-+@',
    '""',
    '|||',
    '=SUM(A1)',
    '&amp;',
    '<b>',
    '</seg>',
    ']]>',
    'sep=;',
    '%s',
    'a b',
  ];
  const SPACES = [' ', '\u00a0', '\u2028', '\u0085'];

  async function roundTrip(format: FormatName, pairs: string[][]) {
    const texts: string[][] = format === 'text' ? [[], []] : [[]];
    const sinks = texts.map((pieces) => ({ write: (piece: string) => void pieces.push(piece) }));
    const writer = new PairWriter(OUTPUT_FORMATS[format], sinks, { source: 'fr', target: 'en' });
    for (const [source, target] of pairs) await writer.write([{ source, target, file: 'in', line: 1 }]);
    await writer.finish();
    const files = texts.map((pieces) => streamOf(pieces.join(''), 61, `out.${format}`));
    return read(format === 'text' ? { source: files[0], target: files[1] } : { files });
  }

  it.each<[FormatName, string[]]>([
    ['text', [...SPACES, '\t']],
    ['csv', [...SPACES, '\t', '\n']],
    ['tsv', SPACES],
    ['tmx', [...SPACES, '\t']],
  ])('in %s', async (format, spaces) => {
    const text = fc
      .string({ unit: fc.constantFrom(...PIECES, ...spaces), minLength: 1, maxLength: 8 })
      // White space around a cell or a segment is taken for the file's layout.
      .map((value) => (format === 'text' ? value : value.trim()))
      .filter((value) => value.trim() !== '');
    const property = fc.asyncProperty(fc.array(fc.tuple(text, text), { minLength: 1, maxLength: 6 }), async (pairs) => {
      expect(await roundTrip(format, pairs)).toEqual(pairs);
    });
    await fc.assert(property, { seed: 1990, numRuns: 100 });
  });

  it('in tmx, under standard language tags', async () => {
    await saveCorpus({ ...aligned([['Chá', 'Čaj']]), from: 'pt_BR', to: 'sr@latin' }, scratch.path('tags.tmx'));
    const tags = readFileSync(scratch.path('tags.tmx'), 'utf8').match(/(?<=(srclang|xml:lang)=")[^"]+/g);
    expect(tags).toEqual(['pt-BR', 'pt-BR', 'sr-Latn']);
  });

  it('in tmx, with a line break', async () => {
    expect(await roundTrip('tmx', [['a\r\nb', 'c\td']])).toEqual([['a\r\nb', 'c\td']]);
  });

  it.each(['out.csv', 'out.tsv.gz', 'out.TMX', 'out.tmx.gz'])('through the file %s', async (name) => {
    const pairs = [
      ['=SUM(A1)', "'=SUM(A1)"],
      ['"Oui", dit-il', '<script>&'],
    ];
    const languages = { from: 'de-CH', to: 'es' };
    await saveCorpus({ ...aligned(pairs), ...languages }, scratch.path(name));
    expect(await read({ files: [scratch.path(name)], ...languages })).toEqual(pairs);
  });
});

describe('printing', () => {
  it('keeps a pair on one line, and reports what it changed or skipped', async () => {
    const { reporter, warnings } = recorder();
    const files = [streamOf('fr,en\n"a\nb","c\td"\nseul,\n"""e""",f\n')];
    expect(await printed({ files, reporter })).toBe('a b\tc d\n"e"\tf\n');
    expect(warnings).toEqual([
      'skipped 1 pair with a blank side: in line 4',
      '1 pair has a tab or a line break, which is written as a space; the first is in line 2',
    ]);
  });

  it('warns of a formula in CSV', async () => {
    const { reporter, warnings } = recorder();
    expect(await printed({ ...aligned([['=1', 'a, b']]), format: 'csv', reporter })).toBe('fr,en\n=1,"a, b"\n');
    expect(warnings).toEqual([expect.stringContaining('formula')]);
  });

  it('drops only true duplicates', async () => {
    const pairs = ['é a|b', 'e\u0301\u00a0 a |b', 'é|a b', 'É a|b', 'é a|c', 'é a|b'].map((pair) => pair.split('|'));
    expect(await printed({ ...aligned(pairs), dedupe: true })).toBe('é a\tb\né\ta b\nÉ a\tb\né a\tc\n');
  });

  it('refuses a corpus of blanks', async () => {
    await expect(printed(aligned([['a', '']]))).rejects.toThrow(/every pair was skipped/);
  });
});

describe('splitting', () => {
  // Every three pairs form a chain: two share a source, and two a target, in another case or spacing.
  const chains = Array.from({ length: 60 }, (_, n) => [
    [`l'un ${n}`, `one ${n}`],
    [`L’un  ${n}`, `first ${n}`],
    [`premier ${n}`, `FIRST ${n}`],
  ]).flat();
  const singles = Array.from({ length: 60 }, (_, n) => [`seul ${n + 100}`, `alone ${n + 100}`]);
  const pairs = [...chains, ...singles, ...Array.from({ length: 11 }, () => ['merci', 'thanks'])];

  async function split(seed: number) {
    const { outputs } = await saveCorpus({ ...aligned(pairs), devSize: 20, testSize: 31, seed }, scratch.path('s.tsv'));
    return Promise.all(outputs.map(({ files }) => read({ files })));
  }

  it.each([1, 2, 3])('loses no pair and shares no sentence, with seed %d', async (seed) => {
    const parts = await split(seed);
    expect(parts.map((part) => part.length)).toEqual([200, 20, 31]);
    expect(parts.flat().sort()).toEqual(pairs.toSorted());
    const groups = parts.flatMap((part) => [...new Set(part.map(([source]) => source.match(/\d+/)?.[0]))]);
    expect(groups).toHaveLength(121);
    expect(parts[0]).toContainEqual(['merci', 'thanks']);
  });

  it('follows its seed', async () => {
    expect(await split(7)).toEqual(await split(7));
    expect(await split(7)).not.toEqual(await split(8));
  });

  it('refuses to leave nothing to train on', async () => {
    const saving = saveCorpus({ ...aligned(singles), devSize: 60 }, scratch.path('none.csv'));
    await expect(saving).rejects.toThrow(/60 pairs have too few distinct sentences for --dev-size 60/);
    expect(readdirSync(scratch.root).filter((name) => /^\.|none/.test(name))).toEqual([]);
  });
});

describe('output files', () => {
  const input = scratch.write('input', 'old');
  symlinkSync(input, scratch.path('soft'));
  linkSync(input, scratch.path('hard'));

  it.each([
    [['input'], /would replace the input/],
    [['soft'], /would replace the input/],
    [['hard'], /would replace the input/],
    [['twice', 'twice'], /would replace the output/],
    [['absent/out'], /there is no folder/],
    [['input/out'], /not a folder/],
    [['.'], /is a folder/],
  ])('%j is refused before the work', async (names, message) => {
    const work = () => Promise.reject(new Error('started'));
    await expect(writeOutputFiles(names.map(scratch.path), [input], work)).rejects.toThrow(message);
  });

  it('stay as they were when the work fails', async () => {
    const writing = writeOutputFiles([input], [], async ([file]) => {
      file.write('new');
      throw new Error('failed');
    });
    await expect(writing).rejects.toThrow('failed');
    expect(readFileSync(input, 'utf8')).toBe('old');
  });

  it("are written through a link, and a killed run's leftovers are cleared", async () => {
    scratch.write('.input.writing-1', 'half');
    await writeOutputFiles([scratch.path('soft')], [], async ([file]) => file.write('new'));
    expect(readFileSync(input, 'utf8')).toBe('new');
    expect(lstatSync(scratch.path('soft')).isSymbolicLink()).toBe(true);
    expect(readdirSync(scratch.root).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});
