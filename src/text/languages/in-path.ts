/** Languages as the names of files and folders give them. */

import { primaryLanguage } from '../../platform/language-tag.js';
import { canonicalTag } from './names.js';

let names: Intl.DisplayNames | undefined;

/** Whether a name is the code of a language. Codes of three letters are too often words, such as `app` and `new`. */
export function isLanguageCode(name: string): boolean {
  if (!/^(?:[a-z]{2}|fil|ast|kab|ckb|yue)(?:[_-][A-Z][a-z]{3})?(?:[_-](?:[A-Za-z]{2}|\d{3}))?(?:@[a-z]+)?$/.test(name))
    return false;
  names ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return names.of(primaryLanguage(canonicalTag(name))) !== undefined;
}

/** `pt-rBR` for `pt-BR`, and `b+sr+Latn` for `sr-Latn`. */
export function androidQualifier(language: string): string {
  const [first, ...rest] = language.split(/[-_]/);
  if (rest.length === 0) return first;
  return rest.length === 1 && /^[A-Z]{2}$/.test(rest[0]) ? `${first}-r${rest[0]}` : ['b', first, ...rest].join('+');
}

/** The other way round. Anything else stays as it is. */
export const withoutQualifier = (name: string): string =>
  name
    .replace(/-r(?=[A-Z]{2}$)/, '-')
    .replace(/^b\+/, '')
    .replaceAll('+', '-');
