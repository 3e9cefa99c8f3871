/** Recognizes a language by its code or its name: `fr`, `FRA`, `fr_CA`, `French`, `Français`, `Französisch`. */

import { primaryLanguage } from '../../platform/language-tag.js';
import { stripAccents } from '../accents.js';

const LANGUAGE_TAG = /^([a-z]{2,3})([-_][a-z]{4})?([-_]([a-z]{2}|\d{3}))?(@[a-z]+)?$/i;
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

/** The modifiers of POSIX locales that name a script. */
const SCRIPT_MODIFIERS: [modifier: RegExp, script: string][] = [
  [/latin|latn|iqtelif/i, 'Latn'],
  [/cyrillic|cyrl/i, 'Cyrl'],
  [/devanagari/i, 'Deva'],
  [/arabic/i, 'Arab'],
  [/shaw/i, 'Shaw'],
];

/** `fr-CA` for `FRA_ca`, and `sr-Latn` for `sr@latin`. What is not a language tag is only put in lower case. */
export function canonicalTag(tag: string): string {
  const [, locale = tag, modifier = ''] = /^([\w-]+)@([a-z]+)$/i.exec(tag) ?? [];
  const script = SCRIPT_MODIFIERS.find(([pattern]) => pattern.test(modifier))?.[1];
  try {
    return new Intl.Locale(locale.replaceAll('_', '-'), { script }).toString();
  } catch {
    return tag.toLowerCase();
  }
}

/** `fr` for `FRA_ca`. */
export const canonicalLanguage = (tag: string): string => primaryLanguage(canonicalTag(tag));

interface Variety {
  language: string;
  /** The one named, or else the usual one: Traditional for `zh-TW`, Cyrillic for `sr`. */
  script?: string;
  region?: string;
}

const MAX_VARIETIES_KEPT = 1000;
/** `Intl` is too slow to ask for every unit of a memory. */
const varieties = new Map<string, Variety>();

function varietyOf(tag: string): Variety {
  let variety = varieties.get(tag);
  if (variety) return variety;
  variety = { language: canonicalLanguage(tag) };
  try {
    const locale = new Intl.Locale(canonicalTag(tag));
    variety.script = locale.maximize().script;
    variety.region = locale.region;
  } catch {
    // Not a well-formed tag, so its first part is all that is known.
  }
  if (varieties.size < MAX_VARIETIES_KEPT) varieties.set(tag, variety);
  return variety;
}

const agree = (first?: string, second?: string): boolean => !first || !second || first === second;

/** Whether two tags name one language in one script, whatever their regions. */
export function isWrittenAlike(first: string, second: string): boolean {
  const [one, other] = [varietyOf(first), varietyOf(second)];
  return one.language === other.language && agree(one.script, other.script);
}

/** `fr` is the same as `fr-CA`, and `zh-Hant` as `zh-TW`; `fr-FR` is not `fr-CA`, and `sr` is not `sr-Latn`. */
export function isSameLanguage(first: string, second: string): boolean {
  return isWrittenAlike(first, second) && agree(varietyOf(first).region, varietyOf(second).region);
}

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

const NAMED_SCRIPTS = ['Hans', 'Hant', 'Latn', 'Cyrl', 'Arab'];

/** The tag of `language` narrowed by a whole tag, or by a script or a region as a code or in English. */
export function qualifiedTag(language: string, qualifier: string): string {
  if (language.includes('-') || !LANGUAGE_TAG.test(language)) return language;
  if (canonicalLanguage(qualifier) === language) return canonicalTag(qualifier);
  const among = (type: 'script' | 'region', codes: string[]): string | undefined => {
    const english = new Intl.DisplayNames('en', { type, fallback: 'none' });
    return codes.find((code) => {
      const name = english.of(code);
      return name !== undefined && (code === qualifier || foldName(name) === foldName(qualifier));
    });
  };
  const regions = LETTERS.flatMap((first) => LETTERS.map((second) => (first + second).toUpperCase()));
  const subtag = among('script', NAMED_SCRIPTS) ?? among('region', regions);
  return subtag ? canonicalTag(`${language}-${subtag}`) : language;
}
