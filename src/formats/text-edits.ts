/** Puts `text` in place of a range. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** The edits may not overlap. Those at one place keep their order. */
export function applyEdits(text: string, edits: TextEdit[]): string {
  let [written, copied] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    written += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return written + text.slice(copied);
}
