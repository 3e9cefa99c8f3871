/** One segment of a job, and all that the page derives from it. */

import type { Draft, Entry, Finding, Message } from './api.js';

/** What the translator has done to a segment. */
export interface Work {
  text: string;
  isConfirmed: boolean;
  /** The confirmed text has passed the checks. */
  isChecked?: boolean;
  /** The text that the server has learned from this segment. */
  taught?: string;
  /** Why the server would not learn it. */
  refusal?: string;
}

/** It is replaced, never changed, so a row knows by its identity whether to draw again. */
export interface Segment {
  readonly message: Message;
  readonly entry?: Entry;
  /** What each stand-in of the message stands for. */
  readonly codes?: Record<string, string>;
  readonly work?: Work;
  readonly draft?: Draft;
  /** What the checks found in `text`. */
  readonly checked?: { text: string; findings: Finding[]; terms: { source: string; target: string }[] };
}

export const STATES = {
  empty: 'Empty',
  draft: 'Draft',
  review: 'Needs review',
  edited: 'Edited',
  pending: 'Confirmed, pending',
  confirmed: 'Confirmed',
  finished: 'Finished',
};
export type State = keyof typeof STATES;

/** The file's own translation comes before a draft. */
export const textOf = ({ work, entry, draft }: Segment): string =>
  work?.text ?? (entry?.translation || (draft?.text ?? ''));

export const showsDraft = ({ work, entry }: Segment): boolean => !work && !entry?.translation;

/** Whether the server has yet to hear of a confirmation, or of one that was taken back. */
export function isPending({ text, isConfirmed, isChecked, taught, refusal }: Work, learns: boolean): boolean {
  return isConfirmed
    ? !isChecked || (learns && taught !== text && refusal === undefined)
    : learns && taught !== undefined;
}

export function stateOf(segment: Segment, learns: boolean): State {
  const { work, entry, draft } = segment;
  if (work?.isConfirmed) return isPending(work, learns) ? 'pending' : 'confirmed';
  if (work && work.text !== (entry?.translation || draft?.text)) return 'edited';
  if (entry?.translation) return entry.isFinished ? 'finished' : 'review';
  return draft ? 'draft' : 'empty';
}

export const isToDo = (state: State): boolean => !['pending', 'confirmed', 'finished'].includes(state);

/** A model's warning about a draft holds while the word that it names is there, or none has come for the one that is lost. */
function stillHolds({ kind, message }: Finding, original: string, text: string): boolean {
  if (text === original) return true;
  if (kind === 'dropped') return text.split(/\s+/).every((word) => original.includes(word));
  const [, word] = /"([^"]+)"/.exec(message) ?? [];
  return (kind === 'untranslated' || kind === 'meaning') && word !== undefined && text.includes(word);
}

/** Those of the checks stay up while newer ones are on their way. */
export function findingsOf(segment: Segment): Finding[] {
  const { work, entry, draft, checked } = segment;
  const [original, warnings] = entry?.translation
    ? [entry.translation, entry.warnings]
    : [draft?.text ?? '', draft?.warnings];
  const own = work?.isConfirmed
    ? []
    : (warnings ?? []).filter((warning) => stillHolds(warning, original, textOf(segment)));
  const found = checked?.findings ?? [];
  return [...found, ...own.filter(({ message }) => !found.some((finding) => finding.message === message))];
}

export const isError = ({ severity }: Finding): boolean => severity === 'error';

export const confidenceOf = (segment: Segment): number | undefined =>
  segment.work ? undefined : showsDraft(segment) ? segment.draft?.confidence : segment.entry?.confidence;
