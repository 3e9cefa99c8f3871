/** The served models, and the threads that work on them. Corrections are saved here, and then told to every thread. */

import type { Languages } from '../corpus/training-corpus.js';
import { UsageError } from '../platform/errors.js';
import { WorkerPool } from '../platform/parallel/pool.js';
import type { Correction } from '../platform/store/journal.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { canonicalTag, isSameLanguage } from '../text/languages/names.js';
import { CorrectionStore } from '../translator/learning/correction-store.js';
import type { DecoderSetup } from '../translator/setup.js';
import { loadDecoderSetup } from '../translator/setup.js';
import type { Order, Outcome } from './desk.js';
import { type Desk, deskTask } from './desk.js';
import { Refusal } from './limits.js';

export class Office {
  readonly pairs: Languages[];
  private run: (order: Order) => Promise<Promise<Outcome>>;

  private constructor(
    private readonly setups: DecoderSetup[],
    private readonly stores: CorrectionStore[],
    private readonly pool: WorkerPool,
  ) {
    this.pairs = setups.map(({ text }) => text.languages);
    this.run = pool.start(deskTask, setups);
  }

  static async open(folders: string[], learns: boolean, threads: number): Promise<Office> {
    const [setups, stores]: [DecoderSetup[], CorrectionStore[]] = [[], []];
    for (const folder of folders) {
      const reader = ModelReader.open(folder);
      const store = new CorrectionStore(reader);
      reader.verify();
      if (learns) store.prepare();
      const setup = { ...(await loadDecoderSetup(reader)), corrections: store.corrections };
      const { source, target } = setup.text.languages;
      const twin = setups.findIndex(
        ({ text: { languages } }) => languages.source === source && languages.target === target,
      );
      if (twin >= 0)
        throw new UsageError(`${folders[twin]} and ${folder} both translate ${source} to ${target}; serve one of them`);
      setups.push(setup);
      stores.push(store);
    }
    // With a second thread, one long text never holds up the others.
    const office = new Office(setups, stores, new WorkerPool(Math.max(2, threads)));
    await Promise.all(Array.from({ length: office.pool.threads }, () => office.ask(0, 'translate', [''], 1)));
    return office;
  }

  /** The words of each language that a model reads or writes, the commonest first. */
  get wordLists(): [string, string[]][] {
    return this.setups.flatMap(({ text }): [string, string[]][] => [
      [text.languages.source, text.sourceWords],
      [text.languages.target, text.targetWords],
    ]);
  }

  modelFor(source: string, target: string): number {
    const find = (fits: (a: string, b: string) => boolean): number =>
      this.pairs.findIndex((pair) => fits(pair.source, source) && fits(pair.target, target));
    const model = [find((a, b) => canonicalTag(a) === canonicalTag(b)), find(isSameLanguage)].find(
      (found) => found >= 0,
    );
    if (model !== undefined) return model;
    throw new Refusal(
      400,
      `${source} to ${target} is not supported; this server has ${this.pairs.map((pair) => `${pair.source} to ${pair.target}`).join(', ')}`,
    );
  }

  async ask<Method extends keyof Desk>(
    model: number,
    method: Method,
    ...parameters: Parameters<Desk[Method]>
  ): Promise<Awaited<ReturnType<Desk[Method]>>> {
    const outcome = await this.run({ model, method, parameters });
    if ('fault' in outcome) throw new Refusal(400, outcome.fault);
    return outcome.result as Awaited<ReturnType<Desk[Method]>>;
  }

  /** Works through a request's parts, and leaves a thread free for other requests. */
  async inTurn<Part, Result>(parts: Part[], work: (part: Part) => Promise<Result>): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    const feed = async (): Promise<void> => {
      for (let at = next++; at < parts.length; at = next++) results[at] = await work(parts[at]);
    };
    await Promise.all(Array.from({ length: Math.min(parts.length, this.pool.threads - 1) }, feed));
    return results;
  }

  /** Returns once it is on the disk. Any request that comes later sees it. */
  learn(model: number, correction: Correction): void {
    const [store, setup] = [this.stores[model], this.setups[model]];
    const known = store.corrections.length;
    try {
      store.learn([correction]);
    } finally {
      if (store.corrections === setup.corrections)
        this.pool.tell({ model, method: 'learn', parameters: [store.corrections.slice(known)] } satisfies Order);
      else {
        setup.corrections = store.corrections;
        this.run = this.pool.start(deskTask, this.setups);
      }
    }
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
