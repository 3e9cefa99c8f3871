/** Phrase-based translation (Koehn, Och and Marcu 2003): the best weighted sum over ways to cut, translate and order. */

import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { createForcedDecoder, type ForcedDecoder } from '../../statistical/decoder/forced/decoder.js';
import { keepingMeaning } from '../../statistical/decoder/meaning/guards.js';
import type { Stepper } from '../../statistical/decoder/prefix-search.js';
import type { DescribedSpace, Path } from '../../statistical/decoder/search-space.js';
import {
  KEY_COVERED,
  KEY_GAP,
  KEY_STATE,
  lowestBit,
  orderedPositions,
  type SearchLimits,
  type Span,
  STATE_COVERED,
  STATE_GAP,
  spanEnd,
} from '../../statistical/decoder/search-space.js';
import type {
  Candidate,
  LearnedPairs,
  SentenceDecoder,
  SourceSentence,
} from '../../statistical/decoder/sentence-decoder.js';
import { StackSearch } from '../../statistical/decoder/stack-search.js';
import { ContextScorer, RESCORED } from './context/scoring.js';
import { JUMP, MONOTONE, SWAP } from './files.js';
import { Guide } from './guidance/guide.js';
import { LEARNED_MODEL } from './learned/layer.js';
import type { LearnedModel } from './learned/ngrams.js';
import {
  AFTER,
  BEFORE,
  DISTANCE,
  FIRST_PAIR_FEATURE,
  MAX_MODELS,
  PHRASE_FEATURES,
  type PhraseOption,
  type PhraseOptionLimits,
  PhraseOptions,
  type PhraseTables,
  TRAIL_RECORD,
  TRAIL_REST,
  TRAIL_STATE,
  TRAIL_STEP,
  TRAIL_SYMBOL,
  UNPREPARED,
  unpackOrder,
  WORD_MODEL,
} from './options.js';
import { traceWords } from './word-links.js';

export type PhraseLimits = SearchLimits & PhraseOptionLimits;

export function phraseLimits(beam: number, reordering: number): PhraseLimits {
  return { beam, steps: 6 * beam, margin: 20 + Math.log(beam), reordering, options: 20 };
}

/** Longer sentences take most of the time, and gain under 0.1 BLEU from the full search. Short ones gain more. */
const MAX_SHORT_LENGTH = 15;

function limitsForLong({ beam, steps, margin, ...rest }: PhraseLimits): PhraseLimits {
  return { ...rest, beam: Math.ceil(0.7 * beam), steps: Math.ceil(0.6 * steps), margin: margin / 2 };
}

/** About the log-probability of a jump. */
const TYPICAL_JUMP = -3;

// A state starts with a place for that of each n-gram model, at the model's index. Then come:
//
//   LAST_START, LAST_END   the source positions of the last phrase, the end excluded
//   PENDING                its packed orientations to what will follow, which only the next step can score
//   LEARNED                the state of the learned n-grams, if there are any
const [LAST_START, LAST_END, PENDING, LEARNED] = [MAX_MODELS, MAX_MODELS + 1, MAX_MODELS + 2, MAX_MODELS + 3];

/** Whether the positions from `from` up to `to` are covered, by the hypothesis whose state is at `at`. */
function areCovered(states: Int32Array, at: number, from: number, to: number): boolean {
  const gap = states[at + STATE_GAP];
  if (from >= to || to <= gap) return true;
  return from > gap && lowestBit(~(states[at + STATE_COVERED] >>> (from - gap))) >= to - from;
}

function orientationBefore(states: Int32Array, at: number, start: number, end: number): number {
  if (start >= states[at + LAST_END]) return areCovered(states, at, states[at + LAST_END], start) ? MONOTONE : JUMP;
  return areCovered(states, at, end, states[at + LAST_START]) ? SWAP : JUMP;
}

function orientationAfter(states: Int32Array, at: number, start: number, end: number): number {
  if (start === states[at + LAST_END]) return MONOTONE;
  return end === states[at + LAST_START] ? SWAP : JUMP;
}

const [DIRECT_FEATURE, LEXICAL_FEATURE] = [PHRASE_FEATURES.indexOf('direct'), PHRASE_FEATURES.indexOf('lexicalDirect')];

class PhraseSpace implements DescribedSpace<PhraseOption> {
  readonly stateSize: number;
  readonly length: number;
  readonly ordered: number[];

  constructor(
    private readonly sentence: SourceSentence,
    private readonly options: PhraseOptions,
    private readonly tables: PhraseTables,
    private readonly weights: Float64Array,
    readonly spans: Span<PhraseOption>[],
    private readonly learned: LearnedModel | undefined,
  ) {
    this.stateSize = learned === undefined ? LEARNED : LEARNED + 1;
    this.length = sentence.words.length;
    this.ordered = orderedPositions(sentence);
  }

  begin(states: Int32Array): void {
    for (const [at, model] of this.options.models.entries()) states[at] = model.startState;
    if (this.learned) states[LEARNED] = this.learned.startState;
  }

  guessOrder(states: Int32Array, from: number, span: Span<PhraseOption>): number {
    return this.scoreOrder(states, from, span, span.options[0]);
  }

  guessReturn(span: Span<PhraseOption>, gap: number): number {
    if (gap > span.start) return 0;
    return this.weights[DISTANCE] * (gap - spanEnd(span)) + this.weights[BEFORE + JUMP] * TYPICAL_JUMP;
  }

  extend(
    states: Int32Array,
    from: number,
    to: number,
    span: Span<PhraseOption>,
    option: PhraseOption,
    needed: number,
  ): number {
    const { words } = this.sentence;
    if (option.trail === UNPREPARED) this.options.prepare(option, words[span.start], words[spanEnd(span) - 1]);
    let score = option.score + this.scoreOrder(states, from, span, option);

    const fluency = this.weights[WORD_MODEL] * this.advance(WORD_MODEL, states, from, to, option);
    // An estimated bound: the class models seldom gain over half as much from context as the word model does.
    const gain = Math.max(0, fluency - option.fluency);
    const others = option.estimate - option.score - option.fluency;
    score += fluency;
    if (score + others + gain / 2 < needed) return -Infinity;
    // The key's memory is reused, so the place of a model that is absent must be cleared.
    states[to + MAX_MODELS - 1] = 0;
    for (let model = WORD_MODEL + 1; model < this.options.models.length; model++)
      score += this.weights[model] * this.advance(model, states, from, to, option);
    score += this.weights[LEARNED_MODEL] * this.learnedGain(states[from + WORD_MODEL], states, from, to, option);
    states[to + LAST_START] = span.start;
    states[to + LAST_END] = spanEnd(span);
    states[to + PENDING] = option.after;
    return score;
  }

  finish(states: Int32Array, at: number): number {
    const { weights } = this;
    const orientation = states[at + LAST_END] === this.length ? MONOTONE : JUMP;
    let score = weights[AFTER + orientation] * unpackOrder(states[at + PENDING], orientation);
    for (let model = 0; model < this.options.models.length; model++)
      score += weights[model] * this.options.models[model].score(states[at + model], SENTENCE_END);
    return score + weights[LEARNED_MODEL] * this.endGain(states, at);
  }

  describe({ steps, score }: Path<PhraseOption>): Candidate {
    const candidate: Candidate = {
      words: [],
      copiedFrom: [],
      links: [],
      features: Array.from(PHRASE_FEATURES, () => 0),
      score,
    };
    const { features } = candidate;
    // The coverage comes before the state, as it does in the search.
    const key = new Int32Array(KEY_STATE + this.stateSize);
    const state = key.subarray(KEY_STATE);
    this.begin(state);
    for (const { span, option } of steps) {
      const [start, end] = [span.start, spanEnd(span)];
      const before = orientationBefore(key, KEY_STATE, start, end);
      const after = orientationAfter(key, KEY_STATE, start, end);
      features[BEFORE + before] += unpackOrder(option.before, before);
      features[AFTER + after] += unpackOrder(state[PENDING], after);
      features[DISTANCE] -= Math.abs(start - state[LAST_END]);
      const own = this.options.pairFeatures(option.entry, option.pair, this.sentence.words.slice(start, end));
      for (let at = 0; at < own.length; at++) features[FIRST_PAIR_FEATURE + at] += own[at];
      for (let part = option.parts; part !== undefined; part = part.before) features[part.feature] += part.value;
      features[LEARNED_MODEL] += this.learnedGain(state[WORD_MODEL], state, 0, 0, option);
      for (let model = 0; model < this.options.models.length; model++)
        features[model] += this.advance(model, state, 0, 0, option);
      const covered = key[KEY_COVERED] | (span.mask << (start - key[KEY_GAP]));
      key[KEY_GAP] += lowestBit(~covered);
      key[KEY_COVERED] = covered >>> lowestBit(~covered);
      state[LAST_START] = start;
      state[LAST_END] = end;
      state[PENDING] = option.after;
      const { links, copiedFrom } = traceWords(this.tables, this.sentence, span, option);
      for (const [at, word] of option.words.entries()) {
        if (links[at] >= 0) candidate.links.push([links[at], candidate.words.length]);
        candidate.copiedFrom.push(copiedFrom[at]);
        candidate.words.push(word);
      }
    }
    const last = state[LAST_END] === this.length ? MONOTONE : JUMP;
    features[AFTER + last] += unpackOrder(state[PENDING], last);
    for (const [at, model] of this.options.models.entries()) features[at] += model.score(state[at], SENTENCE_END);
    features[LEARNED_MODEL] += this.endGain(state, 0);
    candidate.confidence = Math.exp((features[DIRECT_FEATURE] + features[LEXICAL_FEATURE]) / (2 * this.length));
    return candidate;
  }

  private scoreOrder(states: Int32Array, from: number, span: Span<PhraseOption>, option: PhraseOption): number {
    const { weights } = this;
    const end = spanEnd(span);
    const before = orientationBefore(states, from, span.start, end);
    const after = orientationAfter(states, from, span.start, end);
    return (
      weights[BEFORE + before] * unpackOrder(option.before, before) +
      weights[AFTER + after] * unpackOrder(states[from + PENDING], after) -
      weights[DISTANCE] * Math.abs(span.start - states[from + LAST_END])
    );
  }

  /** What the learned n-grams add for the option's words. `state` is that of the model of words before them. */
  private learnedGain(
    state: number,
    states: Int32Array,
    from: number,
    to: number,
    { trail, words }: PhraseOption,
  ): number {
    const { learned } = this;
    if (learned === undefined) return 0;
    const { trails, models } = this.options;
    const model = models[WORD_MODEL];
    let gain = 0;
    model.next = state;
    learned.next = states[from + LEARNED];
    for (let at = 0; at < words.length; at++)
      gain += learned.gain(
        learned.next,
        words[at],
        model.score(model.next, trails[trail + TRAIL_RECORD * at + TRAIL_SYMBOL]),
      );
    states[to + LEARNED] = learned.next;
    return gain;
  }

  private endGain(states: Int32Array, at: number): number {
    return (
      this.learned?.gain(
        states[at + LEARNED],
        SENTENCE_END,
        this.options.models[WORD_MODEL].score(states[at + WORD_MODEL], SENTENCE_END),
      ) ?? 0
    );
  }

  /** One model's score for the option's words. Moves its state on. */
  private advance(index: number, states: Int32Array, from: number, to: number, { trail, words }: PhraseOption): number {
    const model = this.options.models[index];
    const { trails } = this.options;
    const end = trail + TRAIL_RECORD * (index + 1) * words.length;
    let state = states[from + index];
    let score = 0;
    for (let at = end - TRAIL_RECORD * words.length; at < end; at += TRAIL_RECORD) {
      score += model.score(state, trails[at + TRAIL_SYMBOL]);
      state = model.next;
      if (state !== trails[at + TRAIL_STATE]) continue;
      // The context no longer matters, so the rest of the score is in the trail.
      states[to + index] = trails[end - TRAIL_RECORD + TRAIL_STATE];
      return score + TRAIL_STEP * trails[at + TRAIL_REST];
    }
    states[to + index] = state;
    return score;
  }
}

function spaceMaker(
  tables: PhraseTables,
  options: PhraseOptions,
  weights: Float64Array,
  learnedPairs?: LearnedPairs,
): (sentence: SourceSentence) => DescribedSpace<PhraseOption> {
  const guide = new Guide(tables, options, weights, learnedPairs);
  return (sentence) => {
    const { spans, learned, wrap } = guide.stepsFor(sentence);
    return keepingMeaning(
      wrap(new PhraseSpace(sentence, options, tables, weights, spans, learned)),
      tables.meaning,
      sentence,
      weights,
    );
  };
}

export function createPhraseDecoder(
  tables: PhraseTables,
  weightList: number[],
  limits: PhraseLimits,
  learned?: LearnedPairs,
): SentenceDecoder {
  const weights = Float64Array.from(weightList);
  const options = new PhraseOptions(tables, weights, limits);
  const phraseSpace = spaceMaker(tables, options, weights, learned);
  const [short, long] = [limits, limitsForLong(limits)].map((each) => new StackSearch<PhraseOption>(each));
  const context = tables.context && new ContextScorer(tables.context, tables, weights);
  return (sentence: SourceSentence, count: number): Candidate[] => {
    const space = context?.wrap(phraseSpace(sentence), sentence) ?? phraseSpace(sentence);
    const candidates = (space.length > MAX_SHORT_LENGTH ? long : short)
      .search(space, context ? Math.max(count, RESCORED) : count)
      .map((path) => space.describe(path));
    return context?.rerank(candidates, sentence).slice(0, count) ?? candidates;
  };
}

export function createPhraseStepper(
  tables: PhraseTables,
  weightList: number[],
  limits: PhraseLimits,
  learned?: LearnedPairs,
): Stepper<PhraseOption> {
  const weights = Float64Array.from(weightList);
  const options = new PhraseOptions(tables, weights, limits);
  const phraseSpace = spaceMaker(tables, options, weights, learned);
  return {
    languageModel: options.models[WORD_MODEL],
    reordering: limits.reordering,
    spaceOf(sentence) {
      const space = phraseSpace(sentence);
      for (const span of space.spans) {
        const [first, last] = [sentence.words[span.start], sentence.words[spanEnd(span) - 1]];
        for (const option of span.options) if (option.trail === UNPREPARED) options.prepare(option, first, last);
      }
      return space;
    },
    skip(states, at, word, { words }, position) {
      const unit = options.unitFor(word, words[position] ?? UNKNOWN);
      let fluency = 0;
      for (const [index, model] of options.models.entries()) {
        fluency +=
          weights[index] * model.score(states[at + index], tables.symbols[unit * options.models.length + index]);
        states[at + index] = model.next;
      }
      if (position >= 0) states.set([position, position + 1], at + LAST_START);
      return fluency;
    },
  };
}

export function createForcedPhraseDecoder(
  tables: PhraseTables,
  weights: number[],
  limits: PhraseLimits,
): ForcedDecoder {
  return createForcedDecoder(createPhraseStepper(tables, weights, limits).spaceOf, limits.reordering);
}
