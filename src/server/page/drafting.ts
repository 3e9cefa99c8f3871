/** Drafts and checks a job in the background, from the segment in hand onwards. */

import { connection, type Draft, pause, Refusal } from './api.js';
import type { Job } from './job.js';
import { type Segment, showsDraft, textOf } from './segment.js';

/** How many segments from the one in hand are drafted again after a correction. */
const AHEAD = 20;
/** A request should take about this long, so that a completion need not wait behind it. */
const REQUEST_MILLISECONDS = 300;
const [MAX_SEGMENTS, MAX_CHARACTERS] = [200, 50_000];

const NO_DRAFT: Draft = {
  text: '',
  origin: 'engine',
  warnings: [],
  confidence: 0,
  sourceTokens: [],
  targetTokens: [],
  links: [],
};

export class Drafting {
  onFailure: (message: string) => void = () => {};
  /** The segment in hand, and those that come after it on the screen. */
  private ahead: number[] = [];
  /** The translator has been in these, so their drafts are not changed behind their back. */
  private readonly read = new Set<number>();
  /** By segment, the job's `lessons` when it was drafted. */
  private readonly draftedAt = new Map<number, number>();
  private size = 4;
  private running: Promise<void> | undefined;
  private isStopped = false;
  private readonly unlisten: () => void;

  constructor(private readonly job: Job) {
    this.unlisten = job.listen(() => this.start());
    this.start();
  }

  stop(): void {
    this.isStopped = true;
    this.unlisten();
  }

  /** `order` has the segments as they are shown, from the one in hand. */
  moveTo(order: number[]): void {
    this.ahead = order.slice(0, AHEAD);
    this.start();
  }

  markRead(at: number): void {
    this.read.add(at);
  }

  /** Resolves once every segment has a text. It changes none that has. */
  async complete(): Promise<void> {
    for (let places = this.lacking(); places.length > 0; places = this.lacking()) await this.draft(places);
  }

  private start(): void {
    this.running ??= Promise.resolve().then(() => this.run());
  }

  /** The first `limit` that pass the test, within the size of a request. */
  private some(places: Iterable<number>, limit: number, test: (segment: Segment, at: number) => boolean): number[] {
    const found: number[] = [];
    let characters = 0;
    for (const at of places) {
      const segment = this.job.segments[at];
      if (!test(segment, at)) continue;
      characters += segment.message.text.length + textOf(segment).length;
      if (found.length === limit || (found.length > 0 && characters > MAX_CHARACTERS)) break;
      found.push(at);
    }
    return found;
  }

  private lacking(): number[] {
    return this.some(this.job.segments.keys(), this.size, (segment) => showsDraft(segment) && !segment.draft);
  }

  /** The most urgent request, if any is left. */
  private next(): Promise<void> | undefined {
    const { job, ahead, size } = this;
    const isStale = (segment: Segment, at: number): boolean =>
      (showsDraft(segment) || at === ahead[0]) &&
      (!segment.draft || ((this.draftedAt.get(at) ?? 0) < job.lessons && !this.read.has(at)));
    const isUnchecked = (segment: Segment, at: number): boolean =>
      at !== ahead[0] && textOf(segment) !== '' && segment.checked?.text !== textOf(segment);
    const near = this.some(ahead, size, isStale);
    if (near.length > 0) return this.draft(near);
    const unchecked = this.some(job.segments.keys(), MAX_SEGMENTS, isUnchecked);
    const lacking = unchecked.length < MAX_SEGMENTS / 4 ? this.lacking() : [];
    if (lacking.length > 0) return this.draft(lacking);
    return unchecked.length > 0 ? this.check(unchecked) : undefined;
  }

  private async run(): Promise<void> {
    for (let request = this.next(); request; request = this.isStopped ? undefined : this.next()) {
      await request.catch((error: Error) => {
        if (!connection.isDown) this.onFailure(error.message);
        return pause(2000);
      });
    }
    this.running = undefined;
  }

  private async check(places: number[]): Promise<void> {
    await this.job.check(places).catch((error: Error) => {
      if (!(error instanceof Refusal)) throw error;
      const findings = [{ kind: 'length', message: `not checked: ${error.message}` }];
      for (const at of places)
        this.job.update(at, { checked: { text: textOf(this.job.segments[at]), findings, terms: [] } });
    });
  }

  private async draft(places: number[]): Promise<void> {
    const { job } = this;
    const [{ lessons, terms }, start] = [job, performance.now()];
    const drafts = await job
      .ask<Draft[]>('smt/decode', { q: places.map((at) => job.segments[at].message), terms })
      .catch((error: Error) => {
        if (!(error instanceof Refusal)) throw error;
        return places.map(
          (): Draft => ({ ...NO_DRAFT, warnings: [{ kind: 'untranslated', message: `no draft: ${error.message}` }] }),
        );
      });
    const fitting = (places.length * REQUEST_MILLISECONDS) / (performance.now() - start);
    this.size = Math.round(Math.max(4, Math.min(fitting, 2 * this.size, MAX_SEGMENTS)));
    for (const at of places) this.draftedAt.set(at, lessons);
    const kept = places.flatMap((at, index): [number, Draft][] => {
      const { text, origin, warnings, confidence, sourceTokens, targetTokens, links } = drafts[index];
      return job.segments[at].draft && this.read.has(at)
        ? []
        : [[at, { text, origin, warnings, confidence, sourceTokens, targetTokens, links }]];
    });
    job.setDrafts(kept);
  }
}
