/** One session of `smt predict type`: the current sentence, what is suggested, and what is saved. */
import type { Key } from 'node:readline';
import { DataError } from '../../platform/errors.js';
import type { GrowingFile } from '../../platform/files/growing-file.js';
import { counted } from '../../platform/report-numbers.js';
import type { Predictor } from '../../tools/predict/text-predictor.js';
import type { Suggester } from '../../tools/predict/typist.js';
import { LineEditor } from './editor.js';
import type { TypingView } from './screen.js';

export class TypingSession {
  /** Text left unfinished for a sentence that is no longer the next one. */
  readonly strayDraft: string = '';
  private editor = new LineEditor();
  private suggest: Suggester = () => '';
  private source = '';

  constructor(
    private readonly predictor: Pick<Predictor, 'suggester'>,
    private readonly name: string,
    private readonly sources: string[],
    private readonly output: GrowingFile,
  ) {
    const { path, lines } = output;
    if (lines.length > sources.length) {
      const counts = `has ${counted(lines.length, 'line')}, but ${name} has ${sources.length}`;
      throw new DataError(`${path}: ${counts}, so it is not its translation; name another output`);
    }
    this.openNext();
    const draft = output.readDraft();
    if (draft.source === this.source) this.editor = new LineEditor(draft.text);
    else this.strayDraft = draft.text;
  }

  get isFinished(): boolean {
    return this.output.lines.length === this.sources.length;
  }

  /** What is typed of the current sentence. */
  get draft(): string {
    return this.editor.text;
  }

  get view(): TypingView {
    const { lines } = this.output;
    return {
      heading: `${this.name}, line ${lines.length + 1} of ${this.sources.length}`,
      previous: lines.at(-1) ?? '',
      source: this.source,
      before: this.editor.before,
      after: this.editor.after,
      suggestion: this.suggestion(),
    };
  }

  /** Applies a key, and returns whether the session goes on. */
  press(key: Key): boolean {
    const request = this.editor.press(key, () => this.suggestion());
    if (request === 'finish') {
      this.output.append(this.draft.trim());
      this.editor = new LineEditor();
      this.saveDraft();
      this.openNext();
    }
    return request !== 'quit' && !this.isFinished;
  }

  saveDraft(): void {
    this.output.writeDraft(this.source, this.draft);
  }

  private suggestion(): string {
    const { before, after, isPasting } = this.editor;
    return after === '' && !isPasting ? this.suggest(before) : '';
  }

  private openNext(): void {
    const { sources, output } = this;
    while (sources[output.lines.length]?.trim() === '') output.append('');
    this.source = sources[output.lines.length] ?? '';
    if (!this.isFinished) this.suggest = this.predictor.suggester(this.source);
  }
}
