/** Brings a catalog up to date with its template, and changes none of its own entries. */

import { inputOf } from '../../platform/files/bytes.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftOptions } from '../draft-document.js';
import { PoBytes } from './bytes.js';
import { type Catalog, keyOf, marksOf, readCatalog } from './catalog.js';
import { charsetToWrite } from './charset.js';
import { isPoHeader, type PoEntry, PoParser } from './entries.js';
import { poHeader } from './writer.js';

const lastLineOf = ({ translations }: PoEntry): number => translations[translations.length - 1].lastLine;

/** An entry with no translation. A template may be the catalog of the source's language. */
function blankLines({ lines }: Catalog, entry: PoEntry): string[] {
  const head = lines.slice(entry.firstLine - 1, entry.translations[0].line - 1);
  return ['', ...head, ...(entry.plural ? ['msgstr[0] ""', 'msgstr[1] ""'] : ['msgstr ""'])];
}

/** The `#~` entries by key. They are comments to gettext, so a faulty one is no error. */
function obsoleteEntries({ file, lines }: Catalog): Map<string, PoEntry> {
  const parser = new PoParser(file);
  const revived = lines.map((line) => (line.startsWith('#~') ? line.replace(/^#~\|/, '#|').replace(/^#~/, '') : ''));
  try {
    return new Map([...parser.push(revived), ...parser.finish()].map((entry) => [keyOf(entry), entry]));
  } catch {
    return new Map();
  }
}

/** The catalog `existing`, or a new one if that is empty, with each entry of the template that it lacks. */
export async function mergeTemplate(input: Input, existing: Input, options: DraftOptions): Promise<Catalog> {
  const template = await readCatalog(input, options);
  let catalog = await readCatalog(existing, options);
  if (catalog.bytes.length === 0) {
    const header = poHeader({ source: options.from, target: options.to.replace('-', '_') });
    catalog = await readCatalog(inputOf(catalog.file, Buffer.from(header)), { ...options, encoding: undefined });
  }
  const [wanted, present] = [
    new Set(template.entries.map(keyOf)),
    new Map(catalog.entries.map((entry) => [keyOf(entry), entry])),
  ];
  const disposable = catalog.entries.filter(
    (entry) =>
      !wanted.has(keyOf(entry)) &&
      entry.flags.includes('fuzzy') &&
      marksOf(entry).origin &&
      entry.translations.every(({ text }, form) =>
        options.isDisposable?.({ key: keyOf(entry), form: entry.plural && String(form), translation: text }),
      ),
  );
  const missing = template.entries.filter((entry) => !isPoHeader(entry) && !present.has(keyOf(entry)));
  if (missing.length + disposable.length === 0) return catalog;

  const { charset, encode } = charsetToWrite(catalog);
  const output = new PoBytes(catalog, encode);
  for (const entry of disposable) {
    const first = entry.firstLine - +(catalog.lines[entry.firstLine - 2] === '');
    for (let line = first; line <= lastLineOf(entry); line++) output.remove(line);
  }
  // gettext refuses an entry that an obsolete one repeats, and msgmerge would revive its translation.
  const obsolete = obsoleteEntries(catalog);
  let place = catalog.entries.length > 0 ? lastLineOf(catalog.entries[0]) : catalog.lines.length;
  for (const entry of template.entries.filter((each) => !isPoHeader(each))) {
    const own = present.get(keyOf(entry));
    const retired = obsolete.get(keyOf(entry));
    if (own) place = lastLineOf(own);
    else if (retired) output.substitute(retired.firstLine, lastLineOf(retired), /^(?:(#)~(?=\|)|#~ ?)/, '$1');
    else if (output.canHold(keyOf(entry)))
      for (const line of blankLines(template, entry)) output.insertAfter(place, line);
    else
      options.reporter?.warn(
        `${catalog.file}: can't hold the entry on line ${entry.id.line} of ${template.file} in ${charset}; convert it to UTF-8 with msgconv`,
      );
  }
  return readCatalog(inputOf(catalog.file, output.toBytes()), options);
}
