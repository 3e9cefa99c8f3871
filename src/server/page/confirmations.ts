/**
 * The queue of confirmations. It is no list of its own: a segment is in it while what the server knows differs from what
 * the translator has done, so a reload loses nothing.
 */

import { connection, pause, Refusal } from './api.js';
import type { Job } from './job.js';
import { isError, isPending, type Work } from './segment.js';

const RETRY_MILLISECONDS = 1000;

export class Confirmations {
  /** Hears of a confirmation that the checks have taken back, and of a failure that will be tried again. */
  onNews: (message: string) => void = () => {};
  private running: Promise<void> | undefined;

  constructor(private readonly job: Job) {
    job.listen(() => this.start());
    this.start();
  }

  private start(): void {
    // After the change that is being made, and any that come with it.
    this.running ??= Promise.resolve().then(() => this.run());
  }

  private async run(): Promise<void> {
    const { job } = this;
    for (;;) {
      const at = job.segments.findIndex(({ work }) => work && isPending(work, job.learns));
      if (at < 0) break;
      await this.send(at).catch((error: Error) => {
        if (!connection.isDown) this.onNews(`Segment ${at + 1} is pending: ${error.message}`);
        return pause(RETRY_MILLISECONDS);
      });
    }
    this.running = undefined;
  }

  private async send(at: number): Promise<void> {
    const { job } = this;
    const { message: q, work } = job.segments[at];
    const { text, isConfirmed, isChecked, taught } = work as Work;
    const isStill = (): boolean =>
      job.segments[at].work?.text === text && job.segments[at].work?.isConfirmed === isConfirmed;
    try {
      if (isConfirmed && !isChecked) {
        await job.check([at]);
        const error = job.segments[at].checked?.findings.find(isError);
        if (!isStill()) return;
        job.setWork(at, { isChecked: !error, isConfirmed: !error });
        if (error) this.onNews(`Segment ${at + 1} is not confirmed: ${error.message}`);
        return;
      }
      await job.ask(isConfirmed ? 'suggest' : 'smt/forget', { q, s: isConfirmed ? text : taught });
      job.lessons++;
      job.setWork(at, { taught: isConfirmed ? text : undefined });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (isStill()) job.setWork(at, isConfirmed ? { isChecked: true, refusal: error.message } : { taught: undefined });
    }
  }
}
