/** Checks that each word of the source has a translation. */

import { UNKNOWN } from '../platform/collections/vocabulary.js';
import { dropCost, dropShift, type Meaning } from '../statistical/translation-model/meaning/meaning.js';
import type { Warning } from '../text/message/message.js';
import { ORDINARY } from '../text/token-kinds.js';
import type { Name } from './names.js';
import { type CheckedSentence, warnOf } from './sentence.js';

/** Not an acronym, a code or an identifier. */
const PLAIN_WORD = /^\p{L}[\p{Ll}\p{Lo}\p{M}]*(?:[-'’]\p{L}[\p{Ll}\p{Lo}\p{M}]*)*$/u;
/** The corpus leaves such a word untranslated less than once in eight times. */
const MIN_DROP_COST = Math.log(8);

export function checkUntranslated({ source, copiedFrom }: CheckedSentence, names: Name[]): Warning[] {
  const copied = source.filter(
    ({ text, word, kind, term }, at) =>
      word === UNKNOWN &&
      kind === ORDINARY &&
      term === undefined &&
      PLAIN_WORD.test(text) &&
      copiedFrom.includes(at) &&
      !names.some(({ position }) => position === at),
  );
  return warnOf(
    'untranslated',
    'unknown, so copied',
    copied.map(({ text }) => text),
  );
}

export function checkDropped({ source, links }: CheckedSentence, meaning: Meaning): Warning[] {
  const words = Array.from(source, ({ word }) => word);
  const dropped = source.filter(
    ({ text, word, term }, at) =>
      term === undefined &&
      !links.some((link) => link[0] === at) &&
      (word === UNKNOWN || dropCost(meaning, word) - dropShift(meaning, words, at) >= MIN_DROP_COST) &&
      PLAIN_WORD.test(text),
  );
  return warnOf(
    'dropped',
    'no translation',
    dropped.map(({ text }) => text),
  );
}

export function checkTerms({ source, copiedFrom }: CheckedSentence): Warning[] {
  const missing = source.filter(({ term }, at) => term !== undefined && !copiedFrom.includes(at));
  return warnOf(
    'term',
    'term missing',
    missing.map(({ term }) => term?.target ?? ''),
  );
}
