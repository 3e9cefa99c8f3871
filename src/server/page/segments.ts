/** The segments of one job, and the way down them. */

import type { Translation } from '../../engines/engine.js';
import { call, type Match, type Message } from './api.js';
import { Details } from './details.js';
import { byId, element, inLanguage, reportFailure, say } from './dom.js';
import { Editor } from './editor.js';
import { type Job, loadWork, saveWork, type Work } from './saved.js';

/** How many segments from the one in hand are drafted, and drafted again after each correction. */
const AHEAD = 20;

interface Segment {
  message: Message;
  row: HTMLElement;
  editor: Editor;
  /** Absent until the translator has touched it. */
  work?: Work;
  draft?: Translation;
  /** The number of corrections that the draft had heard of. */
  draftedAfter?: number;
  match?: Match;
}

export class Segments {
  private readonly all: Segment[];
  private readonly details: Details;
  private active = -1;
  private corrections = 0;

  constructor(
    readonly job: Job,
    private readonly learns: boolean,
  ) {
    this.details = new Details(job.pair);
    this.all = job.messages.map((message, at) => this.create(message, at));
    byId('segments').replaceChildren();
    for (const { row } of this.all) byId('segments').append(row);
    this.count();
    this.focus(
      Math.max(
        0,
        this.all.findIndex(({ work }) => !work?.isConfirmed),
      ),
    );
  }

  get hasWork(): boolean {
    return this.all.some(({ work }) => work !== undefined);
  }

  /** A text for every segment: the translator's, or else a fresh draft. */
  async drafts(): Promise<(Partial<Translation> & { text: string; isApproved: boolean })[]> {
    for (let at = 0; at < this.all.length; at += AHEAD) await this.draftFrom(at);
    return this.all.map(({ work, draft }) => ({
      text: work?.text ?? draft?.text ?? '',
      isApproved: work?.isConfirmed ?? false,
      ...(work === undefined && { origin: draft?.origin, warnings: draft?.warnings, confidence: draft?.confidence }),
    }));
  }

  private create(message: Message, at: number): Segment {
    const { pair } = this.job;
    const complete = async (prefix: string): Promise<string> =>
      (await call<{ completions: { text: string }[] }>('smt/complete', { ...pair, q: message.text, prefix, count: 1 }))
        .completions[0]?.text ?? '';
    const editor = new Editor(pair.target, `Translation of: ${message.text}`, complete, () => this.record(at, false));
    const about = [
      message.context,
      message.plural && `plural form ${message.plural.form + 1} of ${message.plural.forms}`,
    ]
      .filter(Boolean)
      .join(', ');
    const source = element(
      'div',
      '',
      inLanguage(element('div', 'source', message.text), pair.source),
      element('div', 'note', about),
    );
    const row = element('section', 'segment', source, editor.root);
    const work = loadWork(this.job, at);
    editor.text = work?.text ?? '';
    row.classList.toggle('confirmed', work?.isConfirmed ?? false);
    editor.box.addEventListener('focus', () => this.activate(at).catch(reportFailure));
    editor.box.addEventListener('keydown', (event) => this.press(event, at));
    editor.box.addEventListener('keyup', () => this.details.lightAtCursor(editor.text, editor.box.selectionStart));
    return { message, row, editor, work };
  }

  private press(event: KeyboardEvent, at: number): void {
    // These keys belong to the input method. Safari tells so only by the key code.
    if (event.isComposing || event.keyCode === 229) return;
    const { editor, draft, match } = this.all[at];
    const offered = event.altKey ? { Digit1: draft?.text, Digit2: match?.target }[event.code] : undefined;
    if (event.key === 'Enter' && !event.shiftKey) this.confirm(at).catch(reportFailure);
    else if (event.altKey && (event.key === 'ArrowDown' || event.key === 'ArrowUp'))
      this.focus(at + (event.key === 'ArrowDown' ? 1 : -1));
    else if (offered === undefined) return;
    else {
      editor.box.select();
      editor.insert(offered);
    }
    event.preventDefault();
  }

  /** An untouched draft is selected, so that typing replaces it. */
  private focus(at: number): void {
    const segment: Segment | undefined = this.all[at];
    segment?.editor.box.focus({ preventScroll: true });
    segment?.row.scrollIntoView({ block: 'nearest' });
    if (segment?.work === undefined) segment?.editor.box.select();
  }

  private async activate(at: number): Promise<void> {
    const segment = this.all[at];
    const show = (): void => void (this.active === at && this.details.show(segment.draft, segment.match));
    this.all[this.active]?.row.classList.remove('active');
    this.active = at;
    segment.row.classList.add('active');
    segment.row.append(this.details.root);
    show();
    await this.draftFrom(at);
    show();
    [segment.match] = (
      await call<{ matches: Match[] }>('smt/matches', { ...this.job.pair, q: segment.message.text })
    ).matches;
    show();
  }

  private async draftFrom(first: number): Promise<void> {
    const { corrections } = this;
    const stale = this.all.slice(first, first + AHEAD).filter(({ draftedAfter }) => draftedAfter !== corrections);
    if (stale.length === 0) return;
    const drafts = await call<Translation[]>('smt/decode', {
      ...this.job.pair,
      q: stale.map(({ message }) => message),
    });
    for (const [at, segment] of stale.entries()) {
      if (corrections < (segment.draftedAfter ?? 0)) continue;
      Object.assign(segment, { draft: drafts[at], draftedAfter: corrections });
      if (segment.work !== undefined || segment.editor.text === drafts[at].text) continue;
      segment.editor.text = drafts[at].text;
      if (document.activeElement === segment.editor.box) segment.editor.box.select();
    }
  }

  private async confirm(at: number): Promise<void> {
    const { message, editor } = this.all[at];
    const { text } = editor;
    if (text.trim() === '') return say('Type a translation first.', true);
    this.record(at, true);
    if (at + 1 < this.all.length) this.focus(at + 1);
    else byId('download').focus();
    if (!this.learns) return say('Confirmed. Start the server with --learn to have it learn from you.');
    await call('suggest', { ...this.job.pair, q: message, s: text }).catch((error: Error) => {
      this.record(at, false);
      throw new Error(`Segment ${at + 1} was not learned, so confirm it again. ${error.message}`);
    });
    this.corrections++;
    await this.activate(this.active);
    say(`Learned segment ${at + 1}.`);
  }

  private record(at: number, isConfirmed: boolean): void {
    const segment = this.all[at];
    segment.work = { text: segment.editor.text, isConfirmed };
    segment.row.classList.toggle('confirmed', isConfirmed);
    this.count();
    try {
      saveWork(this.job, at, segment.work);
    } catch {
      say("The browser's storage is full, so a reload would lose this. Download the file.", true);
    }
  }

  private count(): void {
    byId('count').textContent =
      `${this.all.filter(({ work }) => work?.isConfirmed).length} of ${this.all.length} confirmed`;
  }
}
