/** An open job: its counts, its filters, its segments, and the ways to take it away. */

import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { connection } from './api.js';
import { Drafting } from './drafting.js';
import { download, wholeText } from './files.js';
import type { Job } from './job.js';
import { List } from './list.js';
import { Lookup } from './lookup.js';
import { countsOf, FILTERS, type Selection, select } from './selection.js';

interface Props {
  job: Job;
  say(message: string, hasFailed?: boolean): void;
  /** The line for messages, which stays in view with the job's bar. */
  children: JSX.Element;
}

/** A click this soon after a download is the second half of a double one. */
const DOUBLE_CLICK_MILLISECONDS = 700;

const number = (count: number): string => count.toLocaleString('en-US');

export function JobView({ job, say, children }: Props): JSX.Element {
  const [, redraw] = useState({});
  const [selection, setSelection] = useState<Selection>({ filter: 'All', search: '', isWeakestFirst: false });
  const drafting = useMemo(() => new Drafting(job), [job]);
  // The list is chosen once, so that a row does not leave while it is being mended.
  const order = useMemo(() => select(job, selection), [job, selection]);
  const [list, isBusy] = [useRef<List>(null), useRef(false)];
  const fail = ({ message }: Error): void => say(message, true);
  drafting.onFailure = (message): void => say(message, true);
  useEffect(() => {
    const unlisten = job.listen(() => redraw({}));
    redraw({});
    return () => {
      unlisten();
      drafting.stop();
    };
  }, [job, drafting]);

  async function handOver(give: () => Promise<string[]>, done: string): Promise<void> {
    if (isBusy.current) return;
    isBusy.current = true;
    say('Preparing it…');
    try {
      if (!connection.isDown) await drafting.complete().catch(() => {});
      const warnings = await give();
      const left = countsOf(job)['To do'];
      say(
        [`${done}${left > 0 ? `, with ${number(left)} not confirmed` : ''}.`, ...warnings].join('\n'),
        warnings.length > 0,
      );
    } catch (error) {
      fail(error as Error);
    }
    setTimeout(() => {
      isBusy.current = false;
    }, DOUBLE_CLICK_MILLISECONDS);
  }

  const { name, file } = job.source;
  const counts = countsOf(job);
  const states = job.segments.map((_, at) => job.stateAt(at));
  const [pending, empty] = ['pending', 'empty'].map((wanted) => states.filter((state) => state === wanted).length);
  const stale = order.length !== counts[selection.filter] && selection.search === '';
  return (
    <>
      <section class="bar" aria-label="The job">
        <h2 id="name" dir="auto">
          {name}
        </h2>
        <span id="count">
          {number(counts.Confirmed)} of {number(counts.All - counts.Finished)} confirmed
        </span>
        {pending > 0 && <span id="pending">{number(pending)} pending</span>}
        {empty > 0 && <span id="empty">{number(empty)} to draft</span>}
        <button type="button" id="next" onClick={() => list.current?.nextToDo()}>
          Next to do
        </button>
        {file === undefined && (
          <button
            type="button"
            id="copy"
            onClick={() => handOver(() => navigator.clipboard.writeText(wholeText(job)).then(() => []), 'Copied')}
          >
            Copy
          </button>
        )}
        <button type="button" id="download" onClick={() => handOver(() => download(job), `Downloaded ${name}`)}>
          Download
        </button>
        {job.isUnsaved && (
          <p class="error">
            The browser's storage is full, so a reload would lose work. Download the file, and remove older jobs.
          </p>
        )}
        {children}
      </section>
      <search class="filters">
        <label>
          Show{' '}
          <select
            id="filter"
            onChange={({ currentTarget }) =>
              setSelection({ ...selection, filter: currentTarget.value as Selection['filter'] })
            }
          >
            {Object.keys(FILTERS).map((each) => (
              <option key={each} value={each}>
                {each} ({number(counts[each])})
              </option>
            ))}
          </select>
        </label>
        <label>
          Search{' '}
          <input
            id="search"
            type="search"
            dir="auto"
            onInput={({ currentTarget }) => setSelection({ ...selection, search: currentTarget.value })}
          />
        </label>
        <label>
          <input
            id="weakest"
            type="checkbox"
            onChange={({ currentTarget }) => setSelection({ ...selection, isWeakestFirst: currentTarget.checked })}
          />{' '}
          Weakest first
        </label>
        <button
          type="button"
          hidden={!stale && !selection.isWeakestFirst}
          onClick={() => setSelection({ ...selection })}
        >
          Refresh the list
        </button>
        <span id="flagged" class="note">
          {number(counts['With warnings'])} with warnings, {number(counts['With errors'])} with errors
        </span>
      </search>
      <Lookup job={job} fail={fail} />
      <List ref={list} job={job} drafting={drafting} order={order} say={say} />
    </>
  );
}
