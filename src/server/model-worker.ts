/** The server's work on a model. Each worker thread has a `ModelWorker` for each of its models. */

import type { Translation } from '../engines/engine.js';
import { FuzzyIndex, type FuzzyMatch } from '../memory/fuzzy-index.js';
import type { LoadingTask } from '../platform/parallel/pool.js';
import type { Correction } from '../platform/store/journal.js';
import type { Message } from '../text/message/message.js';
import type { Term } from '../text/terms.js';
import type { Completion } from '../tools/predict/completion.js';
import type { Predictor } from '../tools/predict/text-predictor.js';
import { TranslationCompleters } from '../tools/predict/translation-completers.js';
import { createMessageTranslator, type Engines, loadEngines } from '../translator/create.js';
import type { NewCorrections } from '../translator/learning/workers.js';
import type { DecoderSetup } from '../translator/setup.js';

export class ModelWorker {
  private readonly messages: ReturnType<typeof createMessageTranslator>;
  private readonly corrections: Correction[];
  private completers: TranslationCompleters | undefined;
  private predictor: Predictor | undefined;
  private fuzzy: FuzzyIndex | undefined;

  constructor(
    private readonly engines: Engines,
    private readonly setup: DecoderSetup,
  ) {
    this.messages = createMessageTranslator(engines, setup);
    this.corrections = [...(setup.corrections ?? [])];
  }

  translate(texts: (string | Message)[], count: number, terms?: Term[]): Promise<Translation[][]> {
    return this.messages.translateBatch(texts, count, terms);
  }

  /** This worker with the new corrections, or another if they replace its own. */
  updated({ corrections, areAll }: NewCorrections): ModelWorker {
    if (areAll) return new ModelWorker(this.engines, { ...this.setup, corrections });
    for (const correction of corrections) {
      this.corrections.push(correction);
      this.messages.learn(correction);
      this.fuzzy?.add(correction);
    }
    this.predictor = undefined;
    return this;
  }

  complete(source: string, prefix: string, count: number): Completion[] {
    this.completers ??= new TranslationCompleters(this.engines.words, this.setup, this.messages);
    this.predictor ??= this.completers.predictor();
    return this.predictor.complete(source, prefix, count);
  }

  matches(text: string): FuzzyMatch[] {
    return this.index().find(text);
  }

  search(phrase: string, limit: number): Omit<FuzzyMatch, 'similarity'>[] {
    return this.index().search(phrase, limit);
  }

  private index(): FuzzyIndex {
    if (this.fuzzy === undefined) {
      this.fuzzy = new FuzzyIndex(this.setup.memory, this.setup.text.languages.source);
      for (const correction of this.corrections) this.fuzzy.add(correction);
    }
    return this.fuzzy;
  }
}

export type ModelMethod = Exclude<keyof ModelWorker, 'updated'>;

/** A call of one method of a model's `ModelWorker`. */
export interface ModelCall {
  model: number;
  method: ModelMethod;
  parameters: unknown[];
}

export interface ModelContext {
  setups: DecoderSetup[];
  /** For a network's arithmetic. */
  threads: number;
}

export const modelTask: LoadingTask<ModelContext, ModelCall, unknown> = {
  module: import.meta.url,
  name: 'modelTask',
  async start({ setups, threads }) {
    const workers: ModelWorker[] = [];
    for (const setup of setups) workers.push(new ModelWorker(await loadEngines(setup, threads), setup));
    return {
      run: ({ model, method, parameters }) => Reflect.apply(workers[model][method], workers[model], parameters),
      update(change: NewCorrections): void {
        workers[change.model] = workers[change.model].updated(change);
      },
    };
  },
};
