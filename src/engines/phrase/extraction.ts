/** Phrase pairs (Och, Tillmann and Ney 1999): a run of words on each side, with a link inside and none leading out. */

import { JUMP, MAX_PHRASE_LENGTH, MONOTONE, SWAP } from './files.js';
import { type LinkedCorpus, NO_LAST } from './linked-corpus.js';

export type Extents = Record<'first' | 'last' | 'offsets', ArrayLike<number>>;

/** Token indexes; both ends are included. */
export interface PhrasePair {
  pair: number;
  sourceStart: number;
  sourceEnd: number;
  targetStart: number;
  targetEnd: number;
}

/** Visits each phrase pair from `start`, by source length. `phrase` is filled in anew each time. */
export function extractPhrases(
  { source, target }: Record<'source' | 'target', Extents>,
  pair: number,
  start: number,
  phrase: PhrasePair,
  visit: () => void,
): void {
  const sourceLimit = Math.min(source.offsets[pair + 1], start + MAX_PHRASE_LENGTH);
  let low = source.first[start];
  let high = NO_LAST;
  phrase.pair = pair;
  phrase.sourceStart = start;
  for (let end = start; end < sourceLimit; end++) {
    low = Math.min(low, source.first[end]);
    high = Math.max(high, source.last[end]);
    if (high === NO_LAST) continue;
    if (high - low >= MAX_PHRASE_LENGTH) return;
    let reach = end;
    for (let at = low; at <= high; at++) {
      if (target.first[at] < start) return;
      reach = Math.max(reach, target.last[at]);
    }
    if (reach > end) continue;
    phrase.sourceEnd = end;
    for (let from = low; from >= target.offsets[pair] && (from === low || target.last[from] === NO_LAST); from--) {
      const limit = Math.min(target.offsets[pair + 1], from + MAX_PHRASE_LENGTH);
      for (let to = high; to < limit && (to === high || target.last[to] === NO_LAST); to++) {
        phrase.targetStart = from;
        phrase.targetEnd = to;
        visit();
      }
    }
  }
}

/**
 * A phrase's orientation to the one before. It is hierarchical (Galley and Manning 2008), in a form that a search can
 * check from its coverage: the two adjoin if all the source words between them are already translated.
 */
export function orientationBefore({ source, target }: LinkedCorpus, phrase: PhrasePair): number {
  const { pair, sourceStart, sourceEnd, targetStart } = phrase;
  let previous = targetStart - 1;
  while (previous >= target.offsets[pair] && target.last[previous] === NO_LAST) previous--;
  const origin = previous < target.offsets[pair] ? source.offsets[pair] - 1 : target.best[previous];
  const isLeft = origin < sourceStart;
  for (let at = isLeft ? origin + 1 : sourceEnd + 1; at < (isLeft ? sourceStart : origin); at++) {
    if (source.last[at] >= targetStart) return JUMP;
  }
  return isLeft ? MONOTONE : SWAP;
}

/** A phrase's orientation to the next linked target word. They adjoin if no linked source word lies between them. */
export function orientationAfter({ source, target }: LinkedCorpus, phrase: PhrasePair): number {
  const { pair, sourceStart, sourceEnd } = phrase;
  let next = phrase.targetEnd + 1;
  while (next < target.offsets[pair + 1] && target.last[next] === NO_LAST) next++;
  const first = next === target.offsets[pair + 1] ? source.offsets[pair + 1] : target.first[next];
  const isRight = first > sourceEnd;
  for (let at = isRight ? sourceEnd + 1 : target.last[next] + 1; at < (isRight ? first : sourceStart); at++) {
    if (source.last[at] !== NO_LAST) return JUMP;
  }
  return isRight ? MONOTONE : SWAP;
}

/** Whether the pair is two smaller ones in a row, from which the search could build it. */
export function isComposed({ source }: LinkedCorpus, { sourceStart, sourceEnd }: PhrasePair): boolean {
  for (let cut = sourceStart, high = NO_LAST; cut < sourceEnd; cut++) {
    high = Math.max(high, source.last[cut]);
    let rest = cut + 1;
    let isLinked = false;
    for (; rest <= sourceEnd && source.first[rest] > high; rest++) isLinked ||= source.last[rest] !== NO_LAST;
    if (high !== NO_LAST && rest > sourceEnd && isLinked) return true;
  }
  return false;
}
