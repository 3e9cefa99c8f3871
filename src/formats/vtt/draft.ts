/** WebVTT subtitles. */
import { isUtf8 } from 'node:buffer';
import { decodeHTML } from 'entities/decode';
import { escapeText } from 'entities/escape';
import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftDocument, DraftOptions } from '../draft-document.js';
import { readSourceText, type SourceText } from '../prose/source-text.js';
import { type CueSyntax, subtitleDocument } from '../subtitles/document.js';
import { type Cue, isBlank, type Line, linesOf } from '../subtitles/lines.js';

const TIME = String.raw`(?:\d+:)?\d\d:\d\d\.\d{3}`;
const TIMES = new RegExp(String.raw`^\s*${TIME}\s*-->\s*${TIME}(?:\s|$)`);
const OTHER_BLOCK = /^(WEBVTT|NOTE|STYLE|REGION)(\s|$)/;
const SYNTAX: CueSyntax = {
  tag: /(<ruby\b[^<>]*>.{0,500}?<\/ruby>|<\/?[a-zA-Z\d][^<>]*>)/,
  decode: decodeHTML,
  escape: escapeText,
};

function cuesOf({ name: file, text }: SourceText): Cue[] {
  const lines = linesOf(text);
  if (!/^WEBVTT(\s|$)/.test(lines[0].text) && !lines.every(isBlank)) {
    throw new DataError(`${file}: line 1 should begin with WEBVTT`);
  }
  const cues: Cue[] = [];
  /** Where the lines of the open block go. Only a cue's are kept. */
  let block: Line[] | undefined;
  for (const [at, line] of lines.entries()) {
    const hasArrow = line.text.includes('-->');
    if (TIMES.test(line.text)) {
      block = [];
      cues.push(block);
    } else if (isBlank(line)) {
      // Only an empty line ends a block. Automatic captions have lines of one space.
      if (line.text === '') block = undefined;
    } else if (block && !hasArrow) block.push(line);
    else if (!block && OTHER_BLOCK.test(line.text)) block = [];
    else if (hasArrow || !lines[at + 1]?.text.includes('-->')) {
      throw new DataError(`${file}: line ${line.number} should have a cue's times, such as 00:01.000 --> 00:03.500`);
    }
  }
  return cues;
}

export async function openVttDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const source = await readSourceText(input, options);
  // WebVTT is always UTF-8.
  const encode = (text: string): Uint8Array => {
    const bytes = source.encode(text);
    return isUtf8(bytes) && source.canHold('\u{10000}') && !bytes.includes(0) ? bytes : Buffer.from(text);
  };
  return subtitleDocument({ ...source, encode }, cuesOf(source), SYNTAX, options.reporter);
}
