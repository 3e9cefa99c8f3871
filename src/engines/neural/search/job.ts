/** Makes a search job of a sentence: its ids, and the guidance that the other engine and the terms give. */

import type { Tokenizer } from '../../../text/tokenizer.js';
import type { Request, Suggestion } from '../../engine.js';
import { type Coder, type Replacement, wordsOf } from '../text/coder.js';
import type { SearchJob } from './beam-search.js';
import { Guidance } from './guidance.js';

/** A suggestion's posterior is proportional to exp(SHARPNESS × score). */
const SHARPNESS = 0.5;
/** A term counts as this many sets of suggestions. */
const TERM_SHARE = 3;

/**
 * How firmly terms are pressed on the network, the gentlest first. It is rewarded for them; or it also reads them in the
 * source, and can still inflect them; or they are slots, which it must copy.
 */
export const TERM_MODES = ['rewarded', 'shown', 'slots'] as const;
export type TermMode = (typeof TERM_MODES)[number];

/** `tokenizer` is the target language's. */
export function jobOf(
  { segment, terms }: Request,
  suggestions: Suggestion[],
  mode: TermMode,
  coder: Coder,
  tokenizer: Tokenizer,
): SearchJob {
  const replacements = new Map<number, Replacement>();
  for (const [position, { term, length }] of terms)
    replacements.set(position, { words: wordsOf(tokenizer.tokenize(term.target)), length, isSlot: mode === 'slots' });
  const source = coder.source(wordsOf(segment.tokens, segment.text), mode === 'rewarded' ? undefined : replacements);
  const guidance = new Guidance();
  const odds = suggestions.map(({ score }) => Math.exp(SHARPNESS * (score - suggestions[0].score)));
  const total = odds.reduce((sum, each) => sum + each, 0);
  for (const [at, { words }] of suggestions.entries())
    guidance.add([coder.startToken, ...coder.target(wordsOf(words), source.slots).ids], odds[at] / total);
  if (mode !== 'slots')
    for (const { words } of replacements.values()) guidance.add(coder.target(words, []).ids, TERM_SHARE);
  return { source, guidance };
}
