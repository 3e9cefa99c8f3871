/** Collects, from the plural entries of catalogs, how each word is written in each form. */

import { tokenizerFor, wordOf } from '../tokenizer.js';
import { counterOf, endingsOf, findOccurrence, isWord, sharedStart } from './counted-words.js';
import type { Paradigm } from './paradigm.js';

export interface PluralEntry {
  singular: string;
  plural: string;
  forms: string[];
}

/** With fewer, the engine learns each form from an original of its own. */
export const MIN_FORMS = 3;

/** What `other` has for the word at `at`. A form may leave out the number, so positions need not agree. */
function counterpart(words: string[], at: number, other: string[]): string | undefined {
  const word = words[at];
  const isKin = (some: string): boolean => 2 * sharedStart([word, some]) >= Math.max(word.length, some.length);
  const opposite = other.length === words.length && isWord(other[at]) ? other[at] : undefined;
  if (opposite !== undefined && (isKin(opposite) || !words.includes(opposite))) return opposite;
  if (other.includes(word)) return word;
  const fresh = other.filter((some) => isWord(some) && !words.includes(some));
  return fresh.find(isKin) ?? (fresh.length === 1 ? fresh[0] : undefined);
}

function paradigmsOf(entry: PluralEntry, languages: { source: string; target: string }): Omit<Paradigm, 'count'>[] {
  const counter = counterOf(entry, tokenizerFor(languages.source));
  if (counter === undefined) return [];
  const tokens = entry.forms.map((form) => tokenizerFor(languages.target).split(form));
  const model = tokens.findLastIndex((form) => findOccurrence(counter, form) >= 0);
  if (model < 0) return [];
  const words = tokens.map((form) => form.map(wordOf));
  const rows = words[model].map((word, at) =>
    isWord(word) ? words.flatMap((other) => counterpart(words[model], at, other) ?? []) : [],
  );
  const varies = (at: number): boolean => new Set(rows[at]).size > 1;
  const first = findOccurrence(counter, tokens[model]) + 1;
  let last = first;
  while (varies(last) && varies(last + 1)) last++;
  return rows.flatMap((forms, at) => {
    const place = at < first || at > last ? 'elsewhere' : at === last ? 'last' : 'leading';
    return forms.length === words.length
      ? [{ forms, place, ...(place === 'leading' && { nounEndings: endingsOf(rows[last]) }) }]
      : [];
  });
}

export function learnParadigms(entries: PluralEntry[], languages: { source: string; target: string }): Paradigm[] {
  const found = new Map<string, Paradigm>();
  for (const entry of entries) {
    // Some translators fill every form with one text, which says nothing of the grammar.
    if (entry.forms.length < MIN_FORMS || new Set(entry.forms).size === 1) continue;
    for (const paradigm of paradigmsOf(entry, languages)) {
      const key = JSON.stringify(paradigm);
      found.set(key, { ...paradigm, count: (found.get(key)?.count ?? 0) + 1 });
    }
  }
  return [...found.values()];
}
