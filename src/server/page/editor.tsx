/** A text box with a completion after the cursor. The completion is drawn in a copy of the text that lies behind the box. */

import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';

interface Props {
  text: string;
  language: string;
  label: string;
  complete(prefix: string): Promise<string>;
  onEdit(text: string): void;
  onFocus(): void;
  /** The translator has pressed a key in it, or pointed into it. */
  onTouch(): void;
  onKey(event: KeyboardEvent): void;
}

/** As if typed, so that it can be undone. */
export function insert(box: HTMLTextAreaElement, text: string, replacesAll = false): void {
  box.focus();
  if (replacesAll) box.select();
  document.execCommand('insertText', false, text);
}

export function Editor({ text, language, label, complete, onEdit, onFocus, onTouch, onKey }: Props): JSX.Element {
  const box = useRef<HTMLTextAreaElement>(null);
  /** The text with its completion. What the keys still match stays on offer until the next answer comes. */
  const [offer, setOffer] = useState('');
  const questions = useRef(0);
  const completion = offer.startsWith(text) ? offer.slice(text.length) : '';
  const isAtEnd = (): boolean => box.current?.selectionStart === box.current?.value.length;
  function hide(): void {
    questions.current++;
    setOffer('');
  }
  function edit(isComposing: boolean): void {
    const { value } = box.current as HTMLTextAreaElement;
    if (value !== text) onEdit(value);
    if (isComposing || !isAtEnd() || value === '') {
      hide();
      return;
    }
    const question = ++questions.current;
    complete(value).then(
      (answer) => question === questions.current && setOffer(value + answer),
      () => {},
    );
  }
  function press(event: KeyboardEvent): void {
    // These keys belong to the input method. Safari tells so only by the key code.
    if (event.isComposing || event.keyCode === 229) return;
    if (event.key !== 'Enter') onTouch();
    if (/^(Escape|Arrow|Home)/.test(event.key)) hide();
    // With nothing on offer, Tab moves on as it does anywhere.
    if (event.key === 'Tab' && !event.shiftKey && completion !== '' && isAtEnd()) {
      event.preventDefault();
      insert(box.current as HTMLTextAreaElement, completion);
    } else onKey(event);
  }
  return (
    <div class="target">
      <div class="editor">
        {/* The last character gives height to an empty last line. */}
        <div aria-hidden="true" dir="auto" lang={language}>
          <span class="typed">{text}</span>
          <span class="completion">{completion}</span>
          {'\u200b'}
        </div>
        <textarea
          ref={box}
          rows={1}
          dir="auto"
          lang={language}
          aria-label={label}
          value={text}
          onInput={(event) => edit(event.isComposing)}
          onCompositionEnd={() => edit(false)}
          onFocus={onFocus}
          onBlur={hide}
          onPointerDown={onTouch}
          onClick={hide}
          onKeyDown={press}
        />
      </div>
      {completion !== '' && (
        <button
          type="button"
          class="take"
          tabIndex={-1}
          onPointerDown={(event) => event.preventDefault()}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => insert(box.current as HTMLTextAreaElement, completion)}
        >
          Take “{completion.trim()}”
        </button>
      )}
    </div>
  );
}
