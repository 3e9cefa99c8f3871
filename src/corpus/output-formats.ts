/** How pairs are written in each format. */

import { escapeXml } from '../formats/xml/escape.js';
import { canonicalTag } from '../text/languages/names.js';
import type { Languages } from './training-corpus.js';

export interface OutputFormat {
  /** A header, a pair or a footer is a string for each of the format's files. */
  header?(languages: Languages): string[];
  pair(source: string, target: string, languages: Languages): string[];
  footer?: string[];
  /** The characters that the format can't hold, which become a space, and the words for them. */
  unwritable: { pattern: RegExp; name: string };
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

const tmxVariant = (language: string, text: string): string =>
  `      <tuv xml:lang="${escapeXml(canonicalTag(language))}"><seg>${escapeXml(text)}</seg></tuv>\n`;

const tmxHeader = ({ source }: Languages): string => `<?xml version="1.0" encoding="UTF-8"?>
<tmx version="1.4">
  <header creationtool="smt" creationtoolversion="1" segtype="sentence" o-tmf="smt" adminlang="en" srclang="${escapeXml(canonicalTag(source))}" datatype="plaintext"/>
  <body>
`;

export const OUTPUT_FORMATS = {
  text: {
    pair: (source, target) => [`${source}\n`, `${target}\n`],
    unwritable: { pattern: /\r\n|[\r\n]/g, name: 'a line break' },
  },
  csv: {
    header: (languages) => [`${headings(languages).join(',')}\n`],
    pair: (source, target) => [`${csvCell(source)},${csvCell(target)}\n`],
    unwritable: { pattern: /\r/g, name: 'a carriage return' },
  },
  tsv: {
    header: (languages) => [tsvRow(headings(languages))],
    pair: (source, target) => [tsvRow([source, target])],
    unwritable: ONE_LINE,
  },
  tmx: {
    header: (languages) => [tmxHeader(languages)],
    pair: (source, target, languages) => [
      `    <tu>\n${tmxVariant(languages.source, source)}${tmxVariant(languages.target, target)}    </tu>\n`,
    ],
    footer: ['  </body>\n</tmx>\n'],
    unwritable: { pattern: /[^\t\n\r -\ufffd]/g, name: 'a control character that XML forbids' },
  },
} satisfies Record<string, OutputFormat>;

export type FormatName = keyof typeof OUTPUT_FORMATS;

/** `source<TAB>target`, with no header and no quoting. */
export const LISTING: OutputFormat = { pair: (source, target) => [`${source}\t${target}\n`], unwritable: ONE_LINE };
