/** Counts insertions: the runs of target words with no source word that stand beside each target word. */

import { IntList } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { TableValues } from '../../platform/store/table.js';
import type { Sentences } from '../../text/packed-text.js';
import { sentenceCount } from '../../text/packed-text.js';
import type { InsertionLayout } from './insertions.js';

const RUNS_PER_WORD = 12;
const RUNS_FOR_ANY_WORD = 5;
const MIN_COUNT = 2;

/** `links` has a source position for each target token, or -1 where its fertility is zero. */
export function learnInsertions(target: Sentences, links: Int32Array): TableValues<InsertionLayout> {
  const { words, offsets } = target;
  const runs = new PairIndex();
  const events = new PairIndex();
  const counts = new IntList();
  const see = (host: number, follows: number, first: number, second: number): void => {
    const event = events.add(2 * host + follows, runs.add(first, second));
    if (event === counts.length) counts.push(0);
    counts.values[event]++;
  };
  for (let sentence = 0; sentence < sentenceCount(target); sentence++) {
    const isFree = (at: number): boolean =>
      at >= offsets[sentence] && at < offsets[sentence + 1] && links[at] < 0 && words[at] !== UNKNOWN;
    for (let at = offsets[sentence]; at < offsets[sentence + 1]; at++) {
      if (links[at] < 0 || words[at] === UNKNOWN) continue;
      if (isFree(at - 1)) {
        see(words[at], 0, words[at - 1], UNKNOWN);
        see(UNKNOWN, 0, words[at - 1], UNKNOWN);
        if (isFree(at - 2)) see(words[at], 0, words[at - 2], words[at - 1]);
      }
      if (isFree(at + 1)) see(words[at], 1, words[at + 1], UNKNOWN);
      if (isFree(at + 1) && isFree(at + 2)) see(words[at], 1, words[at + 1], words[at + 2]);
    }
  }
  const { first: hosts, second: runOf } = events.pairs();
  const { first, second } = runs.pairs();
  const count = counts.view();
  const hostOf = (event: number): number => hosts[event] >> 1;
  const ranked = [...count.keys()]
    .filter((event) => count[event] >= MIN_COUNT)
    .sort((a, b) => hostOf(a) - hostOf(b) || count[b] - count[a]);
  const kept = ranked.filter((event, rank) => {
    const limit = hostOf(event) === UNKNOWN ? RUNS_FOR_ANY_WORD : RUNS_PER_WORD;
    return rank < limit || hostOf(ranked[rank - limit]) !== hostOf(event);
  });
  return {
    word: kept.map(hostOf),
    follows: kept.map((event) => hosts[event] & 1),
    first: kept.map((event) => first[runOf[event]]),
    second: kept.map((event) => second[runOf[event]]),
    count: kept.map((event) => count[event]),
  };
}
