/** Rewrites some lines of a PO file in its own encoding and line ends, and keeps every other byte. */

import type { Catalog } from './catalog.js';
import type { Encoder } from './charset.js';

export class PoBytes {
  /** Each line with its end, undecoded: a character stands for one byte, or for one unit of UTF-16. */
  private readonly lines: string[];
  private readonly mark: string;
  private readonly lineEnd: string;
  private readonly encoding: string;

  /** The lines that the reader found show whether a lone CR ends one. */
  constructor(
    { bytes, encoding, lines }: Catalog,
    private readonly encode: Encoder,
  ) {
    this.encoding = encoding;
    const units = encoding === 'utf-16be' ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes;
    const raw = units.toString(this.unitEncoding());
    this.mark = /^(\ufeff|\xef\xbb\xbf)/.exec(raw)?.[0] ?? '';
    const body = raw.slice(this.mark.length);
    const atLineFeeds = body.split(/(?<=\n)/);
    this.lines = atLineFeeds.length >= lines.length ? atLineFeeds : body.split(/(?<=\n|\r(?!\n))/);
    this.lineEnd = endOf(this.lines[0]) || '\n';
  }

  canHold(text: string): boolean {
    return this.encode(text) !== undefined;
  }

  /** Line numbers stay those of the original through all edits. */
  replace(first: number, last: number, lines: string[]): void {
    const end = endOf(this.lines[last - 1]);
    this.lines.fill('', first, last);
    this.lines[first - 1] = this.encode(lines.join(this.lineEnd)) + end;
  }

  remove(line: number): void {
    this.lines[line - 1] = '';
  }

  /** Adds a comment above a line, with `?` for each character that the charset lacks. */
  insertBefore(line: number, comment: string): void {
    const encoded = Array.from(comment, (character) => this.encode(character) ?? '?').join('');
    this.lines[line - 1] = encoded + this.lineEnd + this.lines[line - 1];
  }

  /** For ASCII only, which every encoding spells alike. */
  substitute(first: number, last: number, pattern: RegExp, replacement: string): void {
    for (let index = first - 1; index < last; index++) {
      this.lines[index] = this.lines[index].replace(pattern, replacement);
    }
  }

  insertAfter(line: number, text: string): void {
    const isEnded = this.lines[line - 1] === '' || endOf(this.lines[line - 1]) !== '';
    const encoded = Array.from(text, (character) => this.encode(character) ?? '?').join('');
    this.lines[line - 1] += (isEnded ? '' : this.lineEnd) + encoded + this.lineEnd;
  }

  toBytes(): Uint8Array {
    const bytes = Buffer.from(this.mark + this.lines.join(''), this.unitEncoding());
    return this.encoding === 'utf-16be' ? bytes.swap16() : bytes;
  }

  private unitEncoding(): BufferEncoding {
    return this.encoding.startsWith('utf-16') ? 'utf16le' : 'latin1';
  }
}

function endOf(line: string): string {
  return /\r?\n$|\r$/.exec(line)?.[0] ?? '';
}
