import { readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readPairBatches } from '../../../src/corpus/pairs.js';
import { readAlternates } from '../../../src/evaluation/alternates.js';
import { readSheet } from '../../../src/evaluation/review/sheet.js';
import { inputOf } from '../../../src/platform/files/bytes.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { readTerms } from '../../../src/translator/term-file.js';

const SAVED = readFileSync('fixtures/binary/pairs.xlsx');
const text = (value: string, place: string) => `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
const sheetOf = (xml: string) => strToU8(`<worksheet><sheetData>${xml}</sheetData></worksheet>`);
const rowsOf = (rows: string[][]) =>
  rows
    .map((cells, y) => `<row r="${y + 1}">${cells.map((cell, x) => text(cell, `${'ABCD'[x]}${y + 1}`)).join('')}</row>`)
    .join('');
const zipped = (xml: string, more = {}) =>
  zipSync({ ...unzipSync(SAVED), 'xl/worksheets/sheet1.xml': sheetOf(xml), ...more });
const workbook = (xml: string, more = {}) => inputOf('t.xlsx', zipped(xml, more));
const CAT = rowsOf([
  ['en', 'fr'],
  ['cat', 'chat'],
]);

async function pairsOf(file, warnings: string[] = []) {
  const pairs = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  for await (const batch of readPairBatches({ files: [file], reporter })) pairs.push(...batch);
  return pairs.map(({ source, target }) => [source, target]);
}

describe('a workbook', () => {
  it('saved by LibreOffice gives the pairs of its CSV', async () => {
    const pairs = await pairsOf('fixtures/binary/pairs.xlsx');
    expect(pairs).toHaveLength(6);
    expect(pairs).toEqual(await pairsOf('fixtures/binary/pairs.csv'));
  });

  it('serves for terms, alternates and judgements', async () => {
    expect(await readTerms(workbook(CAT), { source: 'fr', target: 'en' })).toEqual([{ source: 'chat', target: 'cat' }]);
    expect(await readAlternates(workbook(rowsOf([['2', 'Hi']])), 2)).toEqual([[], ['Hi']]);
    const judged = rowsOf([
      ['reference', 'output', 'category'],
      ["'=1", 'one', 'wrong'],
    ]);
    expect(await readSheet(workbook(judged))).toMatchObject([{ line: 2, reference: '=1', category: 'wrong' }]);
  });

  it('is read past a cover sheet, and names the sheets that are not read', async () => {
    const parts = unzipSync(SAVED);
    const extended = (path: string, end: string, xml: string) => ({
      [path]: strToU8(Buffer.from(parts[path]).toString().replace(end, `${xml}${end}`)),
    });
    const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
    const warnings: string[] = [];
    const two = workbook(rowsOf([['Our terms']]), {
      ...extended('xl/workbook.xml', '</sheets>', '<sheet name="More" sheetId="2" r:id="more"/>'),
      ...extended(
        'xl/_rels/workbook.xml.rels',
        '</Relationships>',
        `<Relationship Id="more" Type="${type}" Target="worksheets/more.xml"/>`,
      ),
      'xl/worksheets/more.xml': sheetOf(CAT),
    });
    expect(await pairsOf(two, warnings)).toEqual([['chat', 'cat']]);
    expect(warnings.join()).toContain('only the sheet "More" is read, not "pairs"');
  });

  it('may be formatted to its far corner, but not filled there', async () => {
    const corner = (cell: string) => workbook(`${CAT}<row r="100000">${cell}</row>`);
    expect(await pairsOf(corner('<c r="XFD100000" s="0"/>'))).toEqual([['chat', 'cat']]);
    await expect(pairsOf(corner(text('x', 'XFD100000')))).rejects.toThrow('100000 rows and 16384 columns');
  });

  it('is refused if it unpacks to too much, is cut short, or is another archive', async () => {
    const large = zipped(CAT, { 'xl/sharedStrings.xml': [new Uint8Array(257 << 20), { level: 1 }] });
    await expect(pairsOf(inputOf('t.xlsx', large))).rejects.toThrow('t.xlsx: unpacks to more than 256 MB');
    await expect(pairsOf(inputOf('t.xlsx', SAVED.subarray(0, 2000)))).rejects.toThrow('cut short or damaged');
    await expect(pairsOf(inputOf('t.xlsx', zipSync({ a: strToU8('a') })))).rejects.toThrow('not an Excel workbook');
  });

  it('is read as text if it is CSV under that name', async () => {
    expect(await pairsOf(inputOf('t.xlsx', strToU8('fr,en\nchat,cat\n')))).toEqual([['chat', 'cat']]);
  });
});
