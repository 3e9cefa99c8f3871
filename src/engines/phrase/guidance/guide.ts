/** Lets whole pairs guide the search: their phrases join the options, and their wording is preferred. */

import type { DescribedSpace, Span } from '../../../decoder/search-space.js';
import type { SourceSentence } from '../../../decoder/sentence-decoder.js';
import { ScoredSpace, scoreWords } from '../../../decoder/word-scorer.js';
import { sentenceAt, sentenceCount } from '../../../text/packed-text.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import { UNKNOWN } from '../../../text/vocabulary.js';
import type { PhraseOption, PhraseTables } from '../options.js';
import { PHRASE_FEATURES, type PhraseOptions } from '../options.js';
import type { Suggestion } from './aligned-pairs.js';
import { alignedPairAt } from './files.js';
import { NearGuide } from './near-guide.js';
import { NearMatches } from './near-matches.js';

const [NEAR_PHRASES, NEAR_WORDS, NEAR_BIGRAMS] = (['nearPhrases', 'nearWords', 'nearBigrams'] as const).map((name) =>
  PHRASE_FEATURES.indexOf(name),
);

const isSame = (a: number[], b: number[]): boolean => a.length === b.length && a.every((word, at) => word === b[at]);

export interface GuidedSteps {
  spans: Span<PhraseOption>[];
  /** Adds the parts of the score that look across phrases. */
  wrap(space: DescribedSpace<PhraseOption>): DescribedSpace<PhraseOption>;
}

export class Guide {
  private readonly trained = new NearMatches();

  constructor(
    private readonly tables: PhraseTables,
    private readonly options: PhraseOptions,
    private readonly weights: Float64Array,
  ) {
    const source = tables.aligned?.source;
    for (let pair = 0; source !== undefined && pair < sentenceCount(source); pair++)
      this.trained.add(sentenceAt(source, pair));
  }

  stepsFor(sentence: SourceSentence): GuidedSteps {
    const { aligned } = this.tables;
    const spans = this.options.spans(sentence);
    const matches =
      aligned === undefined
        ? []
        : this.trained
            .find(sentence.words)
            .map(({ pair, similarity }) => ({ pair: alignedPairAt(aligned, pair), similarity }));
    if (matches.length === 0) return { spans, wrap: (space) => space };
    const near = new NearGuide(sentence.words, matches);
    for (const span of spans) span.options = span.options.map((option) => this.options.copyOf(option));
    for (const suggestion of near.suggestions) {
      const option = this.optionFor(suggestion, spans, sentence);
      // The best match comes first.
      if (option && !option.parts?.[NEAR_PHRASES])
        this.credit(option, NEAR_PHRASES, suggestion.similarity * (suggestion.end - suggestion.start));
    }
    for (const { options } of spans) {
      for (const option of options) {
        this.credit(
          option,
          NEAR_WORDS,
          option.words.reduce((sum, word) => sum + near.similarityOf(word), 0),
        );
        option.estimate += this.weights[NEAR_BIGRAMS] * scoreWords(near, UNKNOWN, option.words);
      }
      options.sort((a, b) => b.estimate - a.estimate);
    }
    return { spans, wrap: (space) => new ScoredSpace(space, near, NEAR_BIGRAMS, this.weights[NEAR_BIGRAMS]) };
  }

  private credit(option: PhraseOption, feature: number, value: number): void {
    if (value === 0) return;
    option.parts ??= [];
    option.parts[feature] = value;
    option.score += this.weights[feature] * value;
    option.estimate += this.weights[feature] * value;
  }

  /** The table's option with the same words, or else a new one. Nothing if it would add, lose or move a copy. */
  private optionFor(
    suggestion: Suggestion,
    spans: Span<PhraseOption>[],
    sentence: SourceSentence,
  ): PhraseOption | undefined {
    const { start, end, words } = suggestion;
    const mask = (1 << (end - start)) - 1;
    const span = spans.find((each) => each.start === start && each.mask === mask);
    const listed = span?.options.find((option) => isSame(option.words, words));
    if (listed !== undefined || !this.isFaithful(suggestion, sentence)) return listed;
    const option = this.options.unlistedOption(suggestion, sentence.words, span?.options[0].entry ?? -1);
    if (span === undefined) spans.push({ start, mask, options: [option], waits: false });
    else span.options.push(option);
    return option;
  }

  private isFaithful({ start, end, words, origins }: Suggestion, { kinds, copies }: SourceSentence): boolean {
    let from = start;
    const skipOrdinary = (): void => {
      while (from < end && kinds[from] === ORDINARY) from++;
    };
    for (const [at, word] of words.entries()) {
      if (word === UNKNOWN) return false;
      if (this.tables.targetKinds[word] === ORDINARY) continue;
      skipOrdinary();
      if (start + origins[at] !== from || copies[from++] !== word) return false;
    }
    skipOrdinary();
    return from === end;
  }
}
