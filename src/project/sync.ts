/** `smt sync`: drafts what each locale of a project lacks, from what people have translated in it. */

import type { MarkedText } from '../formats/draft-document.js';
import { replacing } from '../formats/draft-marks.js';
import { entriesOf, pairsOfEntry } from '../formats/entries.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import type { ReadOptions } from '../platform/files/input.js';
import { defaultThreads } from '../platform/files/machine.js';
import { readIfThere, replaceFile } from '../platform/files/small-files.js';
import { WorkerPool } from '../platform/parallel/pool.js';
import type { Draft } from '../text/message/message.js';
import type { DraftingJob, DraftingResult } from './drafting.js';
import { localeFilesOf } from './locale-files.js';
import { checksumOf, LOCK_FILE, Lock, lockName } from './lock.js';
import { type Plan, planFile, sourceChecksum } from './plan.js';
import { type Project, pathIn, resourcesOf } from './settings.js';

export interface SyncOptions extends ReadOptions {
  dryRun?: boolean;
  threads?: number;
}

export interface FileReport {
  file: string;
  language: string;
  /** The keys that are drafted, or would be. */
  drafted: string[];
  /** How many of those drafts have a warning. */
  flagged: number;
  /** How many drafts go with their keys. */
  removed: number;
  /** People's translations whose source has changed. */
  outdated: { key: string; line: number }[];
}

export interface SyncReport {
  files: FileReport[];
  isLockChanged: boolean;
  /** Why a language could not be drafted. */
  failures: string[];
}

const reportOf = ({ path, language, toDraft, removed, outdated }: Plan): FileReport => ({
  file: path,
  language,
  drafted: [...new Set(toDraft.map(({ key }) => key))],
  flagged: 0,
  removed,
  outdated: [...new Map(outdated.map(({ key, line }) => [key, { key, line }])).values()],
});

const changedError = (path: string): DataError =>
  new DataError(`${path}: was changed while its drafts were made, and is left as it is; run again`);

/** The lock gets the drafts' lines first and loses the old ones last, so that it knows the file whenever a run is killed. */
async function write(plan: Plan, drafts: Draft[], lock: Lock, project: Project, options: SyncOptions): Promise<void> {
  const { path, name, format, language, source, document, toDraft, records } = plan;
  const placed: (MarkedText | undefined)[] = document.messages.map(() => undefined);
  for (const [at, form] of toDraft.entries())
    placed[form.index] = form.keepsOld ? replacing(drafts[at], form) : drafts[at];
  const { bytes } = document.fill(placed);
  // What is recorded is what the file gives back, which also proves that it can be read.
  const written = inputOf(path, bytes);
  const reading = { encoding: options.encoding, from: project.from, to: language, entries: 'all' as const };
  const reopened = await (format.kind === 'locale'
    ? format.open(source as string, { ...reading, existing: written })
    : format.open(written, reading));
  const drafted = new Set(toDraft.map((form) => form.lockName));
  for (const form of entriesOf(reopened)
    .flat()
    .filter((each) => each.translation !== '' && drafted.has(lockName(name, each)))) {
    const record = {
      author: 'draft' as const,
      source: sourceChecksum(form.message),
      target: checksumOf(form.translation),
    };
    lock.add(lockName(name, form), record);
    records.set(lockName(name, form), [...(records.get(lockName(name, form)) ?? []), record]);
  }
  if (!(readIfThere(path) ?? Buffer.alloc(0)).equals(plan.bytes ?? Buffer.alloc(0))) throw changedError(path);
  await lock.save();
  if (!plan.bytes?.equals(bytes)) await replaceFile(path, bytes);
}

/** Each language's drafts, in order. */
async function* draftLanguages(
  jobs: DraftingJob[],
  { threads = defaultThreads(), reporter }: SyncOptions,
): AsyncGenerator<DraftingResult> {
  if (jobs.length === 0) return;
  const { draftLanguage, draftingTask } = await import('./drafting.js');
  await (await import('./model-cache.js')).openCache(jobs[0].project);
  const isSmall = ({ project, language }: DraftingJob): boolean => {
    const { memories, base, terms } = resourcesOf(project, language);
    return memories.length === 0 && (base ?? terms) === undefined;
  };
  if (threads === 1 || jobs.length === 1 || !jobs.every(isSmall)) {
    for (const job of jobs) yield await draftLanguage({ ...job, threads }, reporter);
    return;
  }
  const pool = new WorkerPool(Math.min(threads, jobs.length));
  try {
    yield* pool.inOrder(pool.start(draftingTask, undefined), jobs);
  } finally {
    await pool.close();
  }
}

export async function sync(project: Project, options: SyncOptions = {}): Promise<SyncReport> {
  const lock = new Lock(pathIn(project, LOCK_FILE));
  const reading = { encoding: options.encoding, reporter: options.reporter, from: project.from };
  // Every file is read before any is written.
  const byLanguage: Plan[][] = [];
  for (const language of project.to) {
    const plans: Plan[] = [];
    for (const file of localeFilesOf(project, language)) plans.push(await planFile(file, lock, reading));
    byLanguage.push(plans);
  }
  const reports = new Map(byLanguage.flat().map((plan) => [plan, reportOf(plan)]));
  const needy = options.dryRun ? [] : byLanguage.filter((plans) => plans.some(({ toDraft }) => toDraft.length > 0));
  const results = draftLanguages(
    needy.map((plans) => ({
      project,
      language: plans[0].language,
      pairs: plans.flatMap(({ trusted, path }) => trusted.flatMap((entry) => pairsOfEntry(entry, path))),
      messages: plans.flatMap(({ toDraft }) => toDraft.map(({ message }) => message)),
    })),
    options,
  );
  const failures: string[] = [];
  try {
    for (const plans of byLanguage) {
      const result: DraftingResult = needy.includes(plans) ? (await results.next()).value : { drafts: [] };
      if ('failure' in result) {
        failures.push(result.failure);
        for (const plan of plans) Object.assign(reports.get(plan) as FileReport, { drafted: [], removed: 0 });
        continue;
      }
      for (const planned of plans) {
        const drafts = result.drafts.splice(0, planned.toDraft.length);
        (reports.get(planned) as FileReport).flagged = drafts.filter(({ warnings }) => warnings.length > 0).length;
        const isToWrite = !options.dryRun && planned.toDraft.length + planned.removed > 0;
        // A string catalog has changed with the languages before this one.
        const plan =
          isToWrite && planned.format.name === 'xcstrings' ? await planFile(planned, lock, reading) : planned;
        if (JSON.stringify(reportOf(plan).drafted) !== JSON.stringify(reportOf(planned).drafted))
          throw changedError(plan.path);
        if (isToWrite) await write(plan, drafts, lock, project, options);
        lock.replace(plan.name, plan.records);
      }
    }
  } finally {
    await results.return(undefined);
  }
  const isLockChanged = lock.isChanged;
  if (!options.dryRun) await lock.save();
  return { files: [...reports.values()], isLockChanged, failures };
}
