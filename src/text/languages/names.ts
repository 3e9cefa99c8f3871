/** Recognizes a language by its code or its name: `fr`, `FRA`, `fr_CA`, `French`, `Français`, `Französisch`. */

import { stripAccents } from '../accents.js';
import { primaryLanguage } from './rules.js';

const LANGUAGE_TAG = /^([a-z]{2,3})([-_][a-z]{4})?([-_]([a-z]{2}|\d{3}))?$/i;
/** Languages in which every language's name is known, besides its own and those of the corpus. */
const NAMING_LANGUAGES = ['en', 'fr', 'de', 'es'];
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Lower case, without accents, and with one space between words. */
export function foldName(name: string): string {
  return stripAccents(name)
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();
}

/** `fr-CA` for `FRA_ca`. What is not a language tag is only put in lower case. */
export function canonicalTag(tag: string): string {
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return tag.toLowerCase();
  }
}

/** `fr` for `FRA_ca`. */
export const canonicalLanguage = (tag: string): string => primaryLanguage(canonicalTag(tag));

export class LanguageNames {
  private readonly codes: Set<string>;
  private codeByName: Map<string, string> | undefined;

  /** Knows every language with a two-letter code, and those of the corpus. */
  constructor(private readonly corpusTags: string[]) {
    const english = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
    const twoLetterCodes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second));
    const known = twoLetterCodes.filter((code) => english.of(code) !== undefined && canonicalTag(code) === code);
    this.codes = new Set([...corpusTags.map(primaryLanguage), ...known]);
  }

  isCorpusLanguage(tag: string): boolean {
    return this.corpusTags.some((corpusTag) => primaryLanguage(corpusTag) === primaryLanguage(tag));
  }

  /** The canonical tag of the language that `text` names, if it names one. */
  identify(text: string): string | undefined {
    const tag = canonicalTag(text);
    if (this.corpusTags.includes(tag)) return tag;
    // "in", a withdrawn code for Indonesian, would make a header of the pair `en,in`.
    if (LANGUAGE_TAG.test(text) && this.codes.has(primaryLanguage(tag)) && foldName(text) !== 'in') return tag;
    this.codeByName ??= this.listNames();
    return this.codeByName.get(foldName(text));
  }

  private listNames(): Map<string, string> {
    const codeByName = new Map<string, string>();
    const codes = [...this.codes].filter((code) => LANGUAGE_TAG.test(code));
    const namers = [...new Set([...NAMING_LANGUAGES, ...this.corpusTags.filter((tag) => LANGUAGE_TAG.test(tag))])].map(
      namerIn,
    );
    for (const code of codes) {
      for (const namer of [...namers, namerIn(code)]) {
        const name = foldName(namer.of(code) ?? '');
        if (name !== '' && !codeByName.has(name)) codeByName.set(name, code);
      }
    }
    return codeByName;
  }
}

function namerIn(locale: string): Intl.DisplayNames {
  // English as the fallback keeps the result independent of the user's locale.
  return new Intl.DisplayNames([locale, 'en'], { type: 'language', fallback: 'none' });
}
