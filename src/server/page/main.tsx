/** Starts the page, and opens and lists its jobs. */

import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call, connection, type Pair } from './api.js';
import { Confirmations } from './confirmations.js';
import { type Opened, openFile, openText } from './files.js';
import { Job } from './job.js';
import { JobView } from './job-view.js';
import { listJobs, loadSource, loadWork, removeJob, type Summary, saveSource } from './saved.js';
import { isPending } from './segment.js';

const [settings, languages] = await Promise.all([
  call<{ keyRequired: boolean; suggestions: boolean }>('frontend/settings'),
  call<{ code: string; name: string; targets: string[] }[]>('languages'),
]);
const pairs: Pair[] = languages.flatMap(({ code, targets }) => targets.map((target) => ({ source: code, target })));
const nameOf = (wanted: string): string => languages.find(({ code }) => code === wanted)?.name ?? wanted;
const describe = ({ source, target }: Pair): string => `${nameOf(source)} → ${nameOf(target)}`;

/** A job stays here after it is closed, so that its confirmations still go out. */
const opened = new Map<string, Promise<Job | undefined>>();

function jobOf(id: string, onNews: (message: string) => void): Promise<Job | undefined> {
  const load = async (): Promise<Job | undefined> => {
    const source = await loadSource(id);
    const job = source && (await Job.open(source, settings.suggestions));
    if (job) new Confirmations(job).onNews = onNews;
    return job;
  };
  if (!opened.has(id)) opened.set(id, load());
  return opened.get(id) as Promise<Job | undefined>;
}

function App(): JSX.Element {
  const [job, setJob] = useState<Job>();
  const [jobs, setJobs] = useState<Summary[]>([]);
  const [status, setStatus] = useState({ message: '', hasFailed: false });
  const [chosen, choose] = useState(0);
  const say = (message: string, hasFailed = false): void => setStatus({ message, hasFailed });
  const complain = (message: string): void => say(message, true);
  const fail = ({ message }: Error): void => complain(message);
  connection.onChange = (): void => say('');

  async function show(id: string): Promise<void> {
    const next = await jobOf(id, complain);
    for (const storage of next ? [sessionStorage, localStorage] : []) storage.setItem('job', id);
    if (next) choose(Math.max(0, pairs.map(describe).indexOf(describe(next.source.pair))));
    setJob(next);
    for (const panel of document.querySelectorAll<HTMLDetailsElement>('#paste, #jobs'))
      panel.open = !next && panel.id === 'paste';
  }

  async function start(opening: Promise<Opened>): Promise<void> {
    say('Opening it…');
    const { warnings = [], ...content } = await opening;
    if (content.messages.length === 0) throw new Error(`${content.name} has no text to translate.`);
    const id = `${Date.now()}-${Math.random().toString(36).slice(2, 6)}`;
    await saveSource({ ...content, id });
    await show(id);
    say(warnings.join('\n'), warnings.length > 0);
    setJobs(await listJobs());
  }

  async function remove({ id, name }: Summary): Promise<void> {
    if (!confirm(`Remove ${name} and the work on it from this browser?`)) return;
    await removeJob(id);
    if (job?.source.id === id) setJob(undefined);
    setJobs(await listJobs());
  }

  async function resume(): Promise<void> {
    // This tab's job, or else the latest of any tab.
    await show(sessionStorage.getItem('job') ?? localStorage.getItem('job') ?? '');
    const all = await listJobs();
    setJobs(all);
    for (const { id } of all)
      if ([...loadWork(id).values()].some((work) => isPending(work, settings.suggestions))) await jobOf(id, complain);
  }
  useEffect(() => void resume().catch(fail), []);

  function openChosen(field: HTMLInputElement): void {
    const [file] = Array.from(field.files ?? []);
    if (file) start(openFile(file, pairs[chosen])).catch(fail);
    // So that the same file can be chosen again.
    field.value = '';
  }

  function setKey(key: string): void {
    connection.key = key;
    sessionStorage.setItem('key', key);
  }

  const away = 'The server does not answer. Your work is kept in this browser, and is sent when it is back.';
  const line = (
    <p id="status" role="status" class={connection.isDown || status.hasFailed ? 'error' : ''}>
      {[connection.isDown && away, status.message].filter(Boolean).join(' ')}
    </p>
  );
  return (
    <>
      <header>
        <h1>smt</h1>
        <label>
          Languages{' '}
          <select id="pair" value={chosen} onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}>
            {pairs.map((pair, at) => (
              <option key={describe(pair)} value={at}>
                {describe(pair)}
              </option>
            ))}
          </select>
        </label>
        <label hidden={!settings.keyRequired}>
          API key{' '}
          <input
            id="key"
            type="password"
            autocomplete="off"
            defaultValue={connection.key}
            onInput={({ currentTarget }) => setKey(currentTarget.value)}
          />
        </label>
        <label>
          Open a file <input id="file" type="file" onChange={({ currentTarget }) => openChosen(currentTarget)} />
        </label>
      </header>
      <main>
        <details id="paste" open>
          <summary>Paste text</summary>
          <textarea
            id="pasted"
            dir="auto"
            rows={5}
            aria-label="Text to translate"
            defaultValue={sessionStorage.getItem('pasted') ?? ''}
            onInput={({ currentTarget }) => sessionStorage.setItem('pasted', currentTarget.value)}
          />
          <button
            type="button"
            id="start"
            onClick={() => start(openText(sessionStorage.getItem('pasted') ?? '', pairs[chosen])).catch(fail)}
          >
            Translate
          </button>
        </details>
        <details id="jobs" hidden={jobs.length === 0} onToggle={() => listJobs().then(setJobs, fail)}>
          <summary>Jobs in this browser ({jobs.length})</summary>
          <ul>
            {jobs.map((each) => (
              <li key={each.id}>
                <button type="button" dir="auto" onClick={() => show(each.id).then(() => say(''), fail)}>
                  {each.name}
                </button>{' '}
                <span class="note">
                  {describe(each.pair)}, {each.size} segments, {new Date(Number.parseInt(each.id, 10)).toLocaleString()}
                </span>{' '}
                <button type="button" aria-label={`Remove ${each.name}`} onClick={() => remove(each).catch(fail)}>
                  Remove
                </button>
              </li>
            ))}
          </ul>
        </details>
        {job ? (
          <JobView key={job.source.id} job={job} say={say}>
            {line}
          </JobView>
        ) : (
          line
        )}
      </main>
      <footer>
        Enter confirms · Alt+Z undoes that · Alt+N goes to the next to do · Alt+↑ ↓ move · Tab takes the completion ·
        Alt+1 the draft · Alt+2 the match · Shift+Enter breaks the line
      </footer>
    </>
  );
}

render(<App />, document.body);
