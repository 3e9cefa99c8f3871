/** A model's lessons: aligns new ones, saves them, and says what has changed. */

import { z } from 'zod';
import type { EngineName } from '../../engines/names.js';
import { takes } from '../../engines/registry.js';
import { UsageError } from '../../errors.js';
import type { Reporter } from '../../reporter.js';
import type { Lesson, LessonAlignment } from '../../store/journal.js';
import { Journal, latestOf, messageKey } from '../../store/journal.js';
import type { ModelReader } from '../../store/model-reader.js';
import type { Message } from '../../text/message.js';
import { translatingEngine } from '../setup.js';
import { alignerTag, LessonAligner } from './lesson-aligner.js';

const answerOf = ({ target, plural, tagged }: Lesson): string =>
  JSON.stringify([target, plural?.forms, tagged?.source, tagged?.target]);

export class Notebook {
  /** Oldest first, and aligned for this model if its engine can use that. A new list takes its place if any is forgotten. */
  lessons: Lesson[] = [];
  readonly journal: Journal;
  private readonly engine: EngineName;
  private readonly tag: string;
  private aligner: LessonAligner | undefined;
  private answers = new Map<string, string>();
  /** How many lessons of the journal have been read, counted by the aligner, and noted in `answers`. */
  private done = { read: 0, counted: 0, noted: 0 };
  private revision = 0;

  constructor(private readonly reader: ModelReader) {
    this.engine = translatingEngine(reader);
    this.tag = alignerTag(reader);
    this.journal = new Journal(reader.folder);
    this.catchUp();
  }

  /** Does now what the first lesson would have to wait for. */
  prepare(): void {
    if (!takes(this.engine, 'memory')) {
      throw new UsageError(
        `${this.reader.folder}: the ${this.engine} engine has no memory, so it can't learn; train with another --engine`,
      );
    }
    if (takes(this.engine, 'lessons')) this.readyAligner();
  }

  /** Saves the pairs that change something, and returns their number. Of several for one message, the last counts. */
  learn(pairs: Lesson[], reporter?: Reporter): number {
    this.refresh();
    this.prepare();
    for (; this.done.noted < this.lessons.length; this.done.noted++) {
      const lesson = this.lessons[this.done.noted];
      this.answers.set(messageKey(lesson), answerOf(lesson));
    }
    const fresh = latestOf(pairs).filter((pair) => this.answers.get(messageKey(pair)) !== answerOf(pair));
    const lessons = fresh.map(({ source, target, context, plural, tagged }, at) => {
      const lesson = this.aligned({ source, target, context, plural, tagged });
      reporter?.progress('Learning', at + 1, fresh.length);
      return lesson;
    });
    try {
      this.journal.append(lessons);
    } catch (error) {
      // The aligner has counted pairs that were not saved.
      this.aligner = undefined;
      this.done.counted = 0;
      throw error;
    }
    this.catchUp();
    return lessons.length;
  }

  /** Takes back the lessons that pass the test, and returns them. */
  forget(test: (lesson: Lesson) => boolean): Lesson[] {
    const lessons = this.journal.forget(test);
    this.catchUp();
    return lessons;
  }

  /** Saves the links that were made anew because the model was trained again, so that it opens quickly from now on. */
  saveAlignments(): void {
    const numbers = this.journal.numbered.flatMap((lesson, number) => (lesson === undefined ? [] : [number]));
    this.journal.append(
      numbers.flatMap((realign, at) => {
        const { alignment } = this.lessons[at];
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
      [this.revision, this.lessons, this.answers, this.aligner] = [revision, [], new Map(), undefined];
      this.done = { read: 0, counted: 0, noted: 0 };
    }
    for (; this.done.read < numbered.length; this.done.read++) {
      const lesson = numbered[this.done.read];
      if (lesson !== undefined) this.lessons.push(lesson.alignment?.model === this.tag ? lesson : this.aligned(lesson));
    }
  }

  private aligned(lesson: Lesson): Lesson {
    if (!takes(this.engine, 'lessons')) return { ...lesson, alignment: undefined };
    const aligner = this.readyAligner();
    const alignment = aligner.align(lesson);
    aligner.count(alignment);
    this.done.counted++;
    return { ...lesson, alignment };
  }

  private readyAligner(): LessonAligner {
    this.aligner ??= new LessonAligner(
      this.reader,
      this.reader.field('languages', z.object({ source: z.string(), target: z.string() })),
    );
    for (; this.done.counted < this.lessons.length; this.done.counted++)
      this.aligner.count(this.lessons[this.done.counted].alignment as LessonAlignment);
    return this.aligner;
  }
}

/** A correction of one message. Its other plural forms, if it has any, stay as they are. */
export function lessonOf(source: string | Message, target: string): Lesson {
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
