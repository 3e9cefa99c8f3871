/**
 * `smt.lock`: for each translation, a line with who wrote it and checksums of it and its source. Lines are independent
 * and sorted, and a string may have several, so any merge that keeps both sides' lines is right.
 */

import { createHash } from 'node:crypto';
import type { EntryDetails } from '../formats/draft-document.js';
import { DataError } from '../platform/errors.js';
import { readIfThere, replaceFile } from '../platform/files/small-files.js';

export const LOCK_FILE = 'smt.lock';

export interface LockRecord {
  author: 'draft' | 'person';
  source: string;
  target: string;
}

const HEADING =
  '# smt lock 1: file, string, author, and checksums of the source and the translation. Commit this file.';
const LINE = /^([^\t]+\t[^\t]+)\t(draft|person)\t([\w-]{8})\t([\w-]{8})$/;
const CONFLICT_MARK = /^(?:<{7}|={7}|>{7}|\|{7})/;
const MAX_NAME_LENGTH = 60;

export const checksumOf = (text: string): string => createHash('sha1').update(text).digest('base64url').slice(0, 8);

/** The first two fields of a line. A long key is cut, and told from others by its checksum. */
export function lockName(file: string, { key, form }: Pick<EntryDetails, 'key' | 'form'>): string {
  const shown = key.length > MAX_NAME_LENGTH ? `${key.slice(0, MAX_NAME_LENGTH - 20)}~${checksumOf(key)}` : key;
  return `${file}\t${JSON.stringify(shown)}${form === undefined ? '' : ` ${form}`}`;
}

export class Lock {
  private records = new Map<string, LockRecord[]>();
  private saved: string;

  constructor(readonly path: string) {
    this.saved =
      readIfThere(path)
        ?.toString()
        .replace(/^\ufeff/, '')
        .replaceAll('\r\n', '\n') ?? '';
    for (const [at, line] of this.saved.split('\n').entries()) {
      const [, name, author, source, target] = LINE.exec(line) ?? [];
      if (name !== undefined) this.add(name, { author: author as LockRecord['author'], source, target });
      else if (/^# smt lock (?!1:)/.test(line)) throw new DataError(`${path}: was written by a newer smt; upgrade`);
      else if (line.trim() !== '' && line[0] !== '#' && !CONFLICT_MARK.test(line))
        throw new DataError(`${path}: line ${at + 1} is damaged; delete that line, or restore the file`);
    }
  }

  recordsOf(name: string): LockRecord[] {
    return this.records.get(name) ?? [];
  }

  /** The record of this translation. Where merged lines disagree, a person's wins, and then one with this source. */
  find(name: string, source: string, target: string): LockRecord | undefined {
    const rank = (record: LockRecord): number => 2 * +(record.author === 'person') + +(record.source === source);
    return this.recordsOf(name)
      .filter((record) => record.target === target)
      .sort((a, b) => rank(b) - rank(a))[0];
  }

  add(name: string, record: LockRecord): void {
    this.records.set(name, [...this.recordsOf(name), record]);
  }

  /** Puts `records` in place of all those of a file. */
  replace(file: string, records: Map<string, LockRecord[]>): void {
    for (const name of this.records.keys()) if (name.startsWith(`${file}\t`)) this.records.delete(name);
    for (const [name, own] of records) this.records.set(name, own);
  }

  private text(): string {
    const lines = [...this.records].flatMap(([name, own]) =>
      own.map(({ author, source, target }) => `${name}\t${author}\t${source}\t${target}\n`),
    );
    return lines.length === 0 && this.saved === '' ? '' : `${HEADING}\n${[...new Set(lines)].sort().join('')}`;
  }

  get isChanged(): boolean {
    return this.text() !== this.saved;
  }

  async save(): Promise<void> {
    const text = this.text();
    if (text !== this.saved) await replaceFile(this.path, text);
    this.saved = text;
  }
}
