/** Makes what the checks compare from two parsed texts, with no engine. */

import type { Languages } from '../corpus/training-corpus.js';
import { matchCopies } from '../text/message/copy-links.js';
import type { Segment } from '../text/message/parse.js';
import { findInflected, type TermMatch } from '../text/terms.js';
import { tokenizerFor } from '../text/tokenizer.js';
import type { CheckedPair, SourceToken } from './check.js';

/** It stands for `length` tokens from `position`. */
export type PlacedToken = SourceToken & { position: number; length: number };

/** `terms` are those of the source, by position. */
export function pairOf(
  original: Pick<Segment, 'tokens'>,
  translation: { tokens: { text: string }[] },
  languages: Languages,
  terms?: Map<number, TermMatch>,
): Omit<CheckedPair, 'source'> & { source: PlacedToken[] } {
  const source: PlacedToken[] = [];
  for (let at = 0; at < original.tokens.length; ) {
    const { term, length = 1 } = terms?.get(at) ?? {};
    const covered = original.tokens.slice(at, at + length);
    source.push({ text: covered.map(({ text }) => text).join(' '), term, position: at, length });
    at += length;
  }
  const target = translation.tokens.map(({ text }) => text);
  const texts = source.map(({ text }) => text);
  const copiedFrom = matchCopies(texts, target);
  for (const [position, { text, term }] of source.entries()) {
    if (copiedFrom.includes(position)) continue;
    const free = target.map((token, at) => (copiedFrom[at] < 0 ? token : ''));
    const at = term ? findInflected(term, free, tokenizerFor(languages.target)) : free.indexOf(text);
    if (at >= 0) copiedFrom[at] = position;
  }
  return { languages, source, target, copiedFrom };
}
