/** Lets whole pairs guide the search: their phrases join the options, and their wording is preferred. */

import { NearMatches } from '../../../memory/near-matches.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { DescribedSpace, Span } from '../../../statistical/decoder/search-space.js';
import type { AlignedPair, LearnedPairs, SourceSentence } from '../../../statistical/decoder/sentence-decoder.js';
import { ScoredSpace, scoreWords } from '../../../statistical/decoder/word-scorer.js';
import { sentenceAt, sentenceCount } from '../../../text/packed-text.js';
import { LearnedLayer } from '../learned/layer.js';
import type { LearnedModel } from '../learned/ngrams.js';
import type { PhraseOption, PhraseTables } from '../options.js';
import { PHRASE_FEATURES, type PhraseOptions } from '../options.js';
import type { Suggestion } from './aligned-pairs.js';
import { isFaithful, isSame } from './aligned-pairs.js';
import { alignedPairAt } from './files.js';
import { NearGuide } from './near-guide.js';

const [NEAR_PHRASES, NEAR_WORDS, NEAR_BIGRAMS] = (['nearPhrases', 'nearWords', 'nearBigrams'] as const).map((name) =>
  PHRASE_FEATURES.indexOf(name),
);

/** The least similarity of a learned pair as a near match. The learned phrases and n-grams cover weaker ones. */
const MIN_LEARNED_SIMILARITY = 0.4;
const LEARNED_REACH = 20;
const LEARNED_PREFERENCE = 1.5;

export interface GuidedSteps {
  spans: Span<PhraseOption>[];
  learned: LearnedModel | undefined;
  /** Adds the parts of the score that look across phrases. */
  wrap(space: DescribedSpace<PhraseOption>): DescribedSpace<PhraseOption>;
}

export class Guide {
  private readonly trained = new NearMatches();
  private readonly taught = new NearMatches(LEARNED_REACH);
  private readonly layer: LearnedLayer | undefined;

  constructor(
    private readonly tables: PhraseTables,
    private readonly options: PhraseOptions,
    private readonly weights: Float64Array,
    private readonly learned?: LearnedPairs,
  ) {
    this.layer = learned && new LearnedLayer(learned, tables, options, weights, this.kindOf);
    const source = tables.aligned?.source;
    for (let pair = 0; source !== undefined && pair < sentenceCount(source); pair++)
      this.trained.add(sentenceAt(source, pair));
  }

  private readonly kindOf = (word: number): number =>
    this.tables.targetKinds[word] ?? this.learned?.newKinds[word - this.tables.targetKinds.length];

  stepsFor(sentence: SourceSentence): GuidedSteps {
    const spans = this.options.spans(sentence);
    const learned = this.layer?.applyTo(spans, sentence);
    const matches = this.matchesFor(sentence.words);
    if (matches.length === 0) return { spans, learned, wrap: (space) => space };
    const near = new NearGuide(sentence.words, matches);
    for (const span of spans) span.options = span.options.map((option) => this.options.copyOf(option));
    for (const suggestion of near.suggestions) {
      const option = this.optionFor(suggestion, spans, sentence);
      // The best match comes first.
      if (option && option.parts?.feature !== NEAR_PHRASES)
        this.options.credit(option, NEAR_PHRASES, suggestion.similarity * (suggestion.end - suggestion.start));
    }
    for (const { options } of spans) {
      for (const option of options) {
        this.options.credit(
          option,
          NEAR_WORDS,
          option.words.reduce((sum, word) => sum + near.similarityOf(word), 0),
        );
        option.estimate += this.weights[NEAR_BIGRAMS] * scoreWords(near, UNKNOWN, option.words);
      }
      options.sort((a, b) => b.estimate - a.estimate);
    }
    return { spans, learned, wrap: (space) => new ScoredSpace(space, near, NEAR_BIGRAMS, this.weights[NEAR_BIGRAMS]) };
  }

  /** The near matches among the learned and the training pairs, best first. */
  private matchesFor(words: number[]): { pair: AlignedPair; similarity: number }[] {
    const { aligned } = this.tables;
    const pairs = this.learned?.pairs ?? [];
    while (this.taught.size < pairs.length) this.taught.add(pairs[this.taught.size].source);
    const matches = this.taught
      .find(words)
      .filter(({ similarity }) => similarity >= MIN_LEARNED_SIMILARITY)
      .map(({ pair, similarity }) => ({ pair: pairs[pair], similarity: LEARNED_PREFERENCE * similarity }));
    if (aligned !== undefined)
      for (const { pair, similarity } of this.trained.find(words))
        matches.push({ pair: alignedPairAt(aligned, pair), similarity });
    return matches.sort((a, b) => b.similarity - a.similarity);
  }

  /** The table's option with the same words, or else a new one. Undefined if it would add, lose or move a copy. */
  private optionFor(
    suggestion: Suggestion,
    spans: Span<PhraseOption>[],
    sentence: SourceSentence,
  ): PhraseOption | undefined {
    const { start, end, words } = suggestion;
    const mask = (1 << (end - start)) - 1;
    const span = spans.find((each) => each.start === start && each.mask === mask);
    const listed = span?.options.find((option) => isSame(option.words, words));
    if (listed !== undefined || !isFaithful(suggestion, sentence, this.kindOf)) return listed;
    const option = this.options.unlistedOption(suggestion, sentence.words, span?.options[0].entry ?? -1);
    if (span === undefined) spans.push({ start, mask, options: [option], waits: false });
    else span.options.push(option);
    return option;
  }
}
