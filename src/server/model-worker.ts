/** The server's work on a model. Each worker thread has a `ModelWorker` for each model. */

import type { Translation } from '../engines/engine.js';
import type { DraftDocument, MarkedText } from '../formats/draft-document.js';
import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import type { FuzzyMatch } from '../memory/fuzzy-index.js';
import { FuzzyIndex } from '../memory/fuzzy-index.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import type { ReadOptions } from '../platform/files/input.js';
import type { LoadingTask } from '../platform/parallel/pool.js';
import { counted } from '../platform/report-numbers.js';
import { silentReporter } from '../platform/reporter.js';
import type { Correction } from '../platform/store/journal.js';
import type { Message } from '../text/message/message.js';
import type { Completion } from '../tools/predict/completion.js';
import type { Predictor } from '../tools/predict/text-predictor.js';
import { TranslationCompleters } from '../tools/predict/translation-completers.js';
import { createMessageTranslator, type Engines, loadEngines } from '../translator/create.js';
import type { NewCorrections } from '../translator/learning/workers.js';
import type { DecoderSetup } from '../translator/setup.js';

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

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

  translate(texts: (string | Message)[], count: number): Translation[][] {
    return texts.map((text) => this.messages.translate(text, count));
  }

  /** Like `translate`, but returns only the texts, which are quicker to send to the main thread. */
  translatePlain(texts: (string | Message)[], count: number): string[][] {
    return this.translate(texts, count).map((list) => list.map(({ text }) => text));
  }

  learn(corrections: Correction[]): void {
    for (const correction of corrections) {
      this.corrections.push(correction);
      this.messages.learn(correction);
      this.fuzzy?.add(correction);
    }
    this.predictor = undefined;
  }

  complete(source: string, prefix: string, count: number): Completion[] {
    this.completers ??= new TranslationCompleters(this.engines.words, this.setup, this.messages);
    this.predictor ??= this.completers.predictor();
    return this.predictor.complete(source, prefix, count);
  }

  matches(text: string): FuzzyMatch[] {
    if (this.fuzzy === undefined) {
      this.fuzzy = new FuzzyIndex(this.setup.memory);
      for (const correction of this.corrections) this.fuzzy.add(correction);
    }
    return this.fuzzy.find(text);
  }

  async translateHtml(html: string): Promise<string> {
    const { messages, fill } = await this.openFile({ name: 'q.html', bytes: Buffer.from(html) }, { encoding: 'utf-8' });
    return Buffer.from(fill(messages.map((message) => this.messages.translate(message, 1)[0])).bytes).toString();
  }

  async open(file: NamedFile): Promise<Message[]> {
    return (await this.openFile(file, {})).messages;
  }

  /** The file with a draft in place for each message, and the warnings from writing it. */
  async fill(file: NamedFile, drafts: MarkedText[]): Promise<{ bytes: Uint8Array; warnings: string[] }> {
    const warnings: string[] = [];
    const { messages, fill } = await this.openFile(file, {
      reporter: { ...silentReporter, warn: (text) => warnings.push(text) },
    });
    if (drafts.length !== messages.length)
      throw new DataError(`${file.name}: has ${counted(messages.length, 'segment')}, not ${drafts.length}`);
    return { bytes: fill(drafts).bytes, warnings };
  }

  private openFile({ name, bytes }: NamedFile, options: ReadOptions): Promise<DraftDocument> {
    const input = inputOf(name, bytes);
    // Packed files could grow past any limit.
    const format = bytes[0] === 0x1f ? undefined : draftFormatOf(input);
    if (format === undefined)
      throw new DataError(
        `${name}: not a file that can be opened here; use an unpacked one of ${DRAFT_FORMAT_NAMES.join(', ')}`,
      );
    const { source: from, target: to } = this.setup.text.languages;
    return format.open(input, { ...options, from, to });
  }
}

/** A call of one method of a model's `ModelWorker`. */
export interface ModelCall {
  model: number;
  method: keyof ModelWorker;
  parameters: unknown[];
}

export const modelTask: LoadingTask<DecoderSetup[], ModelCall, unknown> = {
  module: import.meta.url,
  name: 'modelTask',
  async start(setups) {
    const workers = await Promise.all(setups.map(async (setup) => new ModelWorker(await loadEngines(setup), setup)));
    return {
      run: ({ model, method, parameters }) => Reflect.apply(workers[model][method], workers[model], parameters),
      update: ({ model, corrections }: NewCorrections) => workers[model].learn(corrections),
    };
  },
};
