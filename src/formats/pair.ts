import type { ReadOptions } from '../platform/files/input.js';
import type { Row } from './table/rows.js';

/** A sentence and its translation, as raw text. Either may be blank. */
export interface Pair {
  source: string;
  target: string;
  /** The bilingual file, or the source file of line-aligned text. */
  file: string;
  /** The line on which the pair begins, from 1. */
  line: number;
  /** From the label column, if one was asked for. */
  labels?: string[];
  /** As `msgctxt` gives it. */
  context?: string;
  /** On one of the pairs of an entry that varies with a number: its two originals, and every form of its translation. */
  plural?: { singular: string; plural: string; forms: string[] };
  /** On each pair of such an entry. */
  isPluralForm?: boolean;
  /** The syntax of its placeholders, as in a `Message`. */
  format?: string;
  /** When it was last changed, in seconds since 1970. */
  date?: number;
  /** The TMX unit that it is from, for a reader that `keepsUnits`. */
  unit?: string;
  /** If it has inline codes, the two sides with the stand-ins for them that a draft of the same source would have. */
  tagged?: { source: string; target: string };
}

/** What the reader of a bilingual format is told. */
export interface FormatOptions extends ReadOptions {
  from: string;
  to: string;
  columns?: string;
  /** A table's column of labels, by number from 1 or by heading. */
  labelColumn?: string | number;
  /** For a caller that writes TMX. */
  keepsUnits?: boolean;
  /** The writer may wait for an answer to each line, so `|||` pairs are recognized by the lines that have come. */
  live?: boolean;
  /** Is shown a table's first rows. If it knows that kind of table, it returns the pairs of all the rows. */
  readSpecialTable?(file: string, sample: Row[], rows: AsyncIterable<Row[]>): AsyncGenerator<Pair[]> | undefined;
}
