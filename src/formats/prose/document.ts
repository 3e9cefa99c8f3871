/** Puts the translations of a document's passages in their places, and keeps everything else. */

import { firstFailing } from '../../platform/collections/shared.js';
import { counted } from '../../platform/report-numbers.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Warning } from '../../text/message/message.js';
import type { DraftDocument, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak, type Marks } from '../draft-marks.js';
import { PassageMessage } from './passage-message.js';
import type { Passage, Range } from './passages.js';
import { lineAt, type SourceText } from './source-text.js';

/** A part of a document that is left as it is unless `accepts` its translation. */
export interface Guard extends Range {
  accepts(translated: string): boolean;
}

export const MISFIT: Warning = {
  kind: 'untranslated',
  message: 'the translation did not fit the markup, and is not used',
};

/** A passage may lie within a mark of another, as a link's title does. */
export function proseDocument(
  source: SourceText,
  passages: Passage[],
  guards: Guard[],
  reporter?: Reporter,
): DraftDocument {
  const messages = passages.toSorted((a, b) => a.start - b.start).map((passage) => new PassageMessage(passage));

  const firstFrom = (offset: number): number =>
    firstFailing(0, messages.length, (at) => messages[at].passage.start < offset);

  function fill(given: (MarkedText | undefined)[], minConfidence?: number): FilledDocument {
    const drafts = messages.map(({ text }, at): MarkedText => given[at] ?? { text, origin: 'engine', warnings: [] });
    const translations: (string | undefined)[] = new Array(messages.length);
    const left = new Set<number>();
    function written({ start, end }: Range): string {
      let [text, copied] = ['', start];
      for (let at = firstFrom(start); messages[at]?.passage.start < end; at++) {
        const { passage } = messages[at];
        if (translations[at] === undefined || passage.start < copied) continue;
        text += source.text.slice(copied, passage.start) + translations[at];
        copied = passage.end;
      }
      return text + source.text.slice(copied, end);
    }
    // Backwards, so that a passage is ready before the one around it.
    for (let at = messages.length - 1; at >= 0; at--) {
      if (drafts[at].text === messages[at].text || isWeak(drafts[at], minConfidence)) continue;
      translations[at] = messages[at].restore(drafts[at].text, written);
      if (translations[at] === undefined) left.add(at);
    }
    for (const guard of guards) {
      const translated = written(guard);
      if (translated === source.text.slice(guard.start, guard.end) || guard.accepts(translated)) continue;
      for (let at = firstFrom(guard.start); messages[at]?.passage.start < guard.end; at++) {
        translations[at] = undefined;
        if (!isWeak(drafts[at], minConfidence)) left.add(at);
      }
    }
    if (left.size > 0) {
      const line = lineAt(source.text, messages[messages.findIndex((_, at) => left.has(at))].passage.start);
      reporter?.warn(
        `${source.name}: ${counted(left.size, 'segment')} left untranslated, the first on line ${line}, ` +
          'since the translation did not fit the markup',
      );
    }
    const entries = drafts
      .map(
        ({ origin, confidence, warnings }, at): Marks => ({
          origin,
          confidence,
          warnings: left.has(at) ? [...warnings, MISFIT] : warnings,
        }),
      )
      .filter((marks) => !isWeak(marks, minConfidence));
    return {
      bytes: source.encode(written({ start: 0, end: source.text.length })),
      entries,
      weakCount: drafts.length - entries.length,
    };
  }
  return {
    messages: messages.map(({ text }) => ({ text, syntaxes: 'prose' })),
    codesOf: (at) => messages[at].codes(({ start, end }) => source.text.slice(start, end)),
    fill,
  };
}
