/** Keeps the work in the browser: the file in IndexedDB, which has room, and each keystroke in localStorage, at once. */
import type { Message, Pair } from './api.js';

export interface Job {
  id: string;
  pair: Pair;
  name: string;
  /** In Base64. Pasted text has its `lines` instead. */
  file?: string;
  lines?: string[];
  messages: Message[];
}

export interface Work {
  text: string;
  isConfirmed: boolean;
}

const settled = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });

async function jobs(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  const request = indexedDB.open('smt');
  request.onupgradeneeded = (): void => void request.result.createObjectStore('jobs');
  return (await settled(request)).transaction('jobs', mode).objectStore('jobs');
}

/** This tab's job, or else the latest of any tab. */
export async function loadJob(): Promise<Job | undefined> {
  return settled((await jobs('readonly')).get(sessionStorage.getItem('job') ?? localStorage.getItem('job') ?? ''));
}

export async function saveJob(job: Job, replaced?: Job): Promise<void> {
  const store = await jobs('readwrite');
  if (replaced !== undefined) store.delete(replaced.id);
  await settled(store.put(job, job.id));
  for (const key of Object.keys(localStorage)) if (key.startsWith(`${replaced?.id}:`)) localStorage.removeItem(key);
  for (const storage of [sessionStorage, localStorage]) storage.setItem('job', job.id);
}

export const loadWork = ({ id }: Job, at: number): Work | undefined =>
  JSON.parse(localStorage.getItem(`${id}:${at}`) ?? 'null') ?? undefined;

export const saveWork = ({ id }: Job, at: number, work: Work): void =>
  localStorage.setItem(`${id}:${at}`, JSON.stringify(work));
