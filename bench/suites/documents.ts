/** Long documents, made of the manual's paragraphs, with the phrase engine. */

import { writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { escapeXml } from '../../src/formats/xml/escape.js';
import { readLines } from '../../src/platform/files/lines.js';
import { smt } from '../command.js';
import { megabytes, table } from '../markdown.js';
import type { Suite } from '../workspace.js';

/** At 400 words a page. */
const WORDS = 300 * 400;
const ROWS = 10_000;

/** Each few words are a run, as Word leaves them after editing. */
function docxOf(paragraphs: string[]): Uint8Array {
  const runsOf = (text: string): string[] =>
    (text.match(/(?:\S+\s*){1,6}/g) ?? []).map(
      (words, at) =>
        `<w:r w:rsidR="00A${at}"><w:rPr><w:sz w:val="22"/>${at % 5 === 3 ? '<w:b/>' : ''}</w:rPr><w:t xml:space="preserve">${escapeXml(words)}</w:t></w:r>`,
    );
  const body = paragraphs.map((text) => `<w:p>${runsOf(text).join('')}</w:p>`).join('');
  const xml = `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`;
  return zipSync({ '[Content_Types].xml': strToU8('<Types/>'), 'word/document.xml': strToU8(xml) });
}

export const documentsSuite: Suite = {
  sets: ['software'],
  async run(workspace) {
    const { model } = await workspace.trainOnCatalogs('de');
    const lines = (await readLines(workspace.data('manual', 'train.en'))).filter((line) => !/[`*|\\<[_]/.test(line));
    let words = 0;
    const pages = lines.filter((line) => {
      words += line.split(' ').length;
      return words <= WORDS;
    });
    const cells = lines.join(' ').match(/(?:\S+ ){3}/g) ?? [];
    const rows = Array.from({ length: ROWS }, (_, at) => `| ${at} | ${cells[2 * at]}| ${cells[2 * at + 1]}|\n`);
    const files: [string, string, string | Uint8Array][] = [
      ['A Word file of 300 pages', 'long.docx', docxOf(pages)],
      ['A Markdown table of 10,000 rows', 'table.md', `| No | One | Two |\n|---|---|---|\n${rows.join('')}`],
    ];
    const results = [['', 'Seconds', 'Peak MB', 'On one thread: seconds', 'Peak MB']];
    for (const [label, name, content] of files) {
      const path = workspace.path(name);
      writeFileSync(path, content);
      const decode = ['decode', path, '--model', model, '--output'];
      const runs = [
        await smt(...decode, workspace.path(name)),
        await smt(...decode, workspace.path(name), '--threads', '1'),
      ];
      results.push([label, ...runs.flatMap(({ seconds, peakBytes }) => [seconds.toFixed(0), megabytes(peakBytes)])]);
    }
    return table('Long documents', results);
  },
};
