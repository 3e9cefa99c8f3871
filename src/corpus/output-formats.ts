/** How pairs are written in each format. */

import { writeExactPair } from '../formats/exact-pair.js';
import type { Pair } from '../formats/pair.js';
import { poEntry, poHeader } from '../formats/po/writer.js';
import { TMX_FOOTER, tmxHeader, tmxUnit } from '../formats/tmx/writer.js';
import type { Languages } from './training-corpus.js';

export interface Written {
  languages: Languages;
  /** The pairs before this one, and any keys that the format gave them. */
  count: number;
  keys: Set<string>;
}

export interface OutputFormat {
  /** A header, a pair or a footer is a string for each of the format's files. */
  header?(languages: Languages): string[];
  pair(pair: Pair, written: Written): string[];
  footer?: string[];
  /** For a format that holds two texts and no more: the characters that become a space, and the words for them. */
  unwritable?: { pattern: RegExp; name: string };
}

const ONE_LINE = { pattern: /\r\n|[\t\r\n]/g, name: 'a tab or a line break' };

const quote = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

/** The column headings: the languages, or `source` and `target` if those are equal and would not read as a header. */
function headings({ source, target }: Languages): string[] {
  return source.toLowerCase() === target.toLowerCase() ? ['source', 'target'] : [source, target];
}

function tsvRow(cells: string[]): string {
  // Only a quote that opens a cell could be misread, so other rows stay plain for cut and awk.
  const needsQuoting = cells.some((cell) => /^\s*"/.test(cell));
  return `${cells.map((cell) => (needsQuoting && cell.includes('"') ? quote(cell) : cell)).join('\t')}\n`;
}

const csvCell = (cell: string): string => (/[",;\t\r\n]|\|\|\||^\s|\s$/.test(cell) ? quote(cell) : cell);

export const csvRow = (cells: string[]): string => `${cells.map(csvCell).join(',')}\n`;

export const OUTPUT_FORMATS = {
  text: {
    pair: ({ source, target }) => [`${source}\n`, `${target}\n`],
    unwritable: { pattern: /\r\n|[\r\n]/g, name: 'a line break' },
  },
  csv: {
    header: (languages) => [`${headings(languages).join(',')}\n`],
    pair: ({ source, target }) => [csvRow([source, target])],
    unwritable: { pattern: /\r/g, name: 'a carriage return' },
  },
  tsv: {
    header: (languages) => [tsvRow(headings(languages))],
    pair: ({ source, target }) => [tsvRow([source, target])],
    unwritable: ONE_LINE,
  },
  tmx: {
    header: (languages) => [tmxHeader(languages)],
    pair: (pair, { languages }) => [tmxUnit(pair, languages)],
    footer: [TMX_FOOTER],
  },
  po: { header: (languages) => [poHeader(languages)], pair: (pair, { keys }) => [poEntry(pair, keys)] },
  json: {
    header: () => ['['],
    pair: (pair, { count }) => [`${count === 0 ? '' : ','}\n${writeExactPair(pair)}`],
    footer: ['\n]\n'],
  },
} satisfies Record<string, OutputFormat>;

export type FormatName = keyof typeof OUTPUT_FORMATS;

/** `source<TAB>target`, with no header and no quoting. */
export const LISTING: OutputFormat = { pair: ({ source, target }) => [`${source}\t${target}\n`], unwritable: ONE_LINE };
