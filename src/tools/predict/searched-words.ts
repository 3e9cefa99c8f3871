/** Next-word probabilities from a translation model: its prefix search, mixed with its language model. */

import type { SourceWord } from '../../engines/words/source-words.js';
import { toSourceSentence } from '../../engines/words/source-words.js';
import { sum } from '../../platform/collections/sums.js';
import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { Beam, Stepper } from '../../statistical/decoder/prefix-search.js';
import { PrefixSearch } from '../../statistical/decoder/prefix-search.js';
import { PLACEHOLDER, wordIn } from '../../text/token-kinds.js';
import { wordOf } from '../../text/tokenizer.js';
import { toModelTokens } from '../../text/word-parts/compounds.js';
import type { NextWords } from './next-tokens.js';
import type { Spelling } from './spelling.js';

/** How many of the commonest words, which have the lowest ids, are always on the shortlist. */
const COMMON_WORDS = 60;
/** The chance that the next word is none that the search predicts. */
const FALLBACK_SHARE = 0.12;
/** The factor on the language model's probability for another form of a word that the search could write. */
const RELATED_FORM_BOOST = 100;
const MAX_BOOSTED = 0.05;

interface Place {
  beam: Beam;
  /** The language model's state. */
  state: number;
  forecast?: Map<number, number>;
  next: Map<string, Place>;
}

export class SearchedWords implements NextWords {
  readonly source: NextWords['source'];
  private readonly search: PrefixSearch;
  private readonly root: Place;
  private readonly places = new WeakMap<string[], Place>();
  /** By its spelling, the symbol of a source token that is copied as it stands. */
  private readonly copySymbols = new Map<string, number[]>();

  /** The words from `trainedSize` on were learned later, and the language model lacks them. */
  constructor(
    private readonly stepper: Stepper,
    words: SourceWord[],
    private readonly spelling: Spelling,
    private readonly trainedSize: number,
  ) {
    this.source = words.map(({ text, word, term }) => ({ text: term?.target ?? text, isKnown: word !== UNKNOWN }));
    for (const [at, { kind, copy }] of words.entries()) {
      const word = wordOf(this.source[at].text);
      if (kind === PLACEHOLDER || copy === UNKNOWN)
        this.copySymbols.set(word, [...(this.copySymbols.get(word) ?? []), ~at]);
    }
    this.search = new PrefixSearch(stepper, toSourceSentence(words), (word) => spelling.familyOf(word));
    this.root = { beam: this.search.start, state: stepper.languageModel.startState, next: new Map() };
  }

  shortlist(before: string[]): Int32Array {
    const common = Array.from(
      { length: Math.min(COMMON_WORDS, this.trainedSize - SENTENCE_END) },
      (_, at) => SENTENCE_END + at,
    );
    const words = new Set([...common, ...this.forecast(this.placeOf(before)).keys()]);
    return Int32Array.from([...words].filter((word) => word >= SENTENCE_END && !this.spelling.isClass(word)));
  }

  probabilities(before: string[], words: Int32Array): Float64Array {
    const place = this.placeOf(before);
    const forecast = this.forecast(place);
    const chances = new Float64Array(words.length);
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      const fluent = Math.exp(this.stepper.languageModel.score(place.state, word < this.trainedSize ? word : UNKNOWN));
      const boosted = this.search.hasRelatedForm(word) ? RELATED_FORM_BOOST * fluent : fluent;
      chances[at] =
        (1 - FALLBACK_SHARE) * (forecast.get(word) ?? 0) +
        FALLBACK_SHARE * Math.max(fluent, Math.min(boosted, MAX_BOOSTED));
    }
    return chances;
  }

  copyChance(before: string[], token: string): number {
    const forecast = this.forecast(this.placeOf(before));
    return (
      (1 - FALLBACK_SHARE) * sum((this.copySymbols.get(wordOf(token)) ?? []).map((symbol) => forecast.get(symbol) ?? 0))
    );
  }

  private forecast(place: Place): Map<number, number> {
    place.forecast ??= this.search.forecast(place.beam);
    return place.forecast;
  }

  private placeOf(before: string[]): Place {
    const { vocabulary } = this.spelling;
    const known = this.places.get(before);
    if (known !== undefined) return known;
    let place = this.root;
    for (const token of toModelTokens(before, vocabulary)) {
      const next = place.next.get(wordOf(token)) ?? this.advance(place, token);
      place.next.set(wordOf(token), next);
      place = next;
    }
    this.places.set(before, place);
    return place;
  }

  private advance(place: Place, token: string): Place {
    const { vocabulary } = this.spelling;
    const { languageModel } = this.stepper;
    const word = vocabulary.id(wordIn(vocabulary, token));
    const copies = this.copySymbols.get(wordOf(token)) ?? [];
    const chanceOf = (symbol: number): number => this.forecast(place).get(symbol) ?? 0;
    const [symbol = word] = copies.toSorted((a, b) => chanceOf(b) - chanceOf(a));
    const beam = this.search.advance(place.beam, symbol, word < this.trainedSize ? word : UNKNOWN);
    languageModel.score(place.state, word < this.trainedSize ? word : UNKNOWN);
    return { beam, state: languageModel.next, next: new Map() };
  }
}
