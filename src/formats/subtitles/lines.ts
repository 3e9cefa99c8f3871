export interface Line {
  /** Without its end, or a byte-order mark. */
  text: string;
  start: number;
  lineEnd: string;
  /** From 1. */
  number: number;
}

/** The lines of text that one time line shows. */
export type Cue = Line[];

export function linesOf(text: string): Line[] {
  return Array.from(text.matchAll(/(\ufeff?)([^\r\n]*)(\r{0,2}\n|\r|$)/g), (match, at) => ({
    text: match[2],
    start: match.index + match[1].length,
    lineEnd: match[3],
    number: at + 1,
  }));
}

export const isBlank = ({ text }: Line): boolean => text.trim() === '';
