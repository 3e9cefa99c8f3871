/** The one state of a job. Each change is saved, and told to whoever draws it. */

import { call, type Draft, type Pair } from './api.js';
import { loadDrafts, loadTerms, loadWork, type Source, saveDrafts, saveTerms, saveWork } from './saved.js';
import { type Segment, type State, stateOf, textOf, type Work } from './segment.js';

export class Job {
  readonly segments: Segment[];
  terms: Pair[];
  /** Rises whenever the server would draft otherwise. */
  lessons = 0;
  /** Set while the browser will not store the work. */
  isUnsaved = false;
  private readonly listeners = new Set<() => void>();

  private constructor(
    readonly source: Source,
    readonly learns: boolean,
    drafts: Map<number, Draft>,
  ) {
    const { id, messages, details, codes } = source;
    const work = loadWork(id);
    this.segments = messages.map((message, at) => ({
      message,
      entry: details?.[at],
      codes: codes?.[at],
      work: work.get(at),
      draft: drafts.get(at),
    }));
    this.terms = loadTerms(source.pair);
    // Another tab may have the same job open.
    addEventListener('storage', ({ key, newValue }) => {
      if (key?.startsWith(`${id}:`) && newValue)
        this.update(Number(key.slice(id.length + 1)), { work: JSON.parse(newValue) });
    });
  }

  static async open(source: Source, learns: boolean): Promise<Job> {
    return new Job(source, learns, new Map(await loadDrafts(source.id)));
  }

  /** Returns the way to stop listening. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  stateAt(at: number): State {
    return stateOf(this.segments[at], this.learns);
  }

  /** Asks the server about this job's languages. */
  ask<Answer>(route: string, fields: object): Promise<Answer> {
    return call(route, { ...this.source.pair, ...fields });
  }

  setWork(at: number, change: Partial<Work>): void {
    const segment = this.segments[at];
    const work = { text: textOf(segment), isConfirmed: false, ...segment.work, ...change };
    try {
      saveWork(this.source.id, at, work);
    } catch {
      this.isUnsaved = true;
    }
    this.update(at, { work });
  }

  edit(at: number, text: string): void {
    this.setWork(at, { text, isConfirmed: false, isChecked: false, refusal: undefined });
  }

  setDrafts(drafts: [number, Draft][]): void {
    for (const [at, draft] of drafts) this.update(at, { draft });
    // A draft that is not saved is only made again.
    saveDrafts(this.source.id, drafts).catch(() => {});
  }

  setTerms(terms: Pair[]): void {
    this.terms = terms;
    saveTerms(this.source.pair, terms);
    this.lessons++;
    for (const at of this.segments.keys()) this.update(at, { checked: undefined });
  }

  /** Runs the checks on the texts that these segments now have. */
  async check(places: number[]): Promise<void> {
    const texts = places.map((at) => textOf(this.segments[at]));
    const q = places.map((at) => this.segments[at].message);
    const answers = await this.ask<Omit<NonNullable<Segment['checked']>, 'text'>[]>('smt/check', {
      q,
      s: texts,
      terms: this.terms,
    });
    for (const [index, at] of places.entries())
      if (textOf(this.segments[at]) === texts[index])
        this.update(at, { checked: { ...answers[index], text: texts[index] } });
  }

  update(at: number, change: Partial<Segment>): void {
    this.segments[at] = { ...this.segments[at], ...change };
    for (const listener of this.listeners) listener();
  }
}
