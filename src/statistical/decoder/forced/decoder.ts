/** Forced decoding: the best score that an engine can give to a translation that is known in advance. */

import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import { type Option, type SearchLimits, type SearchSpace, spanPositions } from '../search-space.js';
import type { SourceSentence } from '../sentence-decoder.js';
import { StackSearch } from '../stack-search.js';
import { ForcedSpace, findMatches, type Match, matchesByPlace, type SymbolOf, type Wording } from './space.js';

export interface SpelledSentence extends SourceSentence {
  /** Like `copies`, but with a symbol of its own for each spelling that the target vocabulary lacks. */
  spellings: number[];
}

/** The best score of translating the sentences, one after another, into `wording`; -Infinity if there is no way. */
export type ForcedDecoder = (sentences: SpelledSentence[], wording: Wording) => number;

/** Search limits that seldom prune anything, since so few steps fit a given wording. */
const WIDE_LIMITS: Omit<SearchLimits, 'reordering'> = { beam: 10_000, steps: 250_000, margin: Infinity };

function symbolsIn({ copies, kinds, spellings }: SpelledSentence): SymbolOf {
  const isCopied = (at: number): boolean => kinds[at] !== ORDINARY && copies[at] === UNKNOWN;
  return (word, span) => (word === UNKNOWN ? spellings[spanPositions(span).find(isCopied) ?? span.start] : word);
}

/** Where a translation that starts at `start` might end, going by its words alone. */
function possibleEnds<O extends Option>(
  space: SearchSpace<O>,
  symbolOf: SymbolOf,
  all: Wording,
  start: number,
): number[] {
  let longest = 0;
  for (const { options } of space.spans) for (const { words } of options) longest = Math.max(longest, words.length);
  const wording = all.slice(start, start + longest * space.length);
  const byPlace = matchesByPlace(findMatches(space.spans, wording, symbolOf), wording.length);
  const ends = new Set([0]);
  for (const end of ends) for (const { words } of byPlace[end] ?? []) ends.add(end + words.length);
  // No engine translates a sentence as nothing.
  ends.delete(0);
  return [...ends].map((end) => start + end);
}

/** `spaceOf` gives options that all have their words. A space is used only until the next one is asked for. */
export function createForcedDecoder<O extends Option>(
  spaceOf: (sentence: SourceSentence) => SearchSpace<O>,
  reordering: number,
): ForcedDecoder {
  const search = new StackSearch<Match<O>>({ ...WIDE_LIMITS, reordering });
  const force = (space: SearchSpace<O>, symbolOf: SymbolOf, wording: Wording): number => {
    const forced = new ForcedSpace(space, findMatches(space.spans, wording, symbolOf), wording.length);
    return forced.isInfeasible ? -Infinity : (search.search(forced, 1)[0]?.score ?? -Infinity);
  };
  return (sentences: SpelledSentence[], wording: Wording): number => {
    // The wording's own full stops need not agree with the source's, so every cut that the words allow is tried.
    const cuts: Map<number, number[]>[] = [];
    let starts = [0];
    for (const [at, sentence] of sentences.entries()) {
      const space = at === sentences.length - 1 ? undefined : spaceOf(sentence);
      const endsFrom = (start: number): number[] =>
        space === undefined ? [wording.length] : possibleEnds(space, symbolsIn(sentence), wording, start);
      cuts.push(new Map(starts.map((start) => [start, endsFrom(start)])));
      starts = [...new Set([...cuts[at].values()].flat())];
    }
    // From the last sentence back: the best score of the rest of the wording, by where that starts.
    let rests = new Map([[wording.length, 0]]);
    for (let at = sentences.length - 1; at >= 0 && rests.size > 0; at--) {
      const [space, symbolOf] = [spaceOf(sentences[at]), symbolsIn(sentences[at])];
      const totals = new Map<number, number>();
      for (const [start, ends] of cuts[at]) {
        for (const end of ends) {
          const rest = rests.get(end);
          const total = rest === undefined ? -Infinity : rest + force(space, symbolOf, wording.slice(start, end));
          if (total > (totals.get(start) ?? -Infinity)) totals.set(start, total);
        }
      }
      rests = totals;
    }
    return rests.get(0) ?? -Infinity;
  };
}
