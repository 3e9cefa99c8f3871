/** The blocks of a document that have text, found within bounds on time and memory. */

import { DataError } from '../../platform/errors.js';
import { lineAt } from '../prose/source-text.js';
import { type Extension, type Labels, type MarkdownNode, nodesOf, parseMarkdown } from './tree.js';

export const ONE_LINE_BLOCKS = ['atxHeadingText', 'tableContent', 'directiveContainerLabelString'];
const BLOCKS = new Set([
  ...ONE_LINE_BLOCKS,
  'paragraph',
  'setextHeadingText',
  'htmlFlow',
  'definition',
  'mdxJsxFlowTag',
]);

/** The parser's time for a table grows with the square of its rows, and its memory by 25 KB for each cell. */
const ROWS_AT_ONCE = 100;
const LONG_TABLE = new RegExp(
  String.raw`^((?=.*\|).*\r?\n {0,3}\|? *:?-[-:| \t]*\r?\n)(?=(?:[^|\n]*\|.*\r?\n){${ROWS_AT_ONCE}})`,
  'gm',
);
/** Its time for a paragraph grows with the square of the marks that are open at once. */
const MAX_OPEN_MARKS = 200;
const MARK = /\n[ \t>]*\n|(?<![^\s*_~([])[*_~]+(?![\s*_~])|(?<![\s*_~])[*_~]+|[[\]]/g;

function checkNesting(name: string, text: string): void {
  let [emphasis, brackets] = [0, 0];
  for (const { 0: mark, index } of text
    .replace(/^(`{3,}|~{3,})[\s\S]*?^\1/gm, (code) => code.replace(/./g, ' '))
    .matchAll(MARK)) {
    if (mark[0] === '\n') [emphasis, brackets] = [0, 0];
    else if (mark === '[' || mark === ']') brackets = Math.max(0, brackets + (mark === '[' ? 1 : -1));
    else emphasis = Math.max(0, emphasis + (/[^\s*_~([]/.test(text[index - 1] ?? ' ') ? -mark.length : mark.length));
    if (Math.max(emphasis, brackets) > MAX_OPEN_MARKS)
      throw new DataError(
        `${name}: line ${lineAt(text, index)} has markup nested too deeply, over ${MAX_OPEN_MARKS} levels`,
      );
  }
  const quotes = new RegExp(`^(?:[ \\t]*(?:>|[-*+] )){${MAX_OPEN_MARKS}}`, 'm').exec(text);
  if (quotes)
    throw new DataError(
      `${name}: line ${lineAt(text, quotes.index)} has markup nested too deeply, over ${MAX_OPEN_MARKS} levels`,
    );
}

/** Calls `use` with each block, in no set order. A long table is parsed some rows at a time. */
export function forEachBlock(
  name: string,
  text: string,
  extensions: Extension[],
  defined: string[],
  use: (block: MarkdownNode) => void,
): Labels {
  checkNesting(name, text);
  const tables: { head: string; start: number; rows: string[] }[] = [];
  let [shortened, copied] = ['', 0];
  for (const { 1: head, index } of text.matchAll(LONG_TABLE)) {
    if (index < copied) continue;
    const start = index + head.length;
    const row = /[^|\n]*\|.*\r?\n/y;
    row.lastIndex = start;
    const rows: string[] = [];
    for (let found = row.exec(text); found; found = row.exec(text)) rows.push(found[0]);
    tables.push({ head, start, rows });
    const { length } = rows.join('');
    shortened += `${text.slice(copied, start)}${' '.repeat(length - 1)}\n`;
    copied = start + length;
  }
  const { root, labels } = parseMarkdown(shortened + text.slice(copied), extensions, { defined });
  nodesOf(root, (type) => BLOCKS.has(type)).forEach(use);
  const ends = nodesOf(root, (type) => type === 'table').map(({ end }) => end);
  // One that is no table here is in a block of code.
  for (const { head, start, rows } of tables.filter((table) =>
    ends.some((end) => table.start - table.head.length < end && end <= table.start),
  )) {
    for (let [at, offset] = [0, start]; at < rows.length; at += ROWS_AT_ONCE) {
      const some = rows.slice(at, at + ROWS_AT_ONCE).join('');
      const part = parseMarkdown(head + some, extensions, labels, offset - head.length).root;
      for (const block of nodesOf(part, (type) => BLOCKS.has(type))) if (block.start >= offset) use(block);
      offset += some.length;
    }
  }
  return labels;
}
