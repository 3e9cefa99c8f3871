/** What a catalog says about each form of an entry. */

import type { Warning } from '../../text/message/message.js';
import type { EntryDetails } from '../draft-document.js';
import { type Catalog, isBlank, keyOf, markComments, marksOf } from './catalog.js';
import type { PoEntry } from './entries.js';
import { pluralRuleOf } from './header.js';

/** What `msgfmt --check` refuses, other than format codes. `earlier` is an entry with the same key. */
function faultOf(entry: PoEntry, { header }: Catalog, earlier: PoEntry | undefined): Warning | undefined {
  const { id, plural, translations } = entry;
  if (earlier) return { kind: 'syntax', message: `the entry on line ${earlier.id.line} has the same msgid` };
  if (isBlank(entry)) return undefined;
  if (plural && !header.pluralRule) return { kind: 'plural', message: 'the header has no valid Plural-Forms' };
  if (plural && translations.length > (header.pluralRule?.count ?? 0))
    return {
      kind: 'plural',
      message: `${translations.length} plural forms, where the header has ${header.pluralRule?.count}`,
    };
  const differs = (has: (text: string) => boolean): boolean =>
    translations.some(({ text }) => text !== '' && has(text) !== has(id.text));
  if (differs((text) => text.startsWith('\n')))
    return { kind: 'syntax', message: 'only one side begins with a line break' };
  if (differs((text) => text.endsWith('\n')))
    return { kind: 'syntax', message: 'only one side ends with a line break' };
  return undefined;
}

/** One for each `msgstr` that the entries should have. `stated` is the catalog with the header as it is written. */
export function detailsOf(entries: PoEntry[], { header }: Catalog, stated: Catalog): EntryDetails[] {
  const firsts = new Map(stated.entries.toReversed().map((entry) => [keyOf(entry), entry]));
  return entries.flatMap((entry) => {
    const { plural, translations, flags, comments, notes, references } = entry;
    const [key, marks, isFinished] = [keyOf(entry), markComments(entry), !flags.includes('fuzzy')];
    const fault = faultOf(entry, stated, firsts.get(key) === entry ? undefined : firsts.get(key));
    const own = comments.filter((comment) => !marks.includes(comment)).map(({ text }) => text.slice(2));
    return Array.from(
      { length: plural ? pluralRuleOf(header, translations.length).count : 1 },
      (_, form): EntryDetails => ({
        ...(!isFinished && marksOf(entry)),
        key,
        form: plural && String(form),
        line: (translations[form] ?? translations[0]).line,
        translation: translations[form]?.text ?? '',
        isFinished,
        notes: [...notes, ...own, ...references],
        fault: form === 0 ? fault : undefined,
      }),
    );
  });
}
