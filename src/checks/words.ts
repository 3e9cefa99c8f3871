/** Checks that each word of the source has a translation. */

import { isVerbatim } from '../text/message/placeholders.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';

/** Not an acronym, a code or an identifier. */
const PLAIN_WORD = /^['’]?\p{L}[\p{Ll}\p{Lo}\p{M}]*(?:[-'’]\p{L}[\p{Ll}\p{Lo}\p{M}]*)*$/u;

/** Finds the words that were copied because the model has no translation for them. */
export function checkUntranslated({ source, copiedFrom, model }: CheckedPair): Finding[] {
  if (model === undefined) return [];
  const copied = source.filter(
    ({ text, term }, at) =>
      !model.canTranslate(at) &&
      term === undefined &&
      PLAIN_WORD.test(text) &&
      !isVerbatim(text) &&
      copiedFrom.includes(at) &&
      !model.names.some(({ position }) => position === at),
  );
  return findingOf(
    'untranslated',
    'unknown, so copied',
    copied.map(({ text }) => text),
  );
}

/** Finds the words that have no link, and that the model's corpus seldom leaves so. */
export function checkDropped({ source, links, model }: CheckedPair): Finding[] {
  if (links === undefined || model === undefined) return [];
  const dropped = source.filter(
    ({ text, term }, at) =>
      term === undefined &&
      !links.some((link) => link[0] === at) &&
      model.needsTranslation(at) &&
      PLAIN_WORD.test(text),
  );
  return findingOf(
    'dropped',
    'no translation',
    dropped.map(({ text }) => text),
  );
}

export function checkTerms({ source, copiedFrom }: CheckedPair): Finding[] {
  const missing = source.flatMap(({ term }, at) => (term === undefined || copiedFrom.includes(at) ? [] : term.target));
  return findingOf('term', 'term missing', missing);
}
