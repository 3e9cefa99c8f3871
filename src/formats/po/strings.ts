import type { Input, ReadOptions } from '../../platform/files/input.js';
import type { DocumentString } from '../draft-document.js';
import { marksOf, readCatalog } from './catalog.js';
import { isPoHeader } from './entries.js';
import { pluralRuleOf } from './header.js';

/** Each `msgstr` of a PO file, with the marks that a draft left on its entry. */
export async function readPoStrings(input: Input, options: ReadOptions): Promise<DocumentString[]> {
  const { entries, header } = await readCatalog(input, options);
  return entries
    .filter((entry) => !isPoHeader(entry))
    .flatMap((entry) => {
      const { id, plural, context, translations, flags } = entry;
      const marks = marksOf(entry);
      const { count, singular } = pluralRuleOf(header, translations.length);
      return translations.map(
        ({ text }, form): DocumentString => ({
          ...marks,
          line: id.line,
          id: id.text,
          context: context?.text,
          form: plural && form,
          source: !plural || (count > 1 && form === singular) ? id.text : plural.text,
          translation: text,
          isFinished: !flags.includes('fuzzy'),
        }),
      );
    });
}
