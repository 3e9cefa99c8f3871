/** What SRT and WebVTT share: a cue's lines are one text, unless another speaker begins. */
import type { Reporter } from '../../platform/reporter.js';
import type { DraftDocument } from '../draft-document.js';
import { proseDocument } from '../prose/document.js';
import { type Mark, type Piece, passagesOf, piecesOfText, type Writer } from '../prose/passages.js';
import type { SourceText } from '../prose/source-text.js';
import type { Cue } from './lines.js';
import { wrap } from './wrap.js';

export interface CueSyntax {
  /** Captures a whole tag. */
  tag: RegExp;
  decode?(written: string): string;
  escape(text: string): string;
}

/** What opens a line and stays there: a speaker's dash, chevrons or name, an ellipsis, and the bracket of a sound. */
const OPENING = /^[ \t]*(?:(?:[-–—]|(?:>|&gt;){2,3}|\p{Lu}[\p{Lu}\d .'#-]{0,30}:(?=\s|$)|\.{3}|…)[ \t]*)+/u;
/** Notes of music, a forced line break, and the brackets around a whole line. */
const FIXED = /([♪♫]+|\\[Nn]|^[[(](?=[^[\]()]*[\])]\s*$)|(?<=^[[(][^[\]()]{0,200})[\])](?=\s*$))/;

/** Deeper tags are not paired, since the work for each pair grows with the depth. */
const MAX_DEPTH = 20;
const NAMED_TAG = /^<(\/?)([a-z]+)/i;

/** What stays in its place is no piece, so a text ends at each. */
function piecesOf(cue: Cue, { tag, decode }: CueSyntax): Piece[] {
  const pieces: Piece[] = [];
  const opened: { name: string }[] = [];
  function addTag(written: string, start: number): void {
    const [, slash, name] = NAMED_TAG.exec(written.toLowerCase()) ?? [];
    if (name === 'v') return;
    const mark: Mark = { kind: 'aside', start, end: start + written.length };
    if (name === 'ruby' && /<\/ruby>$/i.test(written) && !slash) pieces.push({ ...mark, kind: 'item' });
    else if (slash && opened.at(-1)?.name === name) pieces.push({ ...mark, kind: 'close', pair: opened.pop() });
    else if (slash || name === undefined || name === 'br' || opened.length === MAX_DEPTH) pieces.push(mark);
    else {
      opened.push({ name });
      pieces.push({ ...mark, kind: 'open', pair: opened.at(-1) });
    }
  }
  for (const line of cue) {
    let offset = line.start;
    let opensLine = true;
    for (const [at, written] of line.text.split(tag).entries()) {
      if (at % 2 === 1) addTag(written, offset);
      else {
        const dash: number = opensLine ? (OPENING.exec(written)?.[0].length ?? 0) : 0;
        let start = offset + dash;
        for (const [index, stretch] of written.slice(dash).split(FIXED).entries()) {
          if (index % 2 === 0) for (const piece of piecesOfText(stretch, start, decode)) pieces.push(piece);
          start += stretch.length;
        }
        opensLine &&= written.trim() === '';
      }
      offset += written.length;
    }
    pieces.push({ kind: 'words', value: ' ', start: offset, end: offset + line.lineEnd.length });
  }
  return pieces;
}

export function subtitleDocument(
  source: SourceText,
  cues: Cue[],
  syntax: CueSyntax,
  reporter?: Reporter,
): DraftDocument {
  const write: Writer = (parts, { start, end }) => {
    const lineEnds = source.text.slice(start, end).match(/\r{0,2}\n|\r/g) ?? [];
    // Wherever their words go, times must rise.
    const times = source.text.slice(start, end).match(/<\d[^<>]*>/g) ?? [];
    const timed = parts.map((part) =>
      part.kind === 'words' || times.length === 0
        ? part
        : { ...part, text: part.text.replace(/<\d[^<>]*>/g, (own) => times.shift() ?? own) },
    );
    return wrap(timed, lineEnds.length + 1, syntax.escape).join(lineEnds[0]);
  };
  const passages = cues.flatMap((cue) => passagesOf(piecesOf(cue, syntax), write));
  return proseDocument(source, passages, [], reporter);
}
