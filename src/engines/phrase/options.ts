/** The steps open to the phrase engine: the stored translations of each run of source words. */

import { grown } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { GUARD_FEATURES } from '../../statistical/decoder/meaning/guards.js';
import type { Option, Span } from '../../statistical/decoder/search-space.js';
import { lowestBit } from '../../statistical/decoder/search-space.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { LanguageModel } from '../../statistical/language-model/language-model.js';
import type { Meaning } from '../../statistical/translation-model/meaning/meaning.js';
import { contentCost } from '../../statistical/translation-model/meaning/meaning.js';
import { ORDINARY } from '../../text/token-kinds.js';
import type { ContextModel } from './context/files.js';
import { findDropped } from './dropped-words.js';
import type { Suggestion } from './guidance/aligned-pairs.js';
import type { AlignedText } from './guidance/files.js';
import { MODEL_FEATURES, type SequenceModels } from './sequence-models.js';
import * as stored from './table.js';

const PAIR_FEATURES = [
  'direct',
  'inverse',
  'lexicalDirect',
  'lexicalInverse',
  'count',
  'seenOnce',
  'seenTwice',
  'coherence',
  'phrases',
  'length',
  'dropped',
  'inserted',
  'droppedContent',
  'insertedContent',
] as const;
const ORDER_FEATURES = [
  'monotoneBefore',
  'swapBefore',
  'jumpBefore',
  'monotoneAfter',
  'swapAfter',
  'jumpAfter',
  'distance',
] as const;

export const GUIDE_FEATURES = [
  'nearPhrases',
  'nearWords',
  'nearBigrams',
  'unlisted',
  'learnedModel',
  'learnedPhrases',
  'learnedLength',
  'learnedWords',
  'learnedTerms',
] as const;

export const CONTEXT_FEATURES = ['contextWords', 'contextMoves', 'inverseWords', 'inverseMoves'] as const;

/** The n-gram models, then what a pair scores wherever it stands, then word order, then what whole pairs suggest. */
export const PHRASE_FEATURES = [
  ...MODEL_FEATURES,
  ...PAIR_FEATURES,
  ...ORDER_FEATURES,
  ...GUIDE_FEATURES,
  ...CONTEXT_FEATURES,
  ...GUARD_FEATURES,
] as const;
export const MAX_MODELS: number = MODEL_FEATURES.length;
/** The model of the target words themselves. A model's index is also that of its weight. */
export const WORD_MODEL = 0;
export const FIRST_PAIR_FEATURE: number = MAX_MODELS;
export const [BEFORE, AFTER, DISTANCE, UNLISTED] = (
  ['monotoneBefore', 'monotoneAfter', 'distance', 'unlisted'] as const
).map((name) => PHRASE_FEATURES.indexOf(name));
const [
  DIRECT,
  INVERSE,
  LEXICAL_DIRECT,
  LEXICAL_INVERSE,
  COUNT,
  ONCE,
  TWICE,
  COHERENCE,
  PHRASES,
  LENGTH,
  DROPPED,
  INSERTED,
  DROPPED_CONTENT,
  INSERTED_CONTENT,
] = PAIR_FEATURES.keys();

export interface PhraseTables extends SequenceModels {
  phrases: stored.PhraseTable;
  /** The unit that copies each target word from its own spelling, or the unknown one. */
  copyUnits: Int32Array;
  targetKinds: Int32Array;
  meaning?: Meaning;
  aligned?: AlignedText;
  context?: ContextModel;
}

/** A feature added to an option. They form a linked list, so that copies of an option can share them. */
interface Part {
  feature: number;
  value: number;
  before: Part | undefined;
}

export interface PhraseOption extends Option {
  /** Where the source phrase's entry and the pair start in the table; -1 for a copied word, or what the table lacks. */
  entry: number;
  pair: number;
  /** The weighted sum of the features that do not depend on context. */
  score: number;
  /** The language model's part of the estimate. */
  fluency: number;
  /** The log-probabilities of the three orientations to the phrase before, and to the one after; see `unpackOrder`. */
  before: number;
  after: number;
  /** Where its trail (see `TRAIL_SYMBOL`) starts. While `UNPREPARED`, it may lack its words and orientations too. */
  trail: number;
  /** The features that the table does not give. They are included in `score`. */
  parts: Part | undefined;
  /** For a pair that the table lacks: the offset of the source word that each word translates, or -1. */
  origins: number[] | undefined;
  /** Like `origins`, for any option. It is filled in when the context model first needs it. */
  links: number[] | undefined;
}

export const UNPREPARED = -1;
const NO_WORDS = new Array<number>(1).fill(UNKNOWN);
/** The log lexical weight, for each word, of a pair that the table lacks. */
const UNLISTED_LEXICAL = -1.5;

// Packed orientations are three log-probabilities in whole steps. From the lowest bits: monotone, swap and jump.
const ORDER_STEP = -1 / 32;
const ORDER_BITS = 10;
const ORDER_MASK = (1 << ORDER_BITS) - 1;
const packOrder = (monotone: number, swap: number): number => {
  const steps = (share: number): number =>
    Math.min(ORDER_MASK, Math.round(Math.log(Math.max(0, share)) / ORDER_STEP)) | 0;
  return steps(monotone) | (steps(swap) << ORDER_BITS) | (steps(1 - monotone - swap) << (2 * ORDER_BITS));
};
/** One orientation's log-probability. The three are packed so that they can be part of a hypothesis's state. */
export const unpackOrder = (packed: number, orientation: number): number =>
  ORDER_STEP * ((packed >> (ORDER_BITS * orientation)) & ORDER_MASK);

/**
 * A trail caches the n-gram models' scores for an option's words with no context. It has a record for each word under
 * the first model, then for each word under the second, and so on:
 *
 *   TRAIL_SYMBOL   the word as that model sees it
 *   TRAIL_STATE    the model's state after it
 *   TRAIL_REST     what the rest of the phrase scores from that state
 */
export const [TRAIL_SYMBOL, TRAIL_STATE, TRAIL_REST, TRAIL_RECORD] = [0, 1, 2, 3];
/** Scores in a trail are whole numbers of these steps. */
export const TRAIL_STEP = 2 ** -20;
const ORDER_PRIOR_STRENGTH = 2;
/** The size at which the trails are cleared, which bounds the memory of a long-running decoder. */
const MAX_TRAILS = 1 << 22;

export interface PhraseOptionLimits {
  /** Options kept for a span. */
  options: number;
}

export class PhraseOptions {
  readonly models: LanguageModel[];
  /** The options' trails, end to end. Once a search's state equals a trail's, the rest of the score is known. */
  trails: Int32Array = new Int32Array(1 << 16);
  /** Rises when the trails are cleared, which invalidates every option given out so far. */
  generation = 0;
  private trailsUsed = 0;
  private readonly cache = new Map<number, PhraseOption[]>();
  private unitIndex: { pairs: PairIndex; byTarget: Int32Array; bySource: number[] } | undefined;
  private readonly features = new Float64Array(PAIR_FEATURES.length);

  constructor(
    private readonly tables: PhraseTables,
    private readonly weights: Float64Array,
    private readonly limits: PhraseOptionLimits,
  ) {
    this.models = tables.models.map((index) => new LanguageModel(index));
  }

  spans({ words, copies, kinds }: SourceSentence): Span<PhraseOption>[] {
    if (this.trailsUsed > MAX_TRAILS) {
      this.cache.clear();
      this.trailsUsed = 0;
      this.generation++;
    }
    const { phrases } = this.tables;
    const spans: Span<PhraseOption>[] = [];
    for (let start = 0; start < words.length; start++) {
      let isTranslated = false;
      for (let end = start, node = 0; end < words.length && words[end] !== UNKNOWN; end++) {
        node = stored.extendPhrase(phrases, node, words[end]);
        if (node === 0) break;
        if (phrases.entryStarts[node] === phrases.entryStarts[node + 1]) continue;
        const options = this.cache.get(node) ?? this.optionsOf(node, words.slice(start, end + 1));
        spans.push({ start, mask: (2 << (end - start)) - 1, options, waits: false });
        isTranslated ||= end === start;
      }
      if (!isTranslated)
        spans.push({ start, mask: 1, options: [this.copyOption(copies[start], kinds[start])], waits: false });
    }
    return spans;
  }

  /** The features of `PAIR_FEATURES`, valid until the next call. `source` has the words of the source phrase. */
  pairFeatures(entry: number, pair: number, source: number[]): Float64Array {
    const { features } = this;
    const { entries } = this.tables.phrases;
    if (pair < 0) {
      features.fill(0);
      features[PHRASES] = 1;
      features[LENGTH] = 1;
      return features;
    }
    const count = stored.pairCount(entries, pair);
    features[COUNT] = Math.log(count);
    features[DIRECT] = features[COUNT] - Math.log(entries[entry + stored.SOURCE_COUNT]);
    features[INVERSE] = features[COUNT] - Math.log(stored.targetCount(entries, pair));
    features[LEXICAL_DIRECT] = stored.lexicalDirect(entries, pair);
    features[LEXICAL_INVERSE] = stored.lexicalInverse(entries, pair);
    features[ONCE] = +(count === 1);
    features[TWICE] = +(count === 2);
    features[COHERENCE] = Math.log(entries[entry + stored.SOURCE_COUNT] / entries[entry + stored.OCCURRENCES]);
    features[PHRASES] = 1;
    features[LENGTH] = stored.targetLength(entries, pair);
    features[DROPPED] = stored.droppedWords(entries, pair);
    features[INSERTED] = features[INSERTED_CONTENT] = features[DROPPED_CONTENT] = 0;
    const { units, meaning } = this.tables;
    for (let rest = findDropped(this.tables, pair, source); rest !== 0; rest &= rest - 1)
      features[DROPPED_CONTENT] -= contentCost(meaning, 'source', source[lowestBit(rest)]);
    for (let at = 0; at < features[LENGTH]; at++) {
      const unit = entries[stored.firstUnit(pair) + at];
      if (units.source[unit] !== UNKNOWN) continue;
      features[INSERTED]++;
      features[INSERTED_CONTENT] -= contentCost(meaning, 'target', units.target[unit]);
    }
    return features;
  }

  private scorePair(entry: number, pair: number, source: number[]): number {
    const features = this.pairFeatures(entry, pair, source);
    let score = 0;
    for (let at = 0; at < features.length; at++) score += this.weights[FIRST_PAIR_FEATURE + at] * features[at];
    return score;
  }

  /** Works out what the search needs of an option. Most options are never tried, so this waits for the first use. */
  prepare(option: PhraseOption, firstWord: number, lastWord: number): void {
    const { entries } = this.tables.phrases;
    const length = stored.targetLength(entries, option.pair);
    this.layTrail(option, entries, stored.firstUnit(option.pair), length);
    option.before = this.order(option.pair, stored.BEFORE_COLUMNS, firstWord, option.words[0]);
    option.after = this.order(option.pair, stored.AFTER_COLUMNS, lastWord, option.words[length - 1]);
  }

  /** A copy that one sentence may change. It has its words. */
  copyOf(option: PhraseOption): PhraseOption {
    if (option.words === NO_WORDS) {
      const {
        phrases: { entries },
        units,
      } = this.tables;
      option.words = new Array<number>(stored.targetLength(entries, option.pair));
      for (let at = 0; at < option.words.length; at++)
        option.words[at] = units.target[entries[stored.firstUnit(option.pair) + at]];
    }
    const { words, estimate, entry, pair, score, fluency, before, after, trail, parts, origins, links } = option;
    return { words, estimate, entry, pair, score, fluency, before, after, trail, parts, origins, links };
  }

  /** Adds to a copy (see `copyOf`) one of the features that the table does not give. */
  credit(option: PhraseOption, feature: number, value: number): void {
    if (value === 0) return;
    option.parts = { feature, value, before: option.parts };
    option.score += this.weights[feature] * value;
    option.estimate += this.weights[feature] * value;
  }

  /** An option for a pair that the table lacks, scored like one seen once. `entry` is that of its source phrase, or -1. */
  unlistedOption({ start, end, words, origins }: Suggestion, input: number[], entry: number): PhraseOption {
    const { meaning, phrases } = this.tables;
    const option = this.unprepared(-1, -1, []);
    const addToPair = (feature: number, value: number): void =>
      this.credit(option, FIRST_PAIR_FEATURE + feature, value);
    this.credit(option, UNLISTED, 1);
    addToPair(ONCE, 1);
    addToPair(LENGTH, words.length - 1);
    addToPair(DIRECT, entry < 0 ? 0 : -Math.log(1 + phrases.entries[entry + stored.SOURCE_COUNT]));
    addToPair(LEXICAL_DIRECT, UNLISTED_LEXICAL * words.length);
    addToPair(LEXICAL_INVERSE, UNLISTED_LEXICAL * (end - start));
    for (let at = 0; at < words.length; at++) {
      if (origins[at] >= 0) continue;
      addToPair(INSERTED, 1);
      addToPair(INSERTED_CONTENT, -contentCost(meaning, 'target', words[at]));
    }
    for (let at = start; at < end; at++) {
      if (origins.includes(at - start)) continue;
      addToPair(DROPPED, 1);
      addToPair(DROPPED_CONTENT, -contentCost(meaning, 'source', input[at]));
    }
    option.entry = entry;
    option.origins = origins;
    const units = Int32Array.from(words, (word, at) =>
      this.unitFor(word, origins[at] < 0 ? UNKNOWN : input[start + origins[at]]),
    );
    this.layTrail(option, units, 0, units.length, words);
    this.estimateFluency(option);
    option.before = this.order(-1, stored.BEFORE_COLUMNS, input[start], words[0]);
    option.after = this.order(-1, stored.AFTER_COLUMNS, input[end - 1], words[words.length - 1]);
    return option;
  }

  /** The unit of these two words, or else any with this target word. A new word borrows one, for its classes. */
  unitFor(target: number, source: number): number {
    if (this.unitIndex === undefined) {
      const { units, targetKinds } = this.tables;
      this.unitIndex = {
        pairs: new PairIndex(units.target.length),
        byTarget: new Int32Array(targetKinds.length),
        bySource: new Array(this.tables.phrases.sourceOrientations.length / stored.SHARES).fill(0),
      };
      for (let unit = 0; unit < units.target.length; unit++) {
        this.unitIndex.pairs.add(units.target[unit], units.source[unit]);
        this.unitIndex.byTarget[units.target[unit]] ||= unit;
        if (units.source[unit] !== UNKNOWN) this.unitIndex.bySource[units.source[unit]] ||= unit;
      }
    }
    const unit = this.unitIndex.pairs.find(target, source);
    return unit >= 0
      ? unit
      : this.unitIndex.byTarget[target] ||
          this.unitIndex.bySource[source] ||
          this.unitIndex.byTarget[this.unitIndex.byTarget.length - 1];
  }

  /** Adds the n-gram models' context-free scores to the estimate of an option that has its trail. */
  private estimateFluency(option: PhraseOption): void {
    for (const [index, model] of this.models.entries()) {
      const at = option.trail + TRAIL_RECORD * index * option.words.length;
      const score =
        model.score(model.emptyState, this.trails[at + TRAIL_SYMBOL]) + TRAIL_STEP * this.trails[at + TRAIL_REST];
      option.estimate += this.weights[index] * score;
      if (index === WORD_MODEL) option.fluency = this.weights[index] * score;
    }
  }

  private optionsOf(node: number, source: number[]): PhraseOption[] {
    const { entries, entryStarts } = this.tables.phrases;
    const entry = entryStarts[node];
    const options: PhraseOption[] = [];
    for (let pair = entry + stored.ENTRY_HEADER; pair < entryStarts[node + 1]; ) {
      const option = this.unprepared(entry, pair, source);
      for (let model = 0; model < this.models.length; model++)
        option.estimate += this.weights[model] * stored.fluency(entries, pair, model);
      option.fluency = this.weights[WORD_MODEL] * stored.fluency(entries, pair, WORD_MODEL);
      let rank = options.push(option) - 1;
      for (; rank > 0 && options[rank - 1].estimate < option.estimate; rank--) options[rank] = options[rank - 1];
      options[rank] = option;
      pair = stored.firstUnit(pair) + stored.targetLength(entries, pair);
    }
    if (options.length > this.limits.options) options.length = this.limits.options;
    this.prepare(options[0], source[0], source[source.length - 1]);
    this.cache.set(node, options);
    return options;
  }

  private unprepared(entry: number, pair: number, source: number[]): PhraseOption {
    const score = this.scorePair(entry, pair, source);
    return {
      words: NO_WORDS,
      estimate: score,
      entry,
      pair,
      score,
      fluency: Number.NaN,
      before: 0,
      after: 0,
      trail: UNPREPARED,
      parts: undefined,
      origins: undefined,
      links: undefined,
    };
  }

  private copyOption(word: number, kind: number): PhraseOption {
    const option = this.unprepared(-1, -1, []);
    this.layTrail(option, Int32Array.of(this.tables.copyUnits[word] ?? UNKNOWN), 0, 1, [word]);
    this.estimateFluency(option);
    option.before = this.order(-1, stored.BEFORE_COLUMNS, UNKNOWN, kind === ORDINARY ? UNKNOWN : word);
    option.after = this.order(-1, stored.AFTER_COLUMNS, UNKNOWN, kind === ORDINARY ? UNKNOWN : word);
    return option;
  }

  /** A pair's own orientations, smoothed towards those of the words at that edge (Chen, Foster and Kuhn 2013). */
  private order(pair: number, column: number, sourceWord: number, targetWord: number): number {
    const { entries, sourceOrientations, targetOrientations } = this.tables.phrases;
    const count = pair < 0 ? 0 : stored.pairCount(entries, pair);
    const rowOf = (word: number, shares: Float32Array): number =>
      stored.SHARES * (stored.SHARES * word < shares.length ? word : UNKNOWN);
    const [sourceRow, targetRow] = [rowOf(sourceWord, sourceOrientations), rowOf(targetWord, targetOrientations)];
    const share = (at: number): number => {
      const prior = (sourceOrientations[sourceRow + at] + targetOrientations[targetRow + at]) / 2;
      const own = pair < 0 ? 0 : count * stored.orientationShare(entries, pair, at);
      return (own + ORDER_PRIOR_STRENGTH * prior) / (count + ORDER_PRIOR_STRENGTH);
    };
    return packOrder(share(column), share(column + 1));
  }

  /** Computes an option's trail and sets its words. `words`, if given, replace the units' own target words. */
  private layTrail(option: PhraseOption, units: Int32Array, first: number, length: number, words?: number[]): void {
    const models = this.models.length;
    option.trail = this.trailsUsed;
    option.words = new Array<number>(length);
    this.trailsUsed += TRAIL_RECORD * models * length;
    if (this.trailsUsed > this.trails.length) this.trails = grown(this.trails, this.trailsUsed);
    const { trails } = this;
    const { symbols } = this.tables;
    for (let index = 0, to = option.trail; index < models; index++) {
      const model = this.models[index];
      let total = 0;
      for (let at = 0, state = model.emptyState; at < length; at++, state = model.next) {
        const symbol =
          words !== undefined && index === WORD_MODEL
            ? words[at] < this.tables.targetKinds.length
              ? words[at]
              : UNKNOWN
            : symbols[units[first + at] * models + index];
        total += model.score(state, symbol);
        trails[to + TRAIL_SYMBOL] = symbol;
        trails[to + TRAIL_STATE] = model.next;
        trails[to + TRAIL_REST] = total / TRAIL_STEP;
        to += TRAIL_RECORD;
      }
      // Each record holds the score so far. Now that the total is known, turn that into the score of the rest.
      const whole = trails[to - TRAIL_RECORD + TRAIL_REST];
      for (let at = to - TRAIL_RECORD * length; at < to; at += TRAIL_RECORD)
        trails[at + TRAIL_REST] = whole - trails[at + TRAIL_REST];
    }
    for (let at = 0; at < length; at++)
      option.words[at] = words?.[at] ?? trails[option.trail + TRAIL_RECORD * at + TRAIL_SYMBOL];
  }
}
