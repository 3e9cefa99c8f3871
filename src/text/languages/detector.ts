/**
 * Spots a short text in the wrong language, by the character n-grams of the `eld` library. Loading it takes about 0.2 s,
 * so a command that only needs the language of a whole file uses `guess.ts`.
 */

import { canonicalLanguage, isWrittenAlike } from './names.js';

export interface LanguageDetector {
  /** Whether it can recognize this language in this script. */
  knows(language: string): boolean;
  /**
   * The language of a text that is clearly not in the `expected` one. Nothing if in doubt, or if `expected` is not known.
   * Give it words alone, without placeholders or markup, and four or more of them.
   */
  otherLanguage(text: string, expected: string): string | undefined;
}

/** Scores run from 0 to 1. A lower one comes from too few known n-grams to trust. */
const MIN_SCORE = 0.6;
/** Related languages score alike, so the expected one must fall below this share of the best score. */
const MAX_SHARE_OF_BEST = 0.9;

/** `eld` has one code for Norwegian, and one for Chinese in either script. */
const CODES: Record<string, string> = { nb: 'no', zh: 'zh' };

export async function loadLanguageDetector(): Promise<LanguageDetector> {
  const { eld } = await import('eld/extrasmall');
  const codes = Object.values(eld.info().Languages);
  const codeOf = (tag: string): string | undefined =>
    CODES[canonicalLanguage(tag)] ?? codes.find((code) => isWrittenAlike(code, tag));
  return {
    knows: (language) => codeOf(language) !== undefined,
    otherLanguage(text, expected) {
      const code = codeOf(expected);
      if (code === undefined) return undefined;
      const { language, getScores } = eld.detect(text);
      const { [language]: best = 0, [code]: own = 0 } = getScores();
      return best >= MIN_SCORE && own < MAX_SHARE_OF_BEST * best ? language : undefined;
    },
  };
}
