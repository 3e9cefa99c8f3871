/** The endings of nouns, for finding a term in another number or case. */

import { primaryLanguage } from '../../platform/language-tag.js';

/** Each is an ending that is added, or `old>new` for one that replaces another. */
const ENDINGS: Record<string, string | undefined> = {
  en: "s es 's y>ies",
  fr: 's x al>aux',
  de: 'e en n s es er ern se sen',
  nl: "s en 's",
  es: 's es ón>ones',
  pt: 's es ão>ões al>ais m>ns',
  it: 'o>i a>e e>i',
  ru: 'а у ом е ы и ов ам ами ах а>и а>ы а>у а>е а>ой а>ами а>ах е>я е>ю е>й ь>и ь>я я>и я>ю',
};
/** A shorter word with an ending is too often another word, as "news" is. */
const MIN_LETTERS = 4;

/** The other forms that a word in lower case may have. Some are no real words, which does no harm. */
export function otherForms(word: string, language: string): string[] {
  const endings =
    word.length < MIN_LETTERS || !/\p{L}$/u.test(word) ? [] : (ENDINGS[primaryLanguage(language)] ?? 's').split(' ');
  return endings.flatMap((ending) => {
    const [added, replaced = ''] = ending.split('>').reverse();
    return word.endsWith(replaced) ? word.slice(0, word.length - replaced.length) + added : [];
  });
}
