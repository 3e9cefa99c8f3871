/** The line that is being typed, and what each key does to it. */
import type { Key } from 'node:readline';

const graphemes = new Intl.Segmenter();

/** Splits text into what a reader takes for single characters. */
export const charactersOf = (text: string): string[] => Array.from(graphemes.segment(text), ({ segment }) => segment);

const lastCharacter = (text: string): number =>
  graphemes.segment(text).containing(text.length - 1)?.segment.length ?? 0;
const firstCharacter = (text: string): number => graphemes.segment(text).containing(0)?.segment.length ?? 0;
const lastWord = (text: string): number => text.length - text.trimEnd().search(/\S*$/);
const firstWord = (text: string): number => text.match(/^\s*\S*/)?.[0].length ?? 0;

export class LineEditor {
  /** The text on each side of the cursor. */
  before: string;
  after = '';
  isPasting = false;
  private lastCut = '';

  constructor(text: string = '') {
    this.before = text;
  }

  get text(): string {
    return this.before + this.after;
  }

  /** Applies a key, and says whether it asks for more than an edit. `suggest` gives what Tab would add. */
  press(key: Key, suggest: () => string): 'finish' | 'quit' | undefined {
    const { sequence = '', name = '' } = key;
    const chord = `${key.ctrl ? 'ctrl-' : ''}${key.meta ? 'alt-' : ''}${name}`;
    if (chord === 'ctrl-c' || (chord === 'ctrl-d' && this.text === '')) return 'quit';
    if (name === 'paste-start' || name === 'paste-end') this.isPasting = name === 'paste-start';
    else if (/^[^\p{Cc}\u2028\u2029]+$/u.test(sequence)) this.before += sequence;
    // A pasted line break or tab is text: as a key it would finish the sentence or accept a suggestion.
    else if (this.isPasting) this.before += /^\s$/.test(sequence) && /\S$/.test(this.before) ? ' ' : '';
    else if (chord === 'return' || chord === 'enter') return this.text.trim() === '' ? undefined : 'finish';
    else if (chord === 'tab') this.before += suggest();
    else this.edit(chord);
    return undefined;
  }

  private edit(chord: string): void {
    const { before, after } = this;
    const is = (...chords: string[]): boolean => chords.includes(chord);
    if (is('left', 'ctrl-b')) this.moveBy(-lastCharacter(before));
    else if (is('right', 'ctrl-f')) this.moveBy(firstCharacter(after));
    else if (is('ctrl-left', 'alt-left', 'alt-b')) this.moveBy(-lastWord(before));
    else if (is('ctrl-right', 'alt-right', 'alt-f')) this.moveBy(firstWord(after));
    else if (is('home', 'ctrl-a')) this.moveBy(-before.length);
    else if (is('end', 'ctrl-e')) this.moveBy(after.length);
    else if (is('backspace')) this.before = before.slice(0, before.length - lastCharacter(before));
    else if (is('delete', 'ctrl-d')) this.after = after.slice(firstCharacter(after));
    else if (is('ctrl-w', 'alt-backspace')) this.cut(lastWord(before), 0);
    else if (is('ctrl-u')) this.cut(before.length, 0);
    else if (is('ctrl-k')) this.cut(0, after.length);
    else if (is('ctrl-y')) this.before += this.lastCut;
  }

  private moveBy(distance: number): void {
    const [text, cursor] = [this.text, this.before.length + distance];
    [this.before, this.after] = [text.slice(0, cursor), text.slice(cursor)];
  }

  private cut(back: number, forward: number): void {
    const kept = this.before.length - back;
    this.lastCut = this.before.slice(kept) + this.after.slice(0, forward) || this.lastCut;
    [this.before, this.after] = [this.before.slice(0, kept), this.after.slice(forward)];
  }
}
