import type { Part } from '../prose/passages.js';

/** No line begins with a lone mark, such as the French "?", nor with a dash, which would be a new speaker. */
const BREAK = / (?![-–—\s]|[?!:;»%.,…]{1,3}(?: |$))/;

/** Joins the parts into at most `count` lines of about equal length. Tags take no room, and are never cut. */
export function wrap(parts: Part[], count: number, escapeWords: (text: string) => string): string[] {
  const words = [{ text: '', width: 1 }];
  for (const { kind, text } of parts) {
    for (const [at, piece] of (kind === 'words' ? text.split(BREAK) : [text]).entries()) {
      if (at > 0) words.push({ text: '', width: 1 });
      const word = words[words.length - 1];
      word.text += kind === 'words' ? escapeWords(piece) : piece;
      if (kind === 'words') word.width += piece.length;
    }
  }
  const total = words.reduce((sum, { width }) => sum + width, 0);
  const lines: string[][] = Array.from({ length: count }, () => []);
  let before = 0;
  for (const { text, width } of words) {
    lines[Math.floor((count * (before + width / 2)) / total)].push(text);
    before += width;
  }
  return lines.map((line) => line.join(' ')).filter((line) => line.trim() !== '');
}
