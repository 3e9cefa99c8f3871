/** Makes what the checks compare from two parsed texts, with no engine. */

import type { Languages } from '../corpus/training-corpus.js';
import { matchCopies } from '../text/message/copy-links.js';
import type { Segment } from '../text/message/parse.js';
import { findTranslation, type TermMatch } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import type { CheckedPair, SourceToken } from './check.js';

/** `terms` are those of the source, by position. */
export function pairOf(
  original: Pick<Segment, 'tokens'>,
  translation: Pick<Segment, 'tokens'>,
  languages: Languages,
  terms?: Map<number, TermMatch>,
): CheckedPair {
  const source: SourceToken[] = [];
  for (let at = 0; at < original.tokens.length; ) {
    const { term, length = 1 } = terms?.get(at) ?? {};
    const covered = original.tokens.slice(at, at + length);
    source.push({ text: covered.map(({ text }) => text).join(' '), term });
    at += length;
  }
  const target = translation.tokens.map(({ text }) => text);
  const texts = source.map(({ text }) => text);
  const copiedFrom = matchCopies(texts, target);
  for (const [position, { text, term }] of source.entries()) {
    const isFree = (at: number): boolean => copiedFrom[at] < 0;
    const at = term
      ? findTranslation(term, target, tokenizerFor(languages.target), isFree)
      : target.findIndex((token, at) => token === text && isFree(at));
    if (at >= 0 && !copiedFrom.includes(position)) copiedFrom[at] = position;
  }
  return { languages, source, target, copiedFrom };
}
