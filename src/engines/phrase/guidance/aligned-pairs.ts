/** Extracts phrases on demand from a whole sentence pair with its links. */

import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { AlignedPair, SourceSentence } from '../../../statistical/decoder/sentence-decoder.js';
import type { Link } from '../../../text/link.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import type { Extents } from '../extraction.js';
import { extractPhrases } from '../extraction.js';
import { NO_FIRST, NO_LAST } from '../linked-corpus.js';

/** A translation of the input's words from `start` up to `end`. */
export interface Suggestion {
  start: number;
  end: number;
  words: number[];
  /** For each of those, the offset from `start` of the word that it translates, or -1. */
  origins: number[];
}

function linkedSide(length: number, links: Link[], side: 0 | 1): Extents {
  // Plain arrays, which are much quicker to make than typed ones.
  const [first, last] = [new Array<number>(length).fill(NO_FIRST), new Array<number>(length).fill(NO_LAST)];
  for (const link of links) {
    first[link[side]] = Math.min(first[link[side]], link[1 - side]);
    last[link[side]] = Math.max(last[link[side]], link[1 - side]);
  }
  return { first, last, offsets: [0, length] };
}

export class PairPhrases {
  readonly sides: Record<'source' | 'target', Extents>;

  constructor(readonly pair: AlignedPair) {
    this.sides = {
      source: linkedSide(pair.source.length, pair.links, 0),
      target: linkedSide(pair.target.length, pair.links, 1),
    };
  }

  /** The phrase pairs that start at `position` here and fit `input` from `start`, with at least `shortest` words of it. */
  at(position: number, input: ArrayLike<number>, start: number, shortest = 1): Suggestion[] {
    const { source, target } = this.pair;
    let shared = 0;
    while (position + shared < source.length && source[position + shared] === input[start + shared]) shared++;
    const found: Suggestion[] = [];
    const phrase = { pair: 0, sourceStart: 0, sourceEnd: 0, targetStart: 0, targetEnd: 0 };
    extractPhrases(this.sides, 0, position, phrase, () => {
      if (phrase.sourceEnd >= position + shared || phrase.sourceEnd + 1 < position + shortest) return;
      const suggestion: Suggestion = { start, end: start + phrase.sourceEnd - position + 1, words: [], origins: [] };
      for (let at = phrase.targetStart; at <= phrase.targetEnd; at++) {
        const last = this.sides.target.last[at];
        suggestion.words.push(target[at]);
        suggestion.origins.push(last === NO_LAST ? -1 : last - position);
      }
      found.push(suggestion);
    });
    return found;
  }
}

export const isSame = (a: number[], b: number[]): boolean =>
  a.length === b.length && a.every((word, at) => word === b[at]);

/** Whether a suggestion neither adds, loses nor moves a copied token (a number or a placeholder). */
export function isFaithful(
  { start, end, words, origins }: Suggestion,
  { kinds, copies }: SourceSentence,
  kindOf: (word: number) => number,
): boolean {
  let from = start;
  const skipOrdinary = (): void => {
    while (from < end && kinds[from] === ORDINARY) from++;
  };
  for (const [at, word] of words.entries()) {
    if (word === UNKNOWN) return false;
    if (kindOf(word) === ORDINARY) continue;
    skipOrdinary();
    if (start + origins[at] !== from || copies[from++] !== word) return false;
  }
  skipOrdinary();
  return from === end;
}
