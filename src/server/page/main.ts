/** Starts the page, opens a job, and hands it back as a file. */
import { call, type Message, type Pair } from './api.js';
import { byId, element, reportFailure, say } from './dom.js';
import { type Job, loadJob, saveJob } from './saved.js';
import { Segments } from './segments.js';

const [settings, languages] = await Promise.all([
  call<{ keyRequired: boolean; suggestions: boolean }>('frontend/settings'),
  call<{ code: string; name: string; targets: string[] }[]>('languages'),
]);
const pairs: Pair[] = languages.flatMap(({ code, targets }) => targets.map((target) => ({ source: code, target })));
const [pairChoice, fileChoice] = [byId<HTMLSelectElement>('pair'), byId<HTMLInputElement>('file')];
let segments: Segments | undefined;

function show(job: Job): void {
  byId<HTMLDetailsElement>('paste').open = false;
  byId<HTMLButtonElement>('download').disabled = false;
  pairChoice.selectedIndex = Math.max(
    0,
    pairs.findIndex(({ source, target }) => source === job.pair.source && target === job.pair.target),
  );
  say(job.name);
  segments = new Segments(job, settings.suggestions);
}

async function start(content: Omit<Job, 'id' | 'pair'>): Promise<void> {
  if (content.messages.length === 0) throw new Error(`${content.name} has nothing left to translate.`);
  if (segments?.hasWork && !confirm(`Discard the work on ${segments.job.name}?`)) return;
  const job = { ...content, id: `${Date.now()}`, pair: pairs[pairChoice.selectedIndex] };
  await saveJob(job, segments?.job);
  show(job);
}

async function openFile(): Promise<void> {
  const chosen = fileChoice.files?.[0];
  if (chosen === undefined) return;
  const file = btoa(
    Array.from(new Uint8Array(await chosen.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''),
  );
  // So that the same file can be chosen again.
  fileChoice.value = '';
  const { messages } = await call<{ messages: Message[] }>('smt/open', {
    ...pairs[pairChoice.selectedIndex],
    name: chosen.name,
    file,
  });
  await start({ name: chosen.name, file, messages });
}

function openPasted(): Promise<void> {
  const lines = byId<HTMLTextAreaElement>('pasted').value.split('\n');
  return start({
    name: 'translation.txt',
    lines,
    messages: lines.filter((line) => line.trim() !== '').map((text) => ({ text })),
  });
}

async function download(): Promise<void> {
  if (segments === undefined) return;
  const { name, file, lines, pair } = segments.job;
  say('Preparing the file…');
  const drafts = await segments.drafts();
  const filled = lines
    ? undefined
    : await call<{ file: string; warnings: string[] }>('smt/fill', { ...pair, name, file, drafts });
  const content = filled
    ? Uint8Array.from(atob(filled.file), (byte) => byte.charCodeAt(0))
    : (lines ?? []).map((line) => (line.trim() === '' ? line : drafts.shift()?.text)).join('\n');
  Object.assign(element('a', ''), { href: URL.createObjectURL(new Blob([content])), download: name }).click();
  say(filled?.warnings.join('\n') || `Downloaded ${name}.`, Boolean(filled?.warnings.length));
}

/** What is typed into the field outlives a reload. */
function remember(id: string): void {
  const field = byId<HTMLInputElement>(id);
  field.value = sessionStorage.getItem(id) ?? '';
  field.addEventListener('input', () => sessionStorage.setItem(id, field.value));
}

const nameOf = (wanted: string): string | undefined => languages.find(({ code }) => code === wanted)?.name;
pairChoice.append(...pairs.map(({ source, target }) => element('option', '', `${nameOf(source)} → ${nameOf(target)}`)));
byId('key-field').hidden = !settings.keyRequired;
for (const id of ['key', 'pasted']) remember(id);
fileChoice.addEventListener('change', () => openFile().catch(reportFailure));
byId('start').addEventListener('click', () => openPasted().catch(reportFailure));
byId('download').addEventListener('click', () => download().catch(reportFailure));
await loadJob().then((job) => job && show(job), reportFailure);
