/** Decides, for each string of a locale's file, whose it is and whether it needs a draft. */

import type { DraftOptions } from '../formats/draft-document.js';
import { type EntryForm, entriesOf } from '../formats/entries.js';
import type { Message } from '../text/message/message.js';
import { type LocaleFile, type OpenedFile, openLocaleFile } from './locale-files.js';
import { checksumOf, type Lock, type LockRecord, lockName } from './lock.js';

export interface Plan extends OpenedFile {
  /** Each has the name of its line in the lock, and says if the text that it replaces may be a person's. */
  toDraft: (EntryForm & { lockName: string; keepsOld: boolean })[];
  /** People's translations whose source has changed since. */
  outdated: EntryForm[];
  /** People's current translations. */
  trusted: EntryForm[][];
  /** The lock's lines for what stays. */
  records: Map<string, LockRecord[]>;
  /** How many drafts go, since the source no longer has their keys. */
  removed: number;
}

export const sourceChecksum = ({ text }: Message): string => checksumOf(text);

export async function planFile(file: LocaleFile, lock: Lock, options: Omit<DraftOptions, 'to'>): Promise<Plan> {
  const records: Plan['records'] = new Map();
  const keep = (name: string, record: LockRecord): void =>
    void records.set(name, [...(records.get(name) ?? []), record]);
  let removed = 0;
  const opened = await openLocaleFile(file, {
    ...options,
    isDisposable: (entry) => {
      const name = lockName(file.name, entry);
      const record = lock.find(name, '', checksumOf(entry.translation));
      // A person's stays, and so does its line, in case the key comes back with another text.
      if (record?.author === 'person') keep(name, record);
      removed += +(record?.author === 'draft');
      return record?.author === 'draft';
    },
  });
  const plan: Plan = { ...opened, toDraft: [], outdated: [], trusted: [], records, removed };
  const hasStates = file.format.kind === 'bilingual';
  const hasComments = file.format.readStrings !== undefined;
  for (const entry of entriesOf(opened.document)) {
    let isTrusted = true;
    for (const form of entry) {
      const name = lockName(file.name, form);
      const [source, target] = [sourceChecksum(form.message), checksumOf(form.translation)];
      const record = lock.find(name, source, target);
      // Taking the mark off a draft approves it.
      const isDraft = record?.author === 'draft' && !(hasStates && form.isFinished);
      const isKnownSource = (record ? [record] : lock.recordsOf(name)).some((each) => each.source === source);
      // This is what msgmerge leaves: an old translation under a new source, marked fuzzy.
      const isGuess = hasComments && !form.isFinished && !isKnownSource;
      if (form.translation === '' || (isDraft && !isKnownSource) || isGuess)
        plan.toDraft.push({ ...form, lockName: name, keepsOld: !isDraft });
      else if (record && (isDraft || !isKnownSource)) {
        keep(name, isDraft ? record : { ...record, author: 'person' });
        if (!isDraft) plan.outdated.push(form);
      } else {
        keep(name, { author: 'person', source, target });
        continue;
      }
      isTrusted &&= form.isOptional === true;
    }
    if (isTrusted) plan.trusted.push(entry);
  }
  return plan;
}
