/** From a file or a pasted text to a job, and back. */

import { call, type Pair } from './api.js';
import type { Job } from './job.js';
import type { Source } from './saved.js';
import { confidenceOf, findingsOf, type Segment, showsDraft, textOf } from './segment.js';

export type Opened = Omit<Source, 'id'> & { warnings?: string[] };

const base64Of = (file: Blob): Promise<string> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result).replace(/^data:[^,]*,?/, ''));
    reader.onerror = (): void => reject(reader.error);
    reader.readAsDataURL(file);
  });

export async function openFile(chosen: File, pair: Pair): Promise<Opened> {
  const request = { name: chosen.name, file: await base64Of(chosen), entries: 'all' as const };
  if (chosen.size === 0) throw new Error(`${chosen.name} is empty.`);
  return {
    ...request,
    pair,
    ...(await call<Pick<Opened, 'messages' | 'details' | 'codes' | 'warnings'>>('smt/open', { ...pair, ...request })),
  };
}

export async function openText(q: string, pair: Pair): Promise<Opened> {
  const name = `${
    q
      .match(/[\p{L}\p{N}]+/gu)
      ?.slice(0, 4)
      .join(' ')
      .slice(0, 40) ?? 'Text'
  }.txt`;
  return { name, pair, ...(await call<Pick<Opened, 'messages' | 'frame' | 'warnings'>>('smt/split', { ...pair, q })) };
}

/** Of a pasted text. It needs no server. */
export function wholeText({ source: { frame, lines = [] }, segments }: Job): string {
  const texts = segments.map(textOf);
  return frame
    ? frame.map((gap, at) => gap + (texts[at] ?? '')).join('')
    : lines.map((line) => (line.trim() === '' ? line : texts.shift())).join('\n');
}

/** What the screen shows, with its marks. Nothing for an entry that stays as the file has it. */
function draftOf(segment: Segment): object | null {
  const { work, entry, draft } = segment;
  const text = textOf(segment);
  if (!work?.isConfirmed && text === entry?.translation) return null;
  const warnings = findingsOf(segment).map(({ kind, message }) => ({ kind, message }));
  const origin = showsDraft(segment) ? draft?.origin : 'engine';
  return {
    text,
    origin,
    warnings,
    confidence: confidenceOf(segment),
    isApproved: work?.isConfirmed === true && work.isChecked === true,
  };
}

export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Returns the server's warnings. */
export async function download(job: Job): Promise<string[]> {
  const { name, file, entries } = job.source;
  if (file === undefined) {
    save(name, wholeText(job));
    return [];
  }
  const filled = await job.ask<{ file: string; warnings: string[] }>('smt/fill', {
    name,
    file,
    entries,
    drafts: job.segments.map(draftOf),
  });
  save(
    name,
    Uint8Array.from(atob(filled.file), (byte) => byte.charCodeAt(0)),
  );
  return filled.warnings;
}
