import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readRowBatches } from '../../../src/formats/table/rows.js';
import { collect, recorder, streamOf } from '../../corpus/reading.js';

const rowsOf = (text: string, size?: number) => collect(readRowBatches(streamOf(text, size)));
const cellsOf = async (text: string) => (await rowsOf(text)).map(({ cells }) => cells);
const split = (text: string) => text.split('\n').map((line) => line.split('\t'));

describe('CSV', () => {
  it('numbers rows by the line on which they begin', async () => {
    expect(await rowsOf('sep=;\r\na;b\r\n\r\n"c\r\n\r\nd";"e;""f"""\r\n;\r\ng;\r\n', 1)).toEqual([
      { cells: ['a', 'b'], line: 2 },
      { cells: ['c\n\nd', 'e;"f"'], line: 4 },
      { cells: ['g', ''], line: 8 },
    ]);
  });

  it('joins a quoted cell across batches', async () => {
    const rows = await rowsOf(`${'a,b\n'.repeat(1500)}"c\nd\ne",f\ng,h`, 4);
    expect(rows.slice(1500)).toEqual([
      { cells: ['c\nd\ne', 'f'], line: 1501 },
      { cells: ['g', 'h'], line: 1504 },
    ]);
  });

  it('is not misled by punctuation in the sentences', async () => {
    expect((await cellsOf('Oui, merci;Yes, thanks\nNon, merci;No, thanks'))[0]).toEqual(['Oui, merci', 'Yes, thanks']);
    expect((await cellsOf('Un ; deux,One; two\nOui,Yes'))[0]).toEqual(['Un ; deux', 'One; two']);
  });

  it('keeps a stray CR and a quote inside a cell', async () => {
    expect(await cellsOf('a\rb,"c"\n5" disk,d\n')).toEqual([
      ['a\rb', 'c'],
      ['5" disk', 'd'],
    ]);
  });

  it.each(['"c,d\ne,f\n', '"c" d,e\n', '"c,d\ne,"f"\n'])('refuses the broken quoting of %j', async (rest) => {
    await expect(rowsOf(`a,b\nx,y\n${rest}`)).rejects.toThrow('in: line 3 has a cell that opens with a quote');
  });

  it('reads back whatever a CSV writer wrote', async () => {
    const cell = fc.string({ unit: fc.constantFrom('a', 'é', ' ', '"', ',', ';', '\n') }).map((text) => `${text}x`);
    const table = fc.array(fc.tuple(cell, cell), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(table, fc.constantFrom(',', ';'), async (rows, delimiter) => {
        const quote = (text: string) => (/[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const text = rows.map((cells) => cells.map(quote).join(delimiter)).join('\n');
        expect(await cellsOf(text)).toEqual(rows);
      }),
      { seed: 1 },
    );
  });

  it('does not take a quoted semicolon for the separator', async () => {
    expect(await cellsOf('a,"b;c"')).toEqual([['a', 'b;c']]);
  });
});

describe('TSV', () => {
  it.each([
    '"Bonjour\t"Hello\nOui\tYes',
    'Un\t"One\nDeux\tTwo"\nTrois\tThree',
    'Un\t"One\nDeux"\tTwo',
    '"Un\tOne\nDeux"\tTwo',
    'Oui\tYes\n"Un\tOne"',
    '"Oui", dit-il.\t"Yes," he said.\n« Non. »\t"No."',
  ])('takes the quotes of %j as text', async (text) => {
    expect(await cellsOf(text)).toEqual(split(text));
  });

  it('does not wait for a quote beyond a thousand lines', async () => {
    const text = `"a\tb\n${'c\td\n'.repeat(3000)}e\tf"`;
    expect(await cellsOf(text)).toEqual(split(text));
  });

  it.each([
    ['a\tb\nc\t"d\ne"', 'd\ne'],
    ['a\tb\nc\t"""d"""', '"d"'],
    ['a\tb\nc\t"d\te"', 'd\te'],
    ['"a"\t"b"\n"c"\t"d"', 'd'],
    ['a\tb\nc\t"d, e"\nf\tg', 'd, e'],
  ])('undoes the quoting of %j', async (text, cell) => {
    expect((await cellsOf(text))[1]).toEqual(['c', cell]);
  });

  it('says so when it keeps quotes that could be syntax', async () => {
    const { reporter, warnings } = recorder();
    const rows = await collect(readRowBatches(streamOf('a\tb\nc\t"d"\ne\tf'), { reporter }));
    expect(rows[1].cells).toEqual(['c', '"d"']);
    expect(warnings).toEqual(['in: line 2 has a cell in quotes, which are kept as part of its text']);
  });
});
