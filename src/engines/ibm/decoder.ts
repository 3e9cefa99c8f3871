/** Finds the target sentence and alignment with the best Pr(target) Pr(source, alignment | target), each part weighted. */

import { SENTENCE_END, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { createForcedDecoder, type ForcedDecoder } from '../../statistical/decoder/forced/decoder.js';
import { WINDOW } from '../../statistical/decoder/future-cost.js';
import { keepingMeaning } from '../../statistical/decoder/meaning/guards.js';
import type { Stepper } from '../../statistical/decoder/prefix-search.js';
import type { DescribedSpace, Path } from '../../statistical/decoder/search-space.js';
import {
  lowestBit,
  orderedPositions,
  type SearchLimits,
  type Span,
  spanEnd,
  spanPositions,
} from '../../statistical/decoder/search-space.js';
import type { Candidate, SentenceDecoder, SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { StackSearch } from '../../statistical/decoder/stack-search.js';
import type { LanguageModel } from '../../statistical/language-model/language-model.js';
import {
  type Cept,
  centerOf,
  createCept,
  type DistortionForm,
} from '../../statistical/translation-model/fertility/distortion.js';
import { DISTORTION_FORMS } from '../../statistical/translation-model/fertility/model.js';
import {
  DISTORTION,
  IBM_FEATURES,
  type IbmOption,
  IbmOptions,
  type IbmTables,
  INVERSE,
  INVERSE_NULL,
  LANGUAGE_MODEL,
  type OptionLimits,
} from './options.js';

export type IbmLimits = SearchLimits & OptionLimits;

export function ibmLimits(beam: number, reordering: number): IbmLimits {
  return {
    beam,
    steps: 16 * beam,
    margin: 8 + Math.log(beam),
    reordering,
    translations: 16,
    options: 80,
    fertility: 3,
    width: 4,
    groupMargin: 3,
  };
}

// A state is the language model's, then the anchor, which is what the distortion depends on: the previous cept's centre
// if it is relative, and the number of target words so far if it is absolute.
const [HISTORY, ANCHOR, STATE_SIZE] = [0, 1, 2];

class IbmSpace implements DescribedSpace<IbmOption> {
  readonly stateSize = STATE_SIZE;
  readonly length: number;
  readonly ordered: number[];
  private readonly form: DistortionForm;
  private readonly isRelative: boolean;
  private readonly cept: Cept = createCept(WINDOW);

  constructor(
    sentence: SourceSentence,
    readonly spans: Span<IbmOption>[],
    private readonly tables: IbmTables,
    private readonly languageModel: LanguageModel,
    private readonly weights: number[],
  ) {
    this.length = sentence.words.length;
    this.ordered = orderedPositions(sentence);
    this.form = DISTORTION_FORMS[tables.model.distortionName];
    this.isRelative = this.form.dependsOn === 'previousCenter';
    this.cept.sourceLength = this.length;
  }

  begin(states: Int32Array): void {
    states[HISTORY] = this.languageModel.startState;
    states[ANCHOR] = this.isRelative ? -1 : 0;
  }

  guessOrder(states: Int32Array, from: number, span: Span<IbmOption>): number {
    return span.waits
      ? 0
      : this.weights[DISTORTION] * this.distortion(states[from + ANCHOR], span.start, span.mask, UNKNOWN, 0);
  }

  guessReturn(span: Span<IbmOption>, gap: number): number {
    if (!this.isRelative || gap > span.start) return 0;
    return this.weights[DISTORTION] * this.distortion(spanEnd(span) - 1, gap, 1, UNKNOWN, 0);
  }

  extend(states: Int32Array, from: number, to: number, span: Span<IbmOption>, option: IbmOption): number {
    const { languageModel, weights } = this;
    const fluency = languageModel.scoreWords(states[from + HISTORY], option.words);
    states[to + HISTORY] = languageModel.next;
    return (
      option.score +
      weights[LANGUAGE_MODEL] * fluency +
      weights[DISTORTION] * this.place(states, from, to, span, option)
    );
  }

  finish(states: Int32Array, at: number): number {
    return this.weights[LANGUAGE_MODEL] * this.languageModel.score(states[at + HISTORY], SENTENCE_END);
  }

  describe({ steps, score }: Path<IbmOption>): Candidate {
    const candidate: Candidate = { words: [], copiedFrom: [], links: [], features: IBM_FEATURES.map(() => 0), score };
    const { words, copiedFrom, links, features } = candidate;
    const state = new Int32Array(this.stateSize);
    this.begin(state);
    for (const { span, option } of steps) {
      for (let at = 0; at < features.length; at++)
        features[at] += option.linkFeatures[at] + option.insertionFeatures[at];
      features[DISTORTION] += this.place(state, 0, 0, span, option);
      for (const [at, word] of option.words.entries()) {
        if (at === option.head) for (const position of spanPositions(span)) links.push([position, words.length]);
        copiedFrom.push(at === option.head && option.isCopy ? span.start : -1);
        words.push(word);
      }
    }
    features[LANGUAGE_MODEL] = this.languageModel.scoreSentence(words);
    candidate.confidence = Math.exp((features[INVERSE] + features[INVERSE_NULL]) / this.length);
    return candidate;
  }

  /** The step's distortion. Moves the anchor on. */
  private place(states: Int32Array, from: number, to: number, span: Span<IbmOption>, option: IbmOption): number {
    const anchor = states[from + ANCHOR];
    states[to + ANCHOR] = anchor;
    if (option.head < 0) return 0;
    const score = this.distortion(anchor, span.start, span.mask, option.words[option.head], option.head);
    states[to + ANCHOR] = this.isRelative ? centerOf(this.cept) : anchor + option.words.length;
    return score;
  }

  private distortion(anchor: number, start: number, mask: number, word: number, insertedBefore: number): number {
    const { cept } = this;
    cept.word = word;
    cept.previousCenter = anchor;
    cept.targetPosition = anchor + insertedBefore;
    cept.fertility = 0;
    for (let rest = mask; rest !== 0; rest &= rest - 1) cept.positions[cept.fertility++] = start + lowestBit(rest);
    return this.form.score(this.tables.model.logDistortion, cept);
  }
}

function createSpaces(
  tables: IbmTables,
  languageModel: LanguageModel,
  weights: number[],
  limits: IbmLimits,
): (sentence: SourceSentence) => DescribedSpace<IbmOption> {
  const options = new IbmOptions(tables, languageModel, weights, limits);
  return (sentence) => {
    const space = new IbmSpace(sentence, options.spans(sentence), tables, languageModel, weights);
    return keepingMeaning(space, tables.meaning, sentence, weights);
  };
}

export function createIbmDecoder(
  tables: IbmTables,
  languageModel: LanguageModel,
  weights: number[],
  limits: IbmLimits,
): SentenceDecoder {
  const spaceOf = createSpaces(tables, languageModel, weights, limits);
  const search = new StackSearch<IbmOption>(limits);
  return (sentence: SourceSentence, count: number): Candidate[] => {
    const space = spaceOf(sentence);
    return search.search(space, count).map((path) => space.describe(path));
  };
}

export function createForcedIbmDecoder(
  tables: IbmTables,
  languageModel: LanguageModel,
  weights: number[],
  limits: IbmLimits,
): ForcedDecoder {
  return createForcedDecoder(createSpaces(tables, languageModel, weights, limits), limits.reordering);
}

export function createIbmStepper(
  tables: IbmTables,
  languageModel: LanguageModel,
  weights: number[],
  limits: IbmLimits,
): Stepper<IbmOption> {
  const isRelative = DISTORTION_FORMS[tables.model.distortionName].dependsOn === 'previousCenter';
  return {
    languageModel,
    reordering: limits.reordering,
    spaceOf: createSpaces(tables, languageModel, weights, limits),
    skip(states, at, word, _sentence, position) {
      const fluency = languageModel.score(states[at + HISTORY], word);
      states[at + HISTORY] = languageModel.next;
      if (!isRelative) states[at + ANCHOR]++;
      else if (position >= 0) states[at + ANCHOR] = position;
      return weights[LANGUAGE_MODEL] * fluency;
    },
  };
}
