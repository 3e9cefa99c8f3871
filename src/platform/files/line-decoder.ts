import { isAscii, isUtf8 } from 'node:buffer';
import { DataError } from '../errors.js';
import { decodeWindows1252 } from './code-pages.js';
import type { ReadReporter } from './input.js';
import { LineWarnings } from './line-warnings.js';

const REPLACEMENT = '\uFFFD';
const NON_ASCII = /[\u0080-\uffff]/g;
/** Text that Windows-1252 bytes rarely give when read as UTF-8: a Latin letter or mark, or two wide characters. */
const SURELY_UTF8 = /[\u0080-\u017f\u2000-\u20ff]|[\u0080-\uffff]{2}/;

/** The limits on damaged lines. A file that passes both is taken to mix two encodings, and is refused. */
const MAX_DAMAGED_LINES = 100;
const MAX_DAMAGED_SHARE = 0.01;
/** The most non-ASCII bytes in Western text. Cyrillic, Greek or East Asian text in a legacy encoding has more. */
const MAX_WESTERN_NON_ASCII_SHARE = 0.4;
const MIN_BYTES_TO_JUDGE = 64;

/**
 * Turns blocks of whole lines into strings. With no known encoding, the first block that is not ASCII decides
 * between UTF-8 and Windows-1252, so a bad byte further on cannot change how the rest is read.
 */
export class LineDecoder {
  private guess: 'utf-8' | 'windows-1252' | undefined;
  private readonly damaged: LineWarnings;
  private readonly mixed: LineWarnings;

  /** `encoding` is what the blocks were converted from, if it is known. */
  constructor(
    private readonly file: string,
    private readonly encoding: string | undefined,
    private readonly reporter: ReadReporter | undefined,
  ) {
    const damage = `has bytes that are not valid ${encoding ?? 'utf-8'}, read as U+FFFD; correct it or check --encoding`;
    this.damaged = new LineWarnings(file, damage, reporter);
    this.mixed = new LineWarnings(file, 'is UTF-8, unlike the rest, and is read as UTF-8', reporter);
  }

  decode(block: Buffer, lineEnd: string | RegExp, firstLine: number): string[] {
    const text = block.toString('utf8');
    const lines = text.split(lineEnd);
    if (text.includes('\0')) throw this.binaryError(firstLine + lines.findIndex((line) => line.includes('\0')));
    if (isAscii(block)) return lines;

    if (this.encoding === undefined) this.guess ??= this.guessEncoding(block, text, lines, firstLine);
    if (this.guess === 'windows-1252') return this.decodeLegacy(block, lineEnd, lines, firstLine);
    // After a conversion the bytes are always valid, and U+FFFD is the only trace of damage.
    const wasConverted = this.encoding !== undefined && this.encoding !== 'utf-8';
    if (wasConverted ? text.includes(REPLACEMENT) : !isUtf8(block)) this.reportDamage(lines, firstLine);
    return lines;
  }

  finish(): void {
    this.damaged.finish();
    this.mixed.finish();
  }

  private guessEncoding(block: Buffer, text: string, lines: string[], firstLine: number): 'utf-8' | 'windows-1252' {
    if (isUtf8(block)) return 'utf-8';
    const invalid = text.split(REPLACEMENT).length - 1;
    const valid = (text.match(NON_ASCII)?.length ?? 0) - invalid;
    if (valid >= invalid) return 'utf-8';

    const line = firstLine + lines.findIndex((candidate) => candidate.includes(REPLACEMENT));
    if (block.length >= MIN_BYTES_TO_JUDGE && invalid > MAX_WESTERN_NON_ASCII_SHARE * block.length) {
      throw new DataError(
        `${this.file}: line ${line} is neither UTF-8 nor Western European text; ` +
          'name its encoding with --encoding, such as windows-1251, gbk or shift_jis',
      );
    }
    this.reporter?.warn(
      `${this.file}: line ${line} is not UTF-8, so the file is read as windows-1252; pass --encoding if that is wrong`,
    );
    this.reporter?.encoding?.(this.file, 'windows-1252');
    return 'windows-1252';
  }

  private decodeLegacy(block: Buffer, lineEnd: string | RegExp, utf8Lines: string[], firstLine: number): string[] {
    const lines = decodeWindows1252(block).split(lineEnd);
    for (const [index, utf8Line] of utf8Lines.entries()) {
      if (utf8Line.includes(REPLACEMENT) || !SURELY_UTF8.test(utf8Line)) continue;
      lines[index] = utf8Line;
      this.mixed.add(firstLine + index);
    }
    return lines;
  }

  private reportDamage(lines: string[], firstLine: number): void {
    for (const [index, text] of lines.entries()) {
      if (!text.includes(REPLACEMENT)) continue;
      const line = firstLine + index;
      this.damaged.add(line);
      if (this.encoding === undefined && this.damaged.count > Math.max(MAX_DAMAGED_LINES, MAX_DAMAGED_SHARE * line)) {
        throw new DataError(
          `${this.file}: line ${line} and ${this.damaged.count - 1} before it are not valid UTF-8, though others are; ` +
            'save the file in one encoding, or pass --encoding utf-8 to replace the bad bytes',
        );
      }
    }
  }

  binaryError(line: number): DataError {
    return new DataError(
      `${this.file}: line ${line} has a NUL byte, so this is a binary file, not text; ` +
        'if it is UTF-16, pass --encoding utf-16le or utf-16be',
    );
  }
}
