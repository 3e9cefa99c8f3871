/** Whether a text is written in its language's script. */

import { canonicalTag } from './names.js';

const SCRIPTS = 'Latin Cyrillic Greek Arabic Hebrew Han Hiragana Katakana Hangul Thai Devanagari Armenian Georgian'
  .split(' ')
  .map((name) => ({ name, letters: new RegExp(`\\p{sc=${name}}`, 'gu') }));
/** The codes of ISO 15924 that Unicode does not have as scripts. */
const MIXTURES: Record<string, string[]> = {
  Jpan: ['Han', 'Hira', 'Kana'],
  Kore: ['Hang', 'Han'],
  Hans: ['Han'],
  Hant: ['Han'],
};
/** Fewer could be a symbol, such as a Greek letter in a formula. */
const MIN_LETTERS = 4;

const lettersByLanguage = new Map<string, RegExp | undefined>();

function lettersOf(language: string): RegExp | undefined {
  try {
    const { script = '' } = new Intl.Locale(canonicalTag(language)).maximize();
    return new RegExp((MIXTURES[script] ?? [script]).map((name) => `\\p{sc=${name}}`).join('|'), 'u');
  } catch {
    return undefined;
  }
}

/** The script of a text that has no letter of its language's own. */
export function foreignScriptOf(text: string, language: string): string | undefined {
  if (!lettersByLanguage.has(language))
    lettersByLanguage.set(language, language === 'und' ? undefined : lettersOf(language));
  if (lettersByLanguage.get(language)?.test(text) ?? true) return undefined;
  return SCRIPTS.find(({ letters }) => (text.match(letters)?.length ?? 0) >= MIN_LETTERS)?.name;
}
