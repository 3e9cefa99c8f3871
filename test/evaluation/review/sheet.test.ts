import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkSheetIsUntouched, formatSheet, readSheet } from '../../../src/evaluation/review/sheet.js';
import { protectText, unprotectText } from '../../../src/formats/table/spreadsheet-text.js';
import { scratchFolder } from '../../cli/run.js';

const { write, path } = scratchFolder();
const row = (output: string) => ({ line: 2, reference: 'Café, please.', output, category: '', correction: '' });
const ACTIVE = ['=SUM(A1)', '+1', '- Yes.', '@home', '007', '1/2', 'May 5', '5:30 PM', '50%', 'TRUE', "'=1"];
const PLAIN = ["'Tis so.", 'I have 2 cats.', '"Hi," he said; "bye"', '"Hi"'];

it('protects what a spreadsheet would run or rewrite, and nothing else', () => {
  expect(ACTIVE.map(protectText)).toEqual(ACTIVE.map((text) => `'${text}`));
  expect(PLAIN.map(protectText)).toEqual(PLAIN);
  const texts = fc.string({ unit: fc.constantFrom("'", '=', '1', 'a', ' ') });
  fc.assert(
    fc.property(texts, (text) => unprotectText(protectText(text)) === text),
    { seed: 1 },
  );
});

it('writes a byte-order mark, CRLF and quoted text', () => {
  expect(formatSheet('a.csv', [row('=SUM(A1)')], false)).toBe(
    `\ufeffline,reference,output,category,correction\r\n2,"Café, please.","'=SUM(A1)",,\r\n`,
  );
});

it.each(['sheet.csv', 'sheet.tsv'])('reads back every text of %s unchanged', async (name) => {
  const texts = [...ACTIVE, ...PLAIN, ''];
  const rows = await readSheet(write(name, formatSheet(name, texts.map(row), true)));
  expect(rows.map(({ output }) => output)).toEqual(texts);
});

it.each([
  ['semicolons in Windows-1252', 'Reference;Output;Category;Correction\r\nCafé, please.;=A1;wrong;\r\n', 'latin1'],
  ['tabs in UTF-16', '\ufeffreference\toutput\tcategory\r\n"Café, please."\t\'=A1\twrong\r\n', 'utf16le'],
  ['a title and moved columns', 'Round 1,,,\n\ncategory,note,output,reference\nwrong,hm,=A1,"Café, please."', 'utf8'],
] as const)('reads %s', async (_, text, encoding) => {
  expect(await readSheet(write('saved.csv', Buffer.from(text, encoding)))).toMatchObject([
    { reference: 'Café, please.', output: '=A1', category: 'wrong', correction: '' },
  ]);
});

it.each([
  ['a,b,c\n1,2,3\n', /no row has the headings/],
  ['reference,output,category,category\n', /line 1: two columns are headed category/],
  ['reference,output,category,correction\na,b,wrong,Yes, sir\n', /line 2: more cells/],
])('refuses %j', async (text, message) => {
  await expect(readSheet(write('bad.csv', text))).rejects.toThrow(message);
});

it('lets only an untouched sheet be replaced', async () => {
  const header = 'line,reference,output,category,correction,note\n';
  await checkSheetIsUntouched(path('absent.csv'));
  await checkSheetIsUntouched(write('old.csv', `${header}1,a,b,,,\n`));
  for (const cells of ['wrong,,', ',c,', ',,hm']) {
    await expect(checkSheetIsUntouched(write('old.csv', `${header}1,a,b,${cells}\n`))).rejects.toThrow(/line 2 holds/);
  }
  await expect(checkSheetIsUntouched(write('old.csv', 'A letter.\n'))).rejects.toThrow(/not replaced/);
});
