/** Finds a translation that is in the wrong language, on the wrong side, or no translation at all. */

import type { Languages } from '../corpus/training-corpus.js';
import type { LanguageDetector } from '../text/languages/detector.js';
import { isWrittenAlike } from '../text/languages/names.js';
import { foreignScriptOf } from '../text/languages/scripts.js';
import type { Finding } from './check.js';

const WORD = /^[\p{L}\p{M}]+(?:['’-][\p{L}\p{M}]+)*$/u;
/** Fewer words could be names, or the same in both languages. */
const MIN_WORDS = 3;
const MIN_LETTERS = 12;

const warning = (kind: Finding['kind'], message: string): Finding[] => [{ kind, severity: 'warning', message }];

/** Takes the tokens of the two sides. Without a detector, only their scripts are compared. */
export function checkLanguage(
  sides: string[][],
  { source: from, target: to }: Languages,
  detector?: LanguageDetector,
): Finding[] {
  if (isWrittenAlike(from, to)) return [];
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
