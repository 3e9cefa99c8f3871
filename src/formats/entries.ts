/** The entries of a bilingual or locale file, each with all its plural forms, and the pairs that they make. */

import type { Message } from '../text/message/message.js';
import type { DraftDocument, EntryDetails } from './draft-document.js';
import type { Pair } from './pair.js';

export interface EntryForm extends EntryDetails {
  message: Message;
  /** Among the document's messages. */
  index: number;
}

export function entriesOf({ messages, details = [] }: DraftDocument): EntryForm[][] {
  const entries: EntryForm[][] = [];
  for (const [index, own] of details.entries()) {
    const last = entries.at(-1);
    const isSame =
      own.form !== undefined &&
      last?.[0].key === own.key &&
      last.every(({ form }) => form !== undefined && form !== own.form);
    if (!isSame) entries.push([]);
    entries[entries.length - 1].push(Object.assign(own, { message: messages[index], index }));
  }
  return entries;
}

/** Nothing unless the entry is finished. A plural entry gives two pairs, or one in a language with a single form. */
export function pairsOfEntry(entry: EntryForm[], file: string): Pair[] {
  const forms = entry.filter(({ isOptional }) => !isOptional);
  if (forms.length === 0 || forms.some(({ translation, isFinished }) => translation === '' || !isFinished)) return [];
  const pairOf = (source: string, { translation, line, message: { context, format } }: EntryForm): Pair => ({
    source,
    target: translation,
    file,
    line,
    ...(context !== undefined && { context }),
    ...(format !== undefined && { format }),
  });
  const { text, plural } = forms[0].message;
  if (!plural) return [pairOf(text, forms[0])];
  if (plural.forms !== forms.length)
    return forms.map((form) => ({ ...pairOf(form.message.text, form), isPluralForm: true }));
  const one = forms.find(({ form, message }) => form === 'one' || message.text === plural.singular) ?? forms[0];
  const pairs = [
    ...(forms.length > 1 ? [pairOf(plural.singular, one)] : []),
    pairOf(plural.plural, forms[forms.length - 1]),
  ];
  pairs[0].plural = {
    singular: plural.singular,
    plural: plural.plural,
    forms: forms.map(({ translation }) => translation),
  };
  return pairs.map((pair) => ({ ...pair, isPluralForm: true }));
}
