/** A model's corrections: checks and aligns new ones, saves them, and says what has changed. */

import { z } from 'zod';
import { type Finding, toWarning } from '../../checks/check.js';
import { checkMessage } from '../../checks/message.js';
import { evenlySpaced } from '../../corpus/filters.js';
import type { Languages } from '../../corpus/training-corpus.js';
import type { EngineName } from '../../engines/names.js';
import { hasWordEngine, takes } from '../../engines/registry.js';
import { UsageError } from '../../platform/errors.js';
import type { Reporter } from '../../platform/reporter.js';
import { type Correction, digestOf, Journal, latestOf, messageKey } from '../../platform/store/journal.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { Message, Warning } from '../../text/message/message.js';
import { translatingEngine } from '../setup.js';
import { alignerTag, CorrectionAligner } from './correction-aligner.js';

export class CorrectionStore {
  /**
   * The latest for each message, oldest first, and aligned for this model if its engine can use that. A new list takes its
   * place if any is replaced or forgotten.
   */
  corrections: Correction[] = [];
  readonly journal: Journal;
  readonly languages: Languages;
  private readonly engine: EngineName;
  private readonly aligns: boolean;
  private readonly tag: string;
  private aligner: CorrectionAligner | undefined;
  private readonly byMessage = new Map<string, Correction>();
  /** By a correction as the journal has it, the same with its links for this model. */
  private readonly realigned = new WeakMap<Correction, Correction>();
  /** How many corrections of the journal have been read, and in which of its revisions. */
  private read = 0;
  private revision = 0;

  constructor(private readonly reader: ModelReader) {
    this.engine = translatingEngine(reader);
    this.languages = reader.field('languages', z.object({ source: z.string(), target: z.string() }));
    this.aligns = takes(this.engine, 'corrections') && hasWordEngine(reader);
    this.tag = alignerTag(reader);
    this.journal = new Journal(reader.folder);
    this.catchUp();
  }

  /** Does now what the first correction would have to wait for, or fail on. */
  prepare(): void {
    if (!takes(this.engine, 'memory')) {
      throw new UsageError(
        `${this.reader.folder}: the ${this.engine} engine has no memory, so it can't learn; train with another --engine`,
      );
    }
    this.journal.assertWritable();
    if (this.aligns) this.aligner ??= new CorrectionAligner(this.reader, this.languages);
  }

  /** Saves the pairs that change something, and returns their number. Of several for one message, the last counts. */
  learn(pairs: Correction[], reporter?: Reporter): number {
    this.refresh();
    this.prepare();
    const fresh = latestOf(pairs).filter((pair) => {
      const known = this.byMessage.get(messageKey(pair));
      return known === undefined || digestOf(known) !== digestOf(pair);
    });
    const corrections = fresh.map(({ source, target, context, plural, tagged }, at) => {
      reporter?.progress('Learning', at + 1, fresh.length);
      return this.aligned({ source, target, context, plural, tagged });
    });
    this.journal.append(corrections);
    this.catchUp();
    return corrections.length;
  }

  /** Learns the translation of one message, or throws if it would break a program. */
  learnOne(source: string | Message, target: string): { isNew: boolean; warnings: Warning[] } {
    const correction = correctionOf(source, target);
    const findings = checkMessage(typeof source === 'string' ? { text: source } : source, target, this.languages);
    const error = findings.find(({ severity }: Finding) => severity === 'error');
    if (error) throw new UsageError(`not learned, as it would break a program: ${error.message}`);
    return { isNew: this.learn([correction]) > 0, warnings: findings.map(toWarning) };
  }

  /** Takes back the corrections that pass the test, and returns them. */
  forget(test: (correction: Correction) => boolean): Correction[] {
    const corrections = this.journal.forget(test);
    this.catchUp();
    return corrections;
  }

  /** Saves the links that were made anew because the model was trained again, so that it opens quickly from now on. */
  saveAlignments(): void {
    const changed = latestOf(this.journal.corrections).flatMap((correction) => {
      const alignment = this.realigned.get(correction)?.alignment;
      return alignment ? { realigns: digestOf(correction), alignment } : [];
    });
    this.journal.append(changed);
    this.catchUp();
  }

  /** Takes in what other programs have learned or forgotten. */
  refresh(): void {
    this.journal.refresh();
    this.catchUp();
  }

  private catchUp(): void {
    const { numbered, revision } = this.journal;
    let isReplaced = revision !== this.revision;
    if (isReplaced) {
      [this.revision, this.read] = [revision, 0];
      this.byMessage.clear();
    }
    const added = numbered.slice(this.read).filter((correction) => correction !== undefined);
    this.read = numbered.length;
    for (const correction of added) {
      const key = messageKey(correction);
      if (this.byMessage.delete(key)) isReplaced = true;
      this.byMessage.set(key, correction);
    }
    if (isReplaced) this.corrections = [];
    for (const correction of isReplaced ? this.byMessage.values() : added) {
      const isCurrent = correction.alignment?.model === this.tag;
      if (!isCurrent && !this.realigned.has(correction)) this.realigned.set(correction, this.aligned(correction));
      this.corrections.push(this.realigned.get(correction) ?? correction);
    }
  }

  /** The links depend on the pair and the model alone, so taking one pair back leaves no trace in the others. */
  private aligned(correction: Correction): Correction {
    if (this.aligns) this.aligner ??= new CorrectionAligner(this.reader, this.languages);
    return { ...correction, alignment: this.aligner?.align(correction) };
  }
}

/** A correction of one message. Its other plural forms, if it has any, stay as they are. */
function correctionOf(source: string | Message, target: string): Correction {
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

/** A test for the corrections of a text, spacing aside. A message narrows it to its own context and plural form. */
export function isCorrectionOf(source: string | Message, target?: string): (correction: Correction) => boolean {
  const message = typeof source === 'string' ? undefined : source;
  const [text, wanted] = [evenlySpaced(message?.text ?? (source as string)), target && evenlySpaced(target)];
  return (correction) =>
    evenlySpaced(correction.source) === text &&
    (wanted === undefined || evenlySpaced(correction.target) === wanted) &&
    (message === undefined || correction.context === message.context) &&
    (message?.plural === undefined || Boolean(correction.plural?.forms[message.plural.form]));
}
