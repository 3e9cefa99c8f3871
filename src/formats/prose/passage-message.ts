/** A passage as a text with stand-ins for its marks, `<g1>`, `</g1>` and `<x2/>`, and the way back. */
import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import type { Part, Passage, Piece, Range } from './passages.js';

/** Not the no-break spaces, which belong to the text. A control code could end a line or a file. */
const SPACES = /[ \p{Cc}\u2028\u2029]+/gu;

const isOpening = (token: string): boolean => /^<g\d+>$/.test(token);
const isClosing = (token: string): boolean => /^<\/g\d+>$/.test(token);

/** The opening stand-in that each stand-in lies within. Nothing if one occurs twice, or the pairs do not nest. */
function parentsOf(standIns: string[]): Map<string, string | undefined> | undefined {
  const parents = new Map<string, string | undefined>();
  const opened: string[] = [];
  for (const standIn of standIns) {
    if (parents.has(standIn) || (isClosing(standIn) && opened.pop() !== standIn.replace('/', ''))) return undefined;
    parents.set(standIn, opened.at(-1));
    if (isOpening(standIn)) opened.push(standIn);
  }
  return opened.length === 0 ? parents : undefined;
}

export class PassageMessage {
  readonly text: string;
  /** A string is text that happens to look like a stand-in. */
  private readonly hidden = new Map<string, Piece | string>();
  /** The marks around a first letter, such as a drop cap. They go around the translation's. */
  private readonly initial: Piece[] | undefined;

  constructor(readonly passage: Passage) {
    const opened: number[] = [];
    let [text, words, count] = ['', '', 0];
    const hide = (standIn: string, what: Piece | string): string => {
      this.hidden.set(standIn, what);
      return standIn;
    };
    const flush = (): void => {
      text += words.replace(new RegExp(STAND_IN, 'g'), (own) => hide(`<x${++count}/>`, own));
      words = '';
    };
    const [open, letter, close, rest] = passage.pieces;
    const isLetter = letter?.kind === 'words' && /^\p{L}\p{M}*$/u.test(letter.value);
    if (
      open.kind === 'open' &&
      isLetter &&
      close.kind === 'close' &&
      rest?.kind === 'words' &&
      /^\p{L}/u.test(rest.value)
    )
      this.initial = [open, close];
    for (const piece of passage.pieces) {
      if (this.initial?.includes(piece)) continue;
      if (piece.kind === 'words') {
        words += piece.value;
        continue;
      }
      flush();
      if (piece.kind === 'close') text += hide(`</g${opened.pop()}>`, piece);
      else text += hide(piece.kind === 'open' ? `<g${++count}>` : `<x${++count}/>`, piece);
      if (piece.kind === 'open') opened.push(count);
    }
    flush();
    this.text = text.replace(SPACES, ' ');
  }

  /** What each stand-in stands for. */
  codes(describe: (range: Range) => string): Record<string, string> {
    return Object.fromEntries(
      Array.from(this.hidden, ([standIn, piece]) => [standIn, typeof piece === 'string' ? piece : describe(piece)]),
    );
  }

  /** The translation in the document's syntax. Nothing if it is blank, or has lost, repeated or regrouped a mark. */
  restore(translation: string, written: (range: Range) => string): string | undefined {
    const tokens = translation.replace(SPACES, ' ').trim().split(STAND_IN).filter(Boolean);
    const [wanted, found] = [[...this.hidden.keys()], tokens.filter((token) => this.hidden.has(token))].map(parentsOf);
    const isSound =
      found?.size === this.hidden.size && [...found].every(([tag, parent]) => wanted?.get(tag) === parent);
    if (tokens.length === 0 || !isSound) return undefined;

    const parts: Part[] = [];
    const opened: { mark: Piece; at: number }[] = [];
    for (const token of tokens) {
      const piece = this.hidden.get(token) ?? token;
      if (typeof piece === 'string') {
        if (parts.at(-1)?.kind === 'words') parts[parts.length - 1].text += piece;
        else parts.push({ kind: 'words', text: piece });
        continue;
      }
      let text = written(piece);
      if (piece.kind === 'open') opened.push({ mark: piece, at: parts.length + 1 });
      if (piece.kind === 'close') {
        const [{ mark, at }] = opened.splice(-1);
        const inside = parts
          .slice(at)
          .map((part) => part.text)
          .join('');
        const original = written({ start: mark.end, end: piece.start });
        // A link with no words could not be seen, so it keeps those that it had.
        if (inside.trim() === '') parts.splice(at, parts.length, { kind: 'item', text: original });
        else if (inside !== original) text = piece.ifChanged ?? text;
      }
      parts.push({ kind: piece.kind, text });
    }
    if (this.initial) {
      const [, before = '', letter = '', after = ''] =
        (parts[0].kind === 'words' && /^(\P{L}*)(\p{L}\p{M}*)(.*)$/su.exec(parts[0].text)) || [];
      const [open, close] = this.initial.map((mark): Part => ({ kind: mark.kind, text: written(mark) }));
      const words = (text: string): Part[] => (text === '' ? [] : [{ kind: 'words', text }]);
      parts.splice(0, +(letter !== ''), ...words(before), open, ...words(letter), close, ...words(after));
    }
    return this.passage.write(parts, this.passage);
  }
}
