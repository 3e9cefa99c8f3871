/** Narrows any engine's search space to the derivations that spell one given translation. */
import { type Option, type SearchSpace, type Span, STATE_GAP, spanPositions } from '../search-space.js';

/** For each position of a translation, the symbols that may stand there. */
export type Wording = number[][];

/** The symbol that a word of an option stands for: its id, or the spelling of an unknown word that it copies. */
export type SymbolOf = (word: number, span: Span<Option>) => number;

/** An engine's option, and the positions of the wording at which its words fit. */
export interface Match<O extends Option> extends Option {
  span: Span<O>;
  option: O;
  places: number[];
}

/** The options that occur in `wording`. One with no words fits everywhere, the end included. */
export function findMatches<O extends Option>(spans: Span<O>[], wording: Wording, symbolOf: SymbolOf): Match<O>[] {
  const placesOf = new Map<number, number[]>();
  for (const [at, symbols] of wording.entries()) {
    for (const symbol of symbols) placesOf.set(symbol, [...(placesOf.get(symbol) ?? []), at]);
  }
  const everywhere = [...wording.keys(), wording.length];
  const matches: Match<O>[] = [];
  for (const span of spans) {
    for (const option of span.options) {
      const { words, estimate } = option;
      const starts = words.length === 0 ? everywhere : placesOf.get(symbolOf(words[0], span));
      const places = starts?.filter((start) =>
        words.every((word, at) => wording[start + at]?.includes(symbolOf(word, span))),
      );
      if (places !== undefined && places.length > 0) matches.push({ words, estimate, span, option, places });
    }
  }
  return matches;
}

/** The matches that have words, by the position at which they fit. */
export function matchesByPlace<O extends Option>(matches: Match<O>[], length: number): Match<O>[][] {
  const byPlace = Array.from({ length }, (): Match<O>[] => []);
  for (const match of matches) if (match.words.length > 0) for (const place of match.places) byPlace[place].push(match);
  return byPlace;
}

/**
 * The state is the engine's, then the position in the wording. Each match is a span of its own, so that one that does
 * not fit is never offered. Steps that plainly lead nowhere are refused, which leaves the beam to those that may.
 */
export class ForcedSpace<O extends Option> implements SearchSpace<Match<O>> {
  readonly length: number;
  readonly ordered: number[];
  readonly stateSize: number;
  readonly spans: Span<Match<O>>[];
  /** Where in a state the position in the wording is. */
  private readonly placeOffset: number;
  /** For each position of the wording, the furthest that the first open source position may be; -1 for a dead end. */
  private readonly furthestGap: Int32Array;
  /** For each source position, the last position of the wording at which it can be translated. */
  private readonly lastChance: Int32Array;

  constructor(
    private readonly inner: SearchSpace<O>,
    matches: Match<O>[],
    wordingLength: number,
  ) {
    this.length = inner.length;
    this.ordered = inner.ordered;
    this.placeOffset = inner.stateSize;
    this.stateSize = inner.stateSize + 1;
    this.spans = matches.map((match) => ({ ...match.span, options: [match] }));
    const furthestGap = new Int32Array(wordingLength + 1).fill(-1);
    furthestGap[wordingLength] = inner.length;
    const byPlace = matchesByPlace(matches, wordingLength);
    for (let place = wordingLength - 1; place >= 0; place--) {
      for (const { span, words } of byPlace[place])
        furthestGap[place] = Math.max(furthestGap[place], Math.min(span.start, furthestGap[place + words.length]));
    }
    const lastChance = new Int32Array(inner.length + 1).fill(-1);
    lastChance[inner.length] = wordingLength;
    for (const { span, places } of matches) {
      for (const at of spanPositions(span)) lastChance[at] = Math.max(lastChance[at], places[places.length - 1]);
    }
    this.furthestGap = furthestGap;
    this.lastChance = lastChance;
  }

  /** Whether no derivation can spell the wording, as far as can be told without a search. */
  get isInfeasible(): boolean {
    return this.furthestGap[0] < 0 || this.lastChance.includes(-1);
  }

  begin(states: Int32Array): void {
    this.inner.begin(states);
    states[this.placeOffset] = 0;
  }

  guessOrder(states: Int32Array, from: number, { options: [match] }: Span<Match<O>>): number {
    return match.places.includes(states[from + this.placeOffset]) ? 0 : -Infinity;
  }

  guessReturn({ options: [match] }: Span<Match<O>>, gap: number): number {
    return this.inner.guessReturn(match.span, gap);
  }

  extend(states: Int32Array, from: number, to: number, _span: Span<Match<O>>, match: Match<O>): number {
    const { inner, placeOffset } = this;
    const place = states[from + placeOffset] + match.words.length;
    const gap = states[to + STATE_GAP];
    // This also refuses to use up the source before the end of the wording.
    if (gap > this.furthestGap[place] || place > this.lastChance[gap]) return -Infinity;
    states[to + placeOffset] = place;
    return inner.extend(states, from, to, match.span, match.option, -Infinity);
  }

  finish(states: Int32Array, at: number): number {
    return this.inner.finish(states, at);
  }
}
