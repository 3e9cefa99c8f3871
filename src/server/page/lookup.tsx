/** Searching the memory for a phrase, and the translator's own terms. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Pair } from './api.js';
import { save } from './files.js';
import type { Job } from './job.js';

const csvRow = (cells: string[]): string => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',')}\n`;

function fieldsOf(event: SubmitEvent): Record<string, string> {
  event.preventDefault();
  const form = event.currentTarget as HTMLFormElement;
  return Object.fromEntries(Array.from(form.querySelectorAll('input'), ({ name, value }) => [name, value.trim()]));
}

export function Lookup({ job, fail }: { job: Job; fail(error: Error): void }): JSX.Element {
  const { pair } = job.source;
  const [found, setFound] = useState<Pair[]>();
  function addTerm(event: SubmitEvent): void {
    const { source, target } = fieldsOf(event);
    if (source && target) job.setTerms([{ source, target }, ...job.terms.filter((term) => term.source !== source)]);
    (event.currentTarget as HTMLFormElement).reset();
  }
  const cells = ({ source, target }: Pair): JSX.Element => (
    <>
      <td dir="auto" lang={pair.source}>
        {source}
      </td>
      <td dir="auto" lang={pair.target}>
        {target}
      </td>
    </>
  );
  return (
    <details id="lookup">
      <summary>Memory and terms</summary>
      <form
        onSubmit={(event) =>
          job.ask<{ pairs: Pair[] }>('smt/search', fieldsOf(event)).then(({ pairs }) => setFound(pairs), fail)
        }
      >
        <label>
          Phrase <input name="q" required dir="auto" />
        </label>
        <button type="submit">Search the memory</button>
      </form>
      {found?.length === 0 && <p>No stored pair has that.</p>}
      <table id="found">
        <tbody>
          {found?.map((each) => (
            <tr key={each.source + each.target}>{cells(each)}</tr>
          ))}
        </tbody>
      </table>
      <form onSubmit={addTerm}>
        <label>
          Term <input name="source" required dir="auto" />
        </label>
        <label>
          Its translation <input name="target" required dir="auto" />
        </label>
        <button type="submit">Add the term</button>
        <button
          type="button"
          hidden={job.terms.length === 0}
          onClick={() =>
            save('terms.csv', [pair, ...job.terms].map(({ source, target }) => csvRow([source, target])).join(''))
          }
        >
          Save the terms
        </button>
      </form>
      <table id="terms">
        <tbody>
          {job.terms.map((term) => (
            <tr key={term.source}>
              {cells(term)}
              <td>
                <button type="button" onClick={() => job.setTerms(job.terms.filter((other) => other !== term))}>
                  Remove
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
