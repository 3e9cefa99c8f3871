/** Drafts a finished catalog anew, and sets each string beside the real translation. */
import { readFileSync } from 'node:fs';
import { readPairBatches } from '../src/corpus/pairs.js';
import type { Translation } from '../src/engines/engine.js';
import { openPoDraft } from '../src/formats/po/draft.js';
import { readPoStrings } from '../src/formats/po/strings.js';
import type { Message, Translator } from '../src/index.js';
import type { CatalogString } from './catalog-count.js';
import type { Workspace } from './workspace.js';

export interface CatalogEntry {
  message: Message;
  reference: string;
}

export interface DraftedString extends CatalogString, CatalogEntry {
  translation: Translation;
}

/** The messages as `decode` would ask for them if the catalog were empty, each with its real translation. */
export async function readCatalogEntries(
  workspace: Pick<Workspace, 'write'>,
  path: string,
  to: string,
): Promise<CatalogEntry[]> {
  const [header, ...entries] = readFileSync(path, 'utf8').split('\n\n');
  const emptied = entries.map((entry) => entry.replace(/^(msgstr(?:\[\d+\])?) ".*(?:\n".*)*/gm, '$1 ""'));
  const blank = workspace.write('blank.po', [header, ...emptied].join('\n\n'));
  const [{ messages }, strings] = await Promise.all([openPoDraft(blank, { from: 'en', to }), readPoStrings(path, {})]);
  if (messages.length !== strings.length)
    throw new Error(`${path}: ${messages.length} messages for ${strings.length} strings`);
  return messages.map((message, at) => ({ message, reference: strings[at].translation }));
}

export function drafted(entry: CatalogEntry, translation: Translation): DraftedString {
  return { ...entry, source: entry.message.text, output: translation.text, translation };
}

export const draftEntries = (translator: Translator, entries: CatalogEntry[]): DraftedString[] =>
  entries.map((entry) => drafted(entry, translator.translate(entry.message)));

/** The same in batches, as `decode` drafts a file. */
export async function draftTogether(translator: Translator, entries: CatalogEntry[]): Promise<DraftedString[]> {
  const strings: DraftedString[] = [];
  for await (const [best] of translator.translateAll(entries.map(({ message }) => message)))
    strings.push(drafted(entries[strings.length], best));
  return strings;
}

/** By source, every translation that the catalogs in a folder have for it. */
export async function readStored(folder: string, to: string): Promise<Map<string, string[]>> {
  const stored = new Map<string, string[]>();
  for await (const pairs of readPairBatches({ files: [folder], from: 'en', to })) {
    for (const { source, target, plural } of pairs) {
      for (const each of new Set([source, plural?.singular ?? source, plural?.plural ?? source])) {
        stored.set(each, [...(stored.get(each) ?? []), target, ...(plural?.forms ?? [])]);
      }
    }
  }
  return stored;
}
