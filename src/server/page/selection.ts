/** Which segments are shown, and in what order. */

import type { Job } from './job.js';
import { confidenceOf, findingsOf, isError, isToDo, type Segment, type State, textOf } from './segment.js';

export const FILTERS = {
  All: () => true,
  'To do': (_, state) => isToDo(state),
  Drafts: (_, state) => state === 'draft' || state === 'empty',
  'Needs review': (_, state) => state === 'review',
  Edited: (_, state) => state === 'edited',
  'With warnings': (segment) => findingsOf(segment).length > 0,
  'With errors': (segment) => findingsOf(segment).some(isError),
  Confirmed: (_, state) => state === 'confirmed' || state === 'pending',
  Finished: (_, state) => state === 'finished',
} satisfies Record<string, (segment: Segment, state: State) => boolean>;

export interface Selection {
  filter: keyof typeof FILTERS;
  search: string;
  isWeakestFirst: boolean;
}

const fold = (text: string): string => text.replace(/[_&]/g, '').toLowerCase();

export function select(job: Job, { filter, search, isWeakestFirst }: Selection): number[] {
  const [test, wanted] = [FILTERS[filter], fold(search)];
  const places = [...job.segments.keys()].filter((at) => {
    const segment = job.segments[at];
    const { message, entry } = segment;
    return (
      test(segment, job.stateAt(at)) &&
      (wanted === '' ||
        fold([message.text, textOf(segment), message.context, entry?.key, entry?.notes].join('\n')).includes(wanted))
    );
  });
  if (!isWeakestFirst) return places;
  // Errors, then what is to do by its confidence, and then the rest.
  const strengths = job.segments.map((segment, at) =>
    findingsOf(segment).some(isError) ? -1 : isToDo(job.stateAt(at)) ? (confidenceOf(segment) ?? 0) : 2,
  );
  return places.sort((a, b) => strengths[a] - strengths[b]);
}

const filtersPassed = new WeakMap<Segment, string[]>();

export function countsOf(job: Job): Record<string, number> {
  const counts = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, 0]));
  for (const [at, segment] of job.segments.entries()) {
    if (!filtersPassed.has(segment))
      filtersPassed.set(
        segment,
        Object.entries(FILTERS).flatMap(([name, test]) => (test(segment, job.stateAt(at)) ? name : [])),
      );
    for (const name of filtersPassed.get(segment) ?? []) counts[name]++;
  }
  return counts;
}
