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
  /** Whether each of two texts is more like the other's language than like its own. */
  areSwapped(texts: string[], languages: string[]): boolean;
}

/** Scores run from 0 to 1. A lower one comes from too few known n-grams to trust. */
const MIN_SCORE = 0.6;
/** Related languages score alike, so the expected one must fall below this share of the best score. */
const MAX_SHARE_OF_BEST = 0.9;

const MIN_SWAP_LEAD = 0.1;

/** `eld` has one code for Norwegian, and one for Chinese in either script. */
const CODES: Record<string, string> = { nb: 'no', zh: 'zh' };

export async function loadLanguageDetector(): Promise<LanguageDetector> {
  const { eld } = await import('eld/extrasmall');
  const codes = Object.values(eld.info().Languages);
  const known = new Map<string, string | undefined>();
  function codeOf(tag: string): string | undefined {
    if (!known.has(tag))
      known.set(tag, CODES[canonicalLanguage(tag)] ?? codes.find((code) => isWrittenAlike(code, tag)));
    return known.get(tag);
  }
  let last = { text: '', scores: {} as Record<string, number> };
  function scoresOf(text: string): Record<string, number> {
    if (text !== last.text) last = { text, scores: eld.detect(text).getScores() };
    return last.scores;
  }
  return {
    knows: (language) => codeOf(language) !== undefined,
    otherLanguage(text, expected) {
      const code = codeOf(expected);
      if (code === undefined) return undefined;
      const scores = scoresOf(text);
      const [language] = Object.keys(scores);
      const { [language]: best = 0, [code]: own = 0 } = scores;
      return best >= MIN_SCORE && own < MAX_SHARE_OF_BEST * best ? language : undefined;
    },
    areSwapped(texts, languages) {
      const [first, second] = languages.map(codeOf);
      if (first === undefined || second === undefined) return false;
      const lead = (text: string, code: string, other: string): number =>
        (scoresOf(text)[code] ?? 0) - (scoresOf(text)[other] ?? 0);
      const targetLead = lead(texts[1], first, second);
      return targetLead > 0 && lead(texts[0], second, first) > Math.max(0, MIN_SWAP_LEAD - targetLead);
    },
  };
}
