/** SubRip subtitles. There is no specification, so this accepts what players do. */
import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftDocument, DraftOptions } from '../draft-document.js';
import { readSourceText, type SourceText } from '../prose/source-text.js';
import { type CueSyntax, subtitleDocument } from '../subtitles/document.js';
import { type Cue, isBlank, linesOf } from '../subtitles/lines.js';

const TIME = String.raw`-?\d{1,3}:\d\d?:\d\d?(?:[,.:]\d{1,4})?`;
const TIMES = new RegExp(String.raw`^\s*${TIME}\s*-->\s*${TIME}(?:\s|$)`);
const OPENS_LIKE_TIMES = /^\s*\d+:\d+:\S{1,12}\s*-+ ?>/;
/** Some files end with DOS's Ctrl-Z. */
const END_OF_FILE = '\x1a';

const SYNTAX: CueSyntax = {
  tag: /(<\/?[a-zA-Z][^<>]*>|\{\\[^{}]*\})/,
  // SRT has no escapes, so what would read as a tag or as times is respelled.
  escape: (text) => text.replace(/<(?=[a-zA-Z/])|\{(?=\\)/g, '$& ').replace(/(?<=-)>/g, '›'),
};

function cuesOf({ name: file, text }: SourceText): Cue[] {
  const lines = linesOf(text);
  const cues: Cue[] = [];
  let cue: Cue | undefined;
  for (const [at, line] of lines.entries()) {
    const isNumber = /^\s*\d+\s*$/.test(line.text);
    if (TIMES.test(line.text)) {
      cue = [];
      cues.push(cue);
    } else if (isBlank(line) || line.text === END_OF_FILE) cue = undefined;
    // The blank line before a cue's number is often missing.
    else if (isNumber && TIMES.test(lines[at + 1]?.text ?? '')) cue = undefined;
    else if (cue && !OPENS_LIKE_TIMES.test(line.text)) cue.push(line);
    else {
      const number = line.number + (isNumber ? 1 : 0);
      throw new DataError(`${file}: line ${number} should have a cue's times, such as 00:00:01,000 --> 00:00:03,500`);
    }
  }
  return cues;
}

export async function openSrtDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const source = await readSourceText(input, options);
  function encode(text: string): Uint8Array {
    if (source.canHold(text)) return source.encode(text);
    options.reporter?.warn(`${source.name}: its encoding cannot hold the translation, which is written as UTF-8`);
    return Buffer.from(`\ufeff${text}`);
  }
  return subtitleDocument({ ...source, encode }, cuesOf(source), SYNTAX, options.reporter);
}
