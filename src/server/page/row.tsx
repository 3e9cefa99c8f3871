/** One segment on the screen. */

import { Component, createRef, type JSX } from 'preact';
import { Details, percent } from './details.js';
import { Editor, insert } from './editor.js';
import type { Job } from './job.js';
import { confidenceOf, findingsOf, isError, type Segment, STATES, showsDraft, textOf } from './segment.js';

export interface RowActions {
  enter(at: number): void;
  touch(at: number): void;
  confirm(at: number, isByKey: boolean): void;
  unconfirm(at: number): void;
  /** Returns whether the key was one of the list's. */
  press(event: KeyboardEvent, at: number): boolean;
  /** Whether typing should replace the segment's draft. */
  isUntouched(at: number): boolean;
}

interface Props {
  job: Job;
  at: number;
  segment: Segment;
  isActive: boolean;
  actions: RowActions;
}

const sentenceCount = (text: string): number =>
  text.match(/[.!?…]["'»”)\s]*(?:\s(?=\P{Ll})|$)|[。！？]/gu)?.length ?? 0;

function notesOf({ message, entry }: Segment, length: number): string[] {
  const { text, context, plural, maxLength } = message;
  const key =
    entry?.key.includes('\x04') || entry?.key === text || entry?.key === plural?.singular ? undefined : entry?.key;
  const form = /^\D/.test(entry?.form ?? '') ? entry?.form : plural && `${plural.form + 1} of ${plural.forms}`;
  const limit = maxLength !== undefined && `${length} of at most ${maxLength} characters`;
  return [
    key,
    context && context !== key && `Context: ${context}`,
    form && `Plural form: ${form}`,
    limit,
    ...(entry?.notes ?? []),
  ].filter((note) => typeof note === 'string' && note !== '') as string[];
}

export class Row extends Component<Props> {
  private readonly root = createRef<HTMLLIElement>();

  private get box(): HTMLTextAreaElement {
    return this.root.current?.querySelector('textarea') as HTMLTextAreaElement;
  }

  override shouldComponentUpdate({ segment, isActive }: Props): boolean {
    return segment !== this.props.segment || isActive !== this.props.isActive;
  }

  override componentDidUpdate(before: Props): void {
    const { segment, at, actions } = this.props;
    const isRedrafted = showsDraft(segment) && textOf(before.segment) !== textOf(segment);
    if (isRedrafted && document.activeElement === this.box && actions.isUntouched(at)) this.box.select();
  }

  private readonly complete = async (prefix: string): Promise<string> => {
    const { job, segment } = this.props;
    const q = segment.message.text;
    if (/[.!?…。！？]["'»”)\s]*$/.test(prefix) && sentenceCount(prefix) >= sentenceCount(q)) return '';
    return (
      (await job.ask<{ completions: { text: string }[] }>('smt/complete', { q, prefix, count: 1 })).completions[0]
        ?.text ?? ''
    );
  };

  private readonly press = (event: KeyboardEvent): void => {
    const { at, actions } = this.props;
    const button = event.altKey
      ? this.root.current?.querySelector<HTMLElement>(`[data-key="${event.code}"]`)
      : undefined;
    button?.click();
    if (button || actions.press(event, at)) event.preventDefault();
  };

  render({ job, at, segment, isActive, actions }: Props): JSX.Element {
    const { message, work } = segment;
    const { pair } = job.source;
    const [text, state, findings, confidence] = [
      textOf(segment),
      job.stateAt(at),
      findingsOf(segment),
      confidenceOf(segment),
    ];
    const notes = notesOf(segment, [...text.replace(/<\/?[gx]\d+\/?>/g, '')].length);
    return (
      <li ref={this.root} id={`segment-${at}`} class={`segment ${state}${isActive ? ' active' : ''}`}>
        <div class="note wide heading">
          <span>{at + 1}</span> <span class="state">{STATES[state]}</span>
          {confidence !== undefined && (
            <span>
              {showsDraft(segment) && segment.draft?.origin === 'memory' ? 'from the memory' : percent(confidence)}
            </span>
          )}
          {isActive && (
            <button
              type="button"
              tabIndex={-1}
              onClick={() => (work?.isConfirmed ? actions.unconfirm(at) : actions.confirm(at, false))}
            >
              {work?.isConfirmed ? 'Undo' : 'Confirm'}
            </button>
          )}
        </div>
        <div>
          <div class="source" dir="auto" lang={pair.source}>
            {message.text}
          </div>
          {notes.length > 0 && (
            <div class={isActive ? 'note about' : 'note about brief'} dir="auto">
              {notes.join(isActive ? '\n' : ' · ')}
            </div>
          )}
        </div>
        <div>
          <Editor
            text={text}
            language={pair.target}
            label={`Translation of: ${message.text.slice(0, 200)}`}
            complete={this.complete}
            onEdit={(edited) => job.edit(at, edited)}
            onFocus={() => actions.enter(at)}
            onTouch={() => actions.touch(at)}
            onKey={this.press}
          />
          <div aria-live={isActive ? 'polite' : undefined}>
            {findings.map((finding) => (
              <div key={finding.message} class={isError(finding) ? 'error' : 'warning'}>
                {isError(finding) ? '✖ Error:' : '⚠'} {finding.message}
              </div>
            ))}
            {work?.refusal && <div class="note">Confirmed, but not learned: {work.refusal}</div>}
          </div>
        </div>
        {isActive && (
          <Details job={job} at={at} segment={segment} put={(own, replacesAll) => insert(this.box, own, replacesAll)} />
        )}
      </li>
    );
  }
}
