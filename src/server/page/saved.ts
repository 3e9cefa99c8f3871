/** Keeps the work in the browser: files and drafts in IndexedDB, which has room, and each keystroke in localStorage, at once. */

import type { Draft, Entry, Message, Pair } from './api.js';
import type { Work } from './segment.js';

/** A job as it was opened. */
export interface Source {
  /** When it was opened, and a random number. */
  id: string;
  pair: Pair;
  name: string;
  /** In Base64. */
  file?: string;
  /** Which of the file's entries the messages are. An earlier release took only the empty ones. */
  entries?: 'all';
  /** For pasted text: what stands before, between and after the messages. */
  frame?: string[];
  /** An earlier release's pasted text. */
  lines?: string[];
  messages: Message[];
  details?: Entry[];
  codes?: Record<string, string>[];
}

const settled = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

/** A job's key is its id. Its drafts have `[id, segment]`, and its summary has `[id]`. */
async function store(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!database) {
    const request = indexedDB.open('smt');
    request.onupgradeneeded = (): void => void request.result.createObjectStore('jobs');
    database = settled(request);
  }
  return (await database).transaction('jobs', mode).objectStore('jobs');
}

const draftsOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);

export type Summary = Pick<Source, 'id' | 'name' | 'pair'> & { size: number };

const summaryOf = ({ id, name, pair, messages }: Source): Summary => ({ id, name, pair, size: messages.length });

export async function saveSource(source: Source): Promise<void> {
  const jobs = await store('readwrite');
  jobs.put(source, source.id);
  jobs.put(summaryOf(source), [source.id]);
  // A full disk shows only when the transaction ends.
  await new Promise((resolve, reject) =>
    Object.assign(jobs.transaction, { oncomplete: resolve, onabort: (): void => reject(jobs.transaction.error) }),
  );
}

export const loadSource = async (id: string): Promise<Source | undefined> => settled((await store('readonly')).get(id));

/** The latest first. */
export async function listJobs(): Promise<Summary[]> {
  const jobs = await store('readonly');
  const ids = (await settled(jobs.getAllKeys(IDBKeyRange.bound('', '\uffff')))) as string[];
  return Promise.all(
    ids.reverse().map(async (id) => (await settled(jobs.get([id]))) ?? summaryOf(await settled(jobs.get(id)))),
  );
}

export async function removeJob(id: string): Promise<void> {
  const jobs = await store('readwrite');
  await Promise.all([id, [id], draftsOf(id)].map((key) => settled(jobs.delete(key))));
  for (const at of loadWork(id).keys()) localStorage.removeItem(`${id}:${at}`);
}

export async function saveDrafts(id: string, drafts: [number, Draft][]): Promise<void> {
  const jobs = await store('readwrite');
  for (const [at, draft] of drafts) jobs.put([at, draft], [id, at]);
}

export const loadDrafts = async (id: string): Promise<[number, Draft][]> =>
  settled((await store('readonly')).getAll(draftsOf(id)));

export function loadWork(id: string): Map<number, Work> {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${id}:`));
  return new Map(
    keys.map((key) => [Number(key.slice(id.length + 1)), JSON.parse(localStorage.getItem(key) as string)]),
  );
}

export const saveWork = (id: string, at: number, work: Work): void =>
  localStorage.setItem(`${id}:${at}`, JSON.stringify(work));

const termsKey = ({ source, target }: Pair): string => `terms ${source} ${target}`;
export const loadTerms = (pair: Pair): Pair[] => JSON.parse(localStorage.getItem(termsKey(pair)) ?? '[]');
export const saveTerms = (pair: Pair, terms: Pair[]): void =>
  localStorage.setItem(termsKey(pair), JSON.stringify(terms));
