/** LibreOffice and python-docx read what smt writes. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../cli/run.js';
import { python } from '../../python.js';
import { shout, translated } from '../prose.js';
import { SAMPLE } from './word.js';

const scratch = scratchFolder();
const convert = (file, format, folder) =>
  execFileSync(
    'soffice',
    [
      `-env:UserInstallation=file://${scratch.path('profile')}`,
      '--headless',
      '--convert-to',
      format,
      '--outdir',
      folder,
      file,
    ],
    { stdio: 'pipe' },
  );

it('keeps the paragraphs, tables, styles and links of a file that LibreOffice saved', async () => {
  convert(scratch.write('sample.docx', SAMPLE), 'docx', scratch.path('saved'));
  const saved = scratch.path('saved/sample.docx');
  const { bytes } = await translated('a.docx', readFileSync(saved), shout);
  const [before, after] = python('formats/docx/structure.py', [saved, scratch.write('draft.docx', bytes)]);
  expect(before.paragraphs[0]).toMatchObject({
    text: 'Open the red file, and the help.',
    links: ['https://example.org/'],
    bold: ['red'],
  });
  expect(JSON.stringify(after).toUpperCase()).toBe(JSON.stringify(before).toUpperCase());
  convert(scratch.path('draft.docx'), 'pdf', scratch.root);
  expect(execFileSync('pdftotext', [scratch.path('draft.pdf'), '-'], { encoding: 'utf8' })).toMatch(
    /THE HEADER.*OPEN THE RED FILE.*A CELL/s,
  );
});
