/** Finds a translation that is in the wrong language, on the wrong side, or no translation at all. */

import type { Languages } from '../corpus/training-corpus.js';
import type { LanguageDetector } from '../text/languages/detector.js';
import { isWrittenAlike } from '../text/languages/names.js';
import { foreignScriptOf } from '../text/languages/scripts.js';
import type { Finding } from './check.js';

const WORD = /^[\p{L}\p{M}]+(?:['’-][\p{L}\p{M}]+)*$/u;
const LETTER = /^[a-zA-Z\u00c0-\u1fff\u3040-\ud7ff]/;
/** Fewer words could be names, or the same in both languages. */
const MIN_WORDS = 3;
const MIN_LETTERS = 12;
const [MIN_PASSES, KNOWN_SHARE, MAX_WORDS] = [2, 0.6, 200_000];

const warning = (kind: Finding['kind'], message: string): Finding[] => [{ kind, severity: 'warning', message }];

function compare(sides: string[][], { source: from, target: to }: Languages, detector?: LanguageDetector): Finding[] {
  const words = sides.map((tokens) => tokens.filter((token) => WORD.test(token)));
  // What both sides have is a name or a term, and says nothing of their languages.
  const own = words.map((list, side) => list.filter((word) => !words[1 - side].includes(word)));
  if (own[0].length + own[1].length === 0) {
    const isProse = words[0].length >= MIN_WORDS && words[0].filter((word) => /^\p{Ll}{2,}$/u.test(word)).length >= 2;
    return isProse ? warning('untranslated', 'a copy of the source') : [];
  }
  const [source, target] = own.map((list) => list.join(' '));
  const swapped = warning('swapped', `the source is in ${to} and the translation in ${from}`);
  const scripts = [foreignScriptOf(source, from), foreignScriptOf(target, to)];
  if (
    scripts.some(Boolean) &&
    foreignScriptOf(source, to) === undefined &&
    foreignScriptOf(target, from) === undefined &&
    source &&
    target
  )
    return swapped;
  // Any language may quote Latin letters.
  if (scripts[1] !== undefined && scripts[1] !== 'Latin')
    return warning('language', `the translation is in ${scripts[1]} script, which ${to} does not use`);
  if (own[1].length < MIN_WORDS || target.length < MIN_LETTERS) return [];
  if (scripts[1] !== undefined)
    return warning('language', `the translation is in Latin script, which ${to} does not use`);
  if (detector?.areSwapped([source, target], [from, to])) return swapped;
  const other = detector?.otherLanguage(target, to);
  return other === undefined ? [] : warning('language', `the translation looks like ${other}, not ${to}`);
}

/** Without a detector, only scripts are compared. */
export class LanguageCheck {
  /** The words of translations that have passed, and how often each has come. */
  private readonly passed = new Map<string, number>();
  private readonly isOneLanguage: boolean;

  constructor(
    private readonly languages: Languages,
    private readonly detector?: LanguageDetector,
  ) {
    this.isOneLanguage = isWrittenAlike(languages.source, languages.target);
  }

  /** Takes the tokens of the two sides. A translation made mostly of words that have passed is not looked at again. */
  check(source: string[], target: string[]): Finding[] {
    const { passed } = this;
    const own = target.filter((token) => LETTER.test(token) && !source.includes(token));
    const known = own.filter((token) => (passed.get(token) ?? 0) >= MIN_PASSES).length;
    if (this.isOneLanguage) return [];
    const findings =
      known > 0 && known >= KNOWN_SHARE * own.length ? [] : compare([source, target], this.languages, this.detector);
    if (findings.length === 0 && passed.size < MAX_WORDS)
      for (const token of own) passed.set(token, (passed.get(token) ?? 0) + 1);
    return findings;
  }
}
