/** The tokenizers that published scores are computed with, under sacreBLEU's names for them. */
import type { ScoringTokenizer } from './names.js';
import { splitAtSpaces, trimEnd } from './spaces.js';
import { tokenize13a } from './tokenize-13a.js';
import { tokenizeChinese } from './tokenize-zh.js';

/** NIST's mteval-v14: symbols stand alone, and so does punctuation unless it has only digits beside it. */
function tokenizeInternational(sentence: string): string[] {
  return splitAtSpaces(
    sentence
      .replace(/(\P{N})(\p{P})/gu, '$1 $2 ')
      .replace(/(\p{P})(\P{N})/gu, ' $1 $2')
      .replace(/\p{S}/gu, ' $& '),
  );
}

/** The code points that are not white space. */
export const splitCharacters = (sentence: string): string[] => [...splitAtSpaces(sentence).join('')];

export const TOKENIZERS: Record<ScoringTokenizer, (sentence: string) => string[]> = {
  '13a': (sentence) => tokenize13a(trimEnd(sentence)),
  intl: (sentence) => tokenizeInternational(trimEnd(sentence)),
  zh: tokenizeChinese,
  char: splitCharacters,
  none: splitAtSpaces,
};
