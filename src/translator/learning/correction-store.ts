/** A model's corrections: aligns new ones, saves them, and says what has changed. */

import { z } from 'zod';
import type { EngineName } from '../../engines/names.js';
import { hasWordEngine, takes } from '../../engines/registry.js';
import { UsageError } from '../../platform/errors.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Correction, CorrectionAlignment } from '../../platform/store/journal.js';
import { Journal, latestOf, messageKey } from '../../platform/store/journal.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { Message } from '../../text/message/message.js';
import { translatingEngine } from '../setup.js';
import { alignerTag, CorrectionAligner } from './correction-aligner.js';

const answerOf = ({ target, plural, tagged }: Correction): string =>
  JSON.stringify([target, plural?.forms, tagged?.source, tagged?.target]);

export class CorrectionStore {
  /** Oldest first, and aligned for this model if its engine can use that. A new list takes its place if any is forgotten. */
  corrections: Correction[] = [];
  readonly journal: Journal;
  private readonly engine: EngineName;
  private readonly aligns: boolean;
  private readonly tag: string;
  private aligner: CorrectionAligner | undefined;
  private answers = new Map<string, string>();
  /** How many corrections of the journal have been read, counted by the aligner, and noted in `answers`. */
  private done = { read: 0, counted: 0, noted: 0 };
  private revision = 0;

  constructor(private readonly reader: ModelReader) {
    this.engine = translatingEngine(reader);
    this.aligns = takes(this.engine, 'corrections') && hasWordEngine(reader);
    this.tag = alignerTag(reader);
    this.journal = new Journal(reader.folder);
    this.catchUp();
  }

  /** Does now what the first correction would have to wait for. */
  prepare(): void {
    if (!takes(this.engine, 'memory')) {
      throw new UsageError(
        `${this.reader.folder}: the ${this.engine} engine has no memory, so it can't learn; train with another --engine`,
      );
    }
    if (this.aligns) this.readyAligner();
  }

  /** Saves the pairs that change something, and returns their number. Of several for one message, the last counts. */
  learn(pairs: Correction[], reporter?: Reporter): number {
    this.refresh();
    this.prepare();
    for (; this.done.noted < this.corrections.length; this.done.noted++) {
      const correction = this.corrections[this.done.noted];
      this.answers.set(messageKey(correction), answerOf(correction));
    }
    const fresh = latestOf(pairs).filter((pair) => this.answers.get(messageKey(pair)) !== answerOf(pair));
    const corrections = fresh.map(({ source, target, context, plural, tagged }, at) => {
      const correction = this.aligned({ source, target, context, plural, tagged });
      reporter?.progress('Learning', at + 1, fresh.length);
      return correction;
    });
    try {
      this.journal.append(corrections);
    } catch (error) {
      // The aligner has counted pairs that were not saved.
      this.aligner = undefined;
      this.done.counted = 0;
      throw error;
    }
    this.catchUp();
    return corrections.length;
  }

  /** Takes back the corrections that pass the test, and returns them. */
  forget(test: (correction: Correction) => boolean): Correction[] {
    const corrections = this.journal.forget(test);
    this.catchUp();
    return corrections;
  }

  /** Saves the links that were made anew because the model was trained again, so that it opens quickly from now on. */
  saveAlignments(): void {
    const numbers = this.journal.numbered.flatMap((correction, number) => (correction === undefined ? [] : [number]));
    this.journal.append(
      numbers.flatMap((realign, at) => {
        const { alignment } = this.corrections[at];
        return alignment === undefined || alignment === this.journal.numbered[realign]?.alignment
          ? []
          : [{ realign, alignment }];
      }),
    );
    this.catchUp();
  }

  /** Takes in what other programs have learned or forgotten. */
  refresh(): void {
    this.journal.refresh();
    this.catchUp();
  }

  private catchUp(): void {
    const { numbered, revision } = this.journal;
    if (revision !== this.revision) {
      [this.revision, this.corrections, this.answers, this.aligner] = [revision, [], new Map(), undefined];
      this.done = { read: 0, counted: 0, noted: 0 };
    }
    for (; this.done.read < numbered.length; this.done.read++) {
      const correction = numbered[this.done.read];
      if (correction !== undefined)
        this.corrections.push(correction.alignment?.model === this.tag ? correction : this.aligned(correction));
    }
  }

  private aligned(correction: Correction): Correction {
    if (!this.aligns) return { ...correction, alignment: undefined };
    const aligner = this.readyAligner();
    const alignment = aligner.align(correction);
    aligner.count(alignment);
    this.done.counted++;
    return { ...correction, alignment };
  }

  private readyAligner(): CorrectionAligner {
    this.aligner ??= new CorrectionAligner(
      this.reader,
      this.reader.field('languages', z.object({ source: z.string(), target: z.string() })),
    );
    for (; this.done.counted < this.corrections.length; this.done.counted++)
      this.aligner.count(this.corrections[this.done.counted].alignment as CorrectionAlignment);
    return this.aligner;
  }
}

/** A correction of one message. Its other plural forms, if it has any, stay as they are. */
export function correctionOf(source: string | Message, target: string): Correction {
  const { text, context, plural }: Message = typeof source === 'string' ? { text: source } : source;
  if (typeof text !== 'string' || typeof target !== 'string' || text.trim() === '' || target.trim() === '') {
    throw new UsageError('a pair to learn needs text on both sides');
  }
  const forms = Array.from({ length: plural?.forms ?? 0 }, (_, form) => (form === plural?.form ? target : ''));
  return {
    source: text,
    target,
    context,
    plural: plural && { singular: plural.singular, plural: plural.plural, forms },
  };
}
