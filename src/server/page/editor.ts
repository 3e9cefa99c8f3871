/** A text box with a completion after the cursor. The completion is drawn in a copy of the text that lies behind the box. */
import { element, inLanguage } from './dom.js';

export class Editor {
  readonly box = element('textarea', '');
  readonly root: HTMLElement;
  private readonly typed = element('span', 'typed');
  private readonly completion = element('span', 'completion');
  private isComposing = false;
  /** Only the answer to the latest question is shown. */
  private questions = 0;

  constructor(
    language: string,
    label: string,
    private readonly complete: (prefix: string) => Promise<string>,
    onEdit: () => void,
  ) {
    const { box } = this;
    // The last character gives height to an empty last line.
    const behind = inLanguage(element('div', '', this.typed, this.completion, '\u200b'), language);
    behind.ariaHidden = 'true';
    Object.assign(inLanguage(box, language), { rows: 1, ariaLabel: label });
    this.root = element('div', 'editor', behind, box);
    box.addEventListener('input', () => {
      onEdit();
      this.suggest();
    });
    box.addEventListener('compositionstart', () => {
      this.isComposing = true;
      this.show('');
    });
    box.addEventListener('compositionend', () => {
      this.isComposing = false;
      this.suggest();
    });
    box.addEventListener('blur', () => this.show(''));
    box.addEventListener('selectionchange', () => this.isAtEnd || this.show(''));
    box.addEventListener('keydown', (event) => this.press(event));
  }

  get text(): string {
    return this.box.value;
  }

  set text(text: string) {
    this.box.value = text;
    this.show('');
  }

  /** As if typed, so that it can be undone. */
  insert(text: string): void {
    document.execCommand('insertText', false, text);
  }

  private get isAtEnd(): boolean {
    return this.box.selectionStart === this.text.length;
  }

  private press(event: KeyboardEvent): void {
    const offered = this.completion.textContent;
    if (event.key === 'Escape') this.show('');
    // With nothing on offer, Tab moves on as it does anywhere.
    if (event.key !== 'Tab' || event.shiftKey || event.isComposing || !offered || !this.isAtEnd) return;
    event.preventDefault();
    this.insert(offered);
  }

  private suggest(): void {
    const { text } = this;
    const whole = this.typed.textContent + this.completion.textContent;
    const isOpen = this.isAtEnd && !this.isComposing;
    // What the keys still match stays on offer until the answer comes.
    this.show(isOpen && this.completion.textContent !== '' && whole.startsWith(text) ? whole.slice(text.length) : '');
    const question = this.questions;
    if (isOpen)
      this.complete(text).then(
        (answer) => question === this.questions && this.show(answer),
        () => {},
      );
  }

  private show(completion: string): void {
    this.questions++;
    this.typed.textContent = this.text;
    this.completion.textContent = completion;
  }
}
