/** Lines up the strings of PO and XLIFF files, so that drafts can be scored against finished translations. */

import type { DocumentString } from '../formats/draft-document.js';
import { DataError } from '../platform/errors.js';
import { LineWarnings } from '../platform/files/line-warnings.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import type { Reporter } from '../platform/reporter.js';
import { normalize } from './comparison.js';

export interface ReadDocument {
  name: string;
  strings: DocumentString[];
}

/** Each list is by file, then by string, in the first reference's order. */
export interface MatchedDocuments {
  drafts: DocumentString[][];
  /** Where a further reference has no finished translation, it repeats the first: a blank would count as a length of 0. */
  references: string[][];
}

const textKey = ({ context = '', source, form = 0 }: DocumentString): string =>
  JSON.stringify([context, normalize(source), form]);
const idKey = (string: DocumentString): string => textKey(string) + (string.id ?? '');

/** The match in `offered` of each of `wanted`: by text and id, then by text alone, since tools renumber the ids. */
function counterparts(wanted: DocumentString[], offered: DocumentString[]): (DocumentString | undefined)[] {
  const found: (DocumentString | undefined)[] = wanted.map(() => undefined);
  for (const keyOf of [idKey, textKey]) {
    const taken = new Set(found);
    const free = new Map<string, DocumentString[]>();
    for (const string of offered.filter((each) => !taken.has(each)).reverse()) {
      const key = keyOf(string);
      if (!free.has(key)) free.set(key, []);
      free.get(key)?.push(string);
    }
    for (const [at, string] of wanted.entries()) found[at] ??= free.get(keyOf(string))?.pop();
  }
  return found;
}

const finishedText = (string: DocumentString | undefined): string => (string?.isFinished ? string.translation : '');

function reportOnDraft({ name, strings }: ReadDocument, scored: DocumentString[], reporter?: Reporter): void {
  const empty = new LineWarnings(name, 'has no translation, and is scored as blank', reporter);
  for (const { translation, line } of scored) if (translation === '') empty.add(line);
  empty.finish();
  const finished = scored.filter(finishedText).length;
  const remarks = [
    `scoring ${formatCount(scored.length)} of its ${counted(strings.length, 'string')}`,
    scored.length < strings.length && 'the rest have no finished translation to compare with',
    finished > 0 && finished < scored.length && `${formatCount(finished)} of those scored are finished, not drafts`,
  ];
  reporter?.info(`${name}: ${remarks.filter(Boolean).join('; ')}`);
}

/** The strings that the first reference has finished and that every draft has. */
export function matchDocuments(
  drafts: ReadDocument[],
  references: ReadDocument[],
  reporter?: Reporter,
): MatchedDocuments {
  const [{ name, strings }] = references;
  let scored = [...strings.keys()].filter((at) => finishedText(strings[at]) !== '');
  if (scored.length === 0) throw new DataError(`${name}: has no finished translation to score against`);
  const matches = drafts.map((draft) => counterparts(strings, draft.strings));
  for (const [index, draft] of drafts.entries()) {
    const missing = scored.filter((at) => !matches[index][at]);
    if (missing.length === scored.length) {
      throw new DataError(`${draft.name}: has none of the entries of ${name}; both must translate the same file`);
    }
    const absent = new LineWarnings(name, `is not in ${draft.name}, and is not scored`, reporter);
    for (const at of missing) absent.add(strings[at].line);
    absent.finish();
    scored = scored.filter((at) => matches[index][at]);
  }
  const matched = matches.map((found) => scored.flatMap((at) => found[at] ?? []));
  for (const [index, draft] of drafts.entries()) reportOnDraft(draft, matched[index], reporter);
  return {
    drafts: matched,
    references: references.map((reference) => {
      const found = counterparts(strings, reference.strings);
      return scored.map((at) => finishedText(found[at]) || strings[at].translation);
    }),
  };
}
