/** What a PO file says about itself: its charset, languages and plural forms. */

import { DataError } from '../../platform/errors.js';
import { resolveLabel } from '../../platform/files/code-pages.js';
import { looksLikeUtf8 } from '../../platform/files/encoding.js';
import type { ReadOptions } from '../../platform/files/input.js';
import { primaryLanguage } from '../../platform/language-tag.js';
import { canonicalTag, isSameLanguage, LanguageNames } from '../../text/languages/names.js';
import type { PoEntry } from './entries.js';
import { type PluralRule, parsePluralRule, plainRule } from './plural-rule.js';

export interface PoHeader {
  /** The language of `msgstr`. */
  language?: string;
  /** The language of `msgid`. */
  sourceLanguage?: string;
  charset?: string;
  /** Absent unless it is a real rule, not a template's blank. */
  pluralForms?: string;
  /** Absent too if `pluralForms` is faulty. */
  pluralRule?: PluralRule;
}

const LANGUAGE_IN_PATH =
  /(?:^|[\\/])([a-z]{2}(?:[a-z](?=[\w@-]*[\\/]LC_MESSAGES))?(?:[_-][A-Z]{2}|[_-][A-Z][a-z]{3}(?:[_-][A-Z]{2})?)?(?:@[A-Za-z]+)?)(?:\.(?:po|g?mo)(?:\.gz)?$|[\\/]LC_MESSAGES[\\/])/;

export function readPoHeader(file: string, header: PoEntry | undefined): PoHeader {
  const text = header?.translations[0].text ?? '';
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}:(.*)`, 'im').exec(text)?.[1].trim() || undefined;
  const pluralForms = field('Plural-Forms');
  return {
    language: narrowed(tagOf(field('Language')), languageInPath(file)),
    sourceLanguage: tagOf(field('X-Source-Language')),
    charset: /charset=([\w.:-]+)/i.exec(field('Content-Type') ?? '')?.[1],
    pluralForms: /nplurals\s*=\s*\d/.test(pluralForms ?? '') ? pluralForms : undefined,
    pluralRule: parsePluralRule(pluralForms ?? ''),
  };
}

/** The header of `sr@latin.po` or `zh_TW.po` often gives the bare language. */
function narrowed(stated: string | undefined, inPath: string | undefined): string | undefined {
  return stated === undefined || inPath?.startsWith(`${stated}-`) ? inPath : stated;
}

/** Reads `fr_CA`, `sr@latin`, `de_DE.UTF-8` and `French`. The locale `C` is a program's own English. */
function tagOf(value: string | undefined): string | undefined {
  if (value === undefined || value === 'LANGUAGE') return undefined;
  const locale = value.replace(/\.[^@]*/, '');
  if (locale === 'C' || locale === 'POSIX') return 'en';
  if (/^[a-z]{2,3}([-_@]|$)/i.test(locale)) return canonicalTag(locale);
  return new LanguageNames([]).identify(locale) ?? locale;
}

function languageInPath(file: string): string | undefined {
  const locale = LANGUAGE_IN_PATH.exec(file)?.[1];
  if (locale === undefined) return undefined;
  const tag = canonicalTag(locale);
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return names.of(primaryLanguage(tag)) === undefined ? undefined : tag;
}

/** Whether a file's `tag` is the language `wanted`, and not more exactly the `other` one. */
export function isLanguage(tag: string, wanted: string, other: string): boolean {
  return tag === canonicalTag(wanted) || (isSameLanguage(tag, wanted) && tag !== canonicalTag(other));
}

/** The header's rule, or a plain one for an entry with `count` forms. */
export const pluralRuleOf = ({ pluralRule }: PoHeader, count: number): PluralRule => pluralRule ?? plainRule(count);

/** The encoding to read with: the one asked for, else a legacy charset in the header, else none, to detect it. */
export function poEncoding(file: string, start: Buffer, { encoding, reporter }: ReadOptions): string | undefined {
  if (encoding !== undefined) return encoding;
  const charset = /^[ \t]*(?:msgstr[ \t]*)?"(?:.*\\n)?Content-Type:[^\\"]*charset=([\w.:-]+)/im.exec(
    start.toString('latin1'),
  )?.[1];
  if (charset === undefined || /^(charset|utf-?(8|16.*)|(us-)?ascii)$/i.test(charset)) return undefined;
  if (looksLikeUtf8(start)) {
    reporter?.warn(`${file}: its header says ${charset}, but it is UTF-8 and is read as UTF-8`);
    return undefined;
  }
  try {
    return resolveLabel(charset);
  } catch {
    throw new DataError(`${file}: its header names the unknown charset ${charset}; pass --encoding`);
  }
}
