/**
 * A search that follows a translation word by word as it is typed, and predicts what comes next. A word that no step
 * gives is taken as an insertion, or as the translation of some source word, so every prefix can be followed.
 */

import { sum } from '../../platform/collections/sums.js';
import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { ORDINARY, PLACEHOLDER } from '../../text/token-kinds.js';
import type { LanguageModel } from '../language-model/language-model.js';
import { FutureCost, WINDOW } from './future-cost.js';
import type { Option, SearchSpace, Span } from './search-space.js';
import { KEY_COVERED, KEY_GAP, KEY_STATE, lowestBit, maskWidth, spanPositions } from './search-space.js';
import type { SourceSentence } from './sentence-decoder.js';

/** What the prefix search needs from an engine. */
export interface Stepper<O extends Option = Option> {
  /** The sentence's search space. Every option must have its `words` filled in. */
  spaceOf(sentence: SourceSentence): SearchSpace<O>;
  /** Moves the state at `at` past a word that translates `position` (-1 for none). Returns its fluency score. */
  skip(states: Int32Array, at: number, word: number, sentence: SourceSentence, position: number): number;
  languageModel: LanguageModel;
  reordering: number;
}

/** Hypotheses kept between steps, and how far behind the best a step may be. */
const BEAM = 18;
const MARGIN = 42;
/** Turns scores into log-probabilities: tuned weights are too sharp to be read as they are. */
const SCALE = 0.3;
/** The costs of inserting a word, dropping one, and translating one by a related form or by any other word. */
const COSTS = { insert: 9, drop: 16, related: 13, substitute: 24 };

/** A symbol is a target word, or the complement of a source position whose text is copied. */
interface Hypothesis {
  key: Int32Array;
  score: number;
  /** The score plus the estimate for the source words that are left. */
  priority: number;
  /** The symbols of its last step that are not typed yet. */
  pending: number[];
}

/** The best ways to have written some prefix. */
export type Beam = Hypothesis[];

interface Offer {
  span: Span<Option>;
  option: Option;
  symbols: number[];
}

const byPriority = (a: Hypothesis, b: Hypothesis): number => b.priority - a.priority;

export class PrefixSearch {
  readonly start: Beam;
  private readonly space: SearchSpace<Option>;
  private readonly future: FutureCost;
  /** For each span, best first. */
  private readonly offers: Offer[][];
  private readonly byFirstSymbol = new Map<number | undefined, Offer[]>();
  /** By word family (see `familyOf`), the source positions that have a translation in it. */
  private readonly positionsOfFamily = new Map<number, Set<number>>();
  /** The key before a step, and then the key after it. */
  private readonly scratch: Int32Array;
  private readonly keySize: number;

  /** `familyOf` gives the same number to all forms of a word. */
  constructor(
    private readonly stepper: Stepper,
    private readonly sentence: SourceSentence,
    private readonly familyOf: (word: number) => number,
  ) {
    const space = stepper.spaceOf(sentence);
    this.space = space;
    this.future = new FutureCost(space.length, space.spans);
    this.keySize = KEY_STATE + space.stateSize;
    this.scratch = new Int32Array(2 * this.keySize);
    this.offers = space.spans.map((span) => span.options.map((option) => this.offerOf(span, option)));
    space.begin(this.scratch.subarray(this.keySize + KEY_STATE));
    this.start = this.prune([this.keep(0, [])]);
  }

  /** Whether some option has a form of this word. */
  hasRelatedForm(word: number): boolean {
    return this.positionsOfFamily.has(this.familyOf(word));
  }

  /** The beam after one more typed token, which the models know as `word`. */
  advance(beam: Beam, symbol: number, word: number): Beam {
    const found: Beam = [];
    for (const hypothesis of beam) {
      const { pending, score } = hypothesis;
      if (pending[0] === symbol) found.push({ ...hypothesis, pending: pending.slice(1) });
      if (pending.length > 0) continue;
      this.takeOffers(hypothesis, symbol, found);
      this.cover(hypothesis, 0, 0);
      found.push(this.keep(score + this.skip(word, -1) - COSTS.insert, []));
      const related = this.positionsOfFamily.get(this.familyOf(word));
      for (let position = hypothesis.key[KEY_GAP]; position < this.space.length; position++) {
        if (!this.cover(hypothesis, position, 1)) continue;
        const cost = related?.has(position)
          ? COSTS.related
          : COSTS.substitute + (position - hypothesis.key[KEY_GAP]) / 2;
        found.push(this.keep(score + this.skip(word, position) - cost, []));
      }
    }
    return this.prune(found);
  }

  /** The probability of each symbol that a step could write next, and of `SENTENCE_END`. */
  forecast(beam: Beam): Map<number, number> {
    const { space, keySize, scratch } = this;
    const masses = new Map<number, number>();
    const best = beam[0].priority;
    const add = (symbol: number, priority: number): void => {
      masses.set(symbol, (masses.get(symbol) ?? 0) + Math.exp(SCALE * (priority - best)));
    };
    for (const hypothesis of beam) {
      const { key, score, priority, pending } = hypothesis;
      if (pending.length > 0) {
        add(pending[0], priority);
        continue;
      }
      const left =
        space.length - key[KEY_GAP] - spanPositions({ start: 0, mask: key[KEY_COVERED] } as Span<Option>).length;
      add(SENTENCE_END, priority + space.finish(key, KEY_STATE) - COSTS.drop * left);
      for (const offers of this.offers) {
        const { span } = offers[0];
        if (!this.cover(hypothesis, span.start, span.mask)) continue;
        const base = score + this.futureScore(span);
        const guess = base + space.guessOrder(scratch, KEY_STATE, span);
        for (const { option, symbols } of offers) {
          if (guess + option.estimate < best - MARGIN) break;
          if (symbols.length > 0)
            add(symbols[0], base + space.extend(scratch, KEY_STATE, keySize + KEY_STATE, span, option, -Infinity));
        }
      }
    }
    const total = sum(masses.values()) || 1;
    for (const [symbol, mass] of masses) masses.set(symbol, mass / total);
    return masses;
  }

  private offerOf(span: Span<Option>, option: Option): Offer {
    const { kinds, copies } = this.sentence;
    const positions = spanPositions(span);
    const copied = positions.filter(
      (at) =>
        kinds[at] === PLACEHOLDER || (copies[at] === UNKNOWN && (kinds[at] !== ORDINARY || positions.length === 1)),
    );
    const symbols = option.words.map((word) => (word === copies[copied[0]] ? ~(copied.shift() as number) : word));
    const offer = { span, option, symbols };
    if (this.byFirstSymbol.get(symbols[0])?.push(offer) === undefined) this.byFirstSymbol.set(symbols[0], [offer]);
    for (const word of positions.length === 1 ? option.words : []) {
      const family = this.familyOf(word);
      this.positionsOfFamily.set(family, (this.positionsOfFamily.get(family) ?? new Set<number>()).add(span.start));
    }
    return offer;
  }

  /** Adds to `found` the steps that start with `symbol`, or with none, those that write nothing. */
  private takeOffers(hypothesis: Hypothesis, symbol: number | undefined, found: Beam): void {
    for (const { span, option, symbols } of this.byFirstSymbol.get(symbol) ?? []) {
      if (!this.cover(hypothesis, span.start, span.mask)) continue;
      const step = this.space.extend(this.scratch, KEY_STATE, this.keySize + KEY_STATE, span, option, -Infinity);
      found.push(this.keep(hypothesis.score + step, symbols.slice(1), span));
    }
  }

  /** Sets up the scratch keys for a step over these positions, if they are open to it. */
  private cover({ key }: Hypothesis, start: number, mask: number): boolean {
    const { scratch, keySize } = this;
    const shift = mask === 0 ? 0 : start - key[KEY_GAP];
    if (
      shift < 0 ||
      shift > this.stepper.reordering + 2 ||
      shift + maskWidth(mask) > WINDOW ||
      (key[KEY_COVERED] & (mask << shift)) !== 0
    )
      return false;
    for (let at = 0; at < keySize; at++) scratch[at] = scratch[keySize + at] = key[at];
    const joined = key[KEY_COVERED] | (mask << shift);
    scratch[keySize + KEY_GAP] += lowestBit(~joined);
    scratch[keySize + KEY_COVERED] = joined >>> lowestBit(~joined);
    return true;
  }

  private skip(word: number, position: number): number {
    return this.stepper.skip(this.scratch, this.keySize + KEY_STATE, word, this.sentence, position);
  }

  private futureScore(span?: Span<Option>): number {
    const [gap, covered] = [this.scratch[this.keySize + KEY_GAP], this.scratch[this.keySize + KEY_COVERED]];
    return this.future.of(gap, covered) + (span === undefined ? 0 : this.space.guessReturn(span, gap));
  }

  private keep(score: number, pending: number[], span?: Span<Option>): Hypothesis {
    return { key: this.scratch.slice(this.keySize), score, priority: score + this.futureScore(span), pending };
  }

  /** Keeps the best hypotheses between steps, which alone can take any next word, and the best inside a step. */
  private prune(found: Beam): Beam {
    const open = found
      .filter(({ pending }) => pending.length === 0)
      .sort(byPriority)
      .slice(0, 3 * BEAM);
    for (const hypothesis of open.slice(0, BEAM)) {
      this.takeOffers(hypothesis, undefined, open);
      const gap = hypothesis.key[KEY_GAP];
      // The typist may also leave a word out.
      if (gap < this.space.length && this.cover(hypothesis, gap, 1)) {
        const { priority } = this.keep(hypothesis.score, []);
        open.push(this.keep(hypothesis.score + Math.min(0, hypothesis.priority - priority) - COSTS.drop, []));
      }
    }
    const seen = new Set<string>();
    const distinct = open
      .sort(byPriority)
      .filter(({ key }) => seen.size < BEAM && seen.size < seen.add(key.join()).size);
    const inside = found
      .filter(({ pending }) => pending.length > 0)
      .sort(byPriority)
      .slice(0, 3 * BEAM);
    return [...distinct, ...inside].sort(byPriority);
  }
}
