import { primaryLanguage } from '../../platform/language-tag.js';

/** The locale that `Intl` has for a language code, if it has one. It would otherwise take the machine's in silence. */
export function intlLocale(language: string): string | undefined {
  for (const code of [language.replaceAll('_', '-'), primaryLanguage(language)]) {
    try {
      const [locale] = Intl.NumberFormat.supportedLocalesOf(code);
      if (locale !== undefined) return locale;
    } catch {
      // Not a well-formed tag.
    }
  }
  return undefined;
}
