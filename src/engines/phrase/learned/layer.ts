/**
 * Applies learned pairs on top of the phrase table: their phrases join its options, and add features to all of them.
 */

import { sum } from '../../../platform/collections/sums.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { Span } from '../../../statistical/decoder/search-space.js';
import type { LearnedPairs, SourceSentence } from '../../../statistical/decoder/sentence-decoder.js';
import { contentCost } from '../../../statistical/translation-model/meaning/meaning.js';
import { MAX_PHRASE_LENGTH } from '../files.js';
import { isFaithful, isSame } from '../guidance/aligned-pairs.js';
import type { PhraseOption, PhraseTables } from '../options.js';
import { PHRASE_FEATURES, type PhraseOptions, WORD_MODEL } from '../options.js';
import { ENTRY_HEADER, extendPhrase, firstUnit, pairCount, SOURCE_COUNT, targetLength } from '../table.js';
import { LearnedModel } from './ngrams.js';
import { LearnedPhrases, TRAINED_WEIGHT } from './phrases.js';

export const [LEARNED_MODEL, LEARNED_PHRASES, LEARNED_LENGTH, LEARNED_WORDS, LEARNED_TERMS] = (
  ['learnedModel', 'learnedPhrases', 'learnedLength', 'learnedWords', 'learnedTerms'] as const
).map((name) => PHRASE_FEATURES.indexOf(name));

/** How many of the table's options are kept for a span. Further ones are kept only if they have been learned too. */
const KEPT_OPTIONS = 8;

/** The most of a word's trained counts that a term may have. With more it is just one choice, such as a plural. */
const MAX_TERM_SHARE = 0.01;

interface LearnedWord {
  shares: Map<number, number>;
  /** The translation that it must get, or -1. */
  term: number;
}

export class LearnedLayer {
  private readonly phrases = new LearnedPhrases();
  private readonly model = new LearnedModel();
  /** A cache of merged options, by the table's entry, or else by the learned node, negated. */
  private readonly merged = new Map<number, PhraseOption[]>();
  private readonly words = new Map<number, LearnedWord>();
  private generation = 0;

  constructor(
    private readonly learned: LearnedPairs,
    private readonly tables: PhraseTables,
    private readonly options: PhraseOptions,
    private readonly weights: Float64Array,
    private readonly kindOf: (word: number) => number,
  ) {}

  /** Changes the table's spans in place. Returns the model of the learned n-grams, if anything has been learned. */
  applyTo(spans: Span<PhraseOption>[], sentence: SourceSentence): LearnedModel | undefined {
    if (this.learned.pairs.length === 0) return undefined;
    this.catchUp();
    const { words } = sentence;
    const listed = new Map(spans.map((span) => [(span.start << MAX_PHRASE_LENGTH) | span.mask, span]));
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1, node = 0; end <= Math.min(words.length, start + MAX_PHRASE_LENGTH); end++) {
        if (words[end - 1] === UNKNOWN) break;
        if (node !== 0 || end === start + 1) node = this.phrases.extend(node, words[end - 1]);
        const mask = (1 << (end - start)) - 1;
        const span = listed.get((start << MAX_PHRASE_LENGTH) | mask);
        const entry = span?.options[0].entry ?? -1;
        if (entry < 0 && node === 0) continue;
        const key = entry < 0 ? -node : entry;
        const options =
          this.merged.get(key) ?? this.merge(entry < 0 ? [] : (span?.options ?? []), node, sentence, start, end);
        this.merged.set(key, options);
        if (options.length === 0) continue;
        if (span === undefined) spans.push({ start, mask, options, waits: false });
        else
          span.options =
            entry >= 0 || options.some((option) => isSame(option.words, span.options[0].words))
              ? options
              : [...options, ...span.options].sort(byEstimate);
      }
    }
    return this.model;
  }

  private catchUp(): void {
    const { pairs } = this.learned;
    if (this.phrases.size === pairs.length && this.generation === this.options.generation) return;
    for (const pair of pairs.slice(this.phrases.size)) {
      this.phrases.add(pair);
      this.model.add(pair.target);
    }
    this.generation = this.options.generation;
    this.merged.clear();
    this.words.clear();
  }

  private merge(
    listed: PhraseOption[],
    node: number,
    sentence: SourceSentence,
    start: number,
    end: number,
  ): PhraseOption[] {
    const source = sentence.words.slice(start, end);
    const entry = listed[0]?.entry ?? -1;
    const options = listed.map((option) => this.options.copyOf(option));
    const counts = options.map(() => 0);
    for (const { words, origins, weight } of this.phrases.translations(node, source)) {
      const suggestion = { start, end, words, origins };
      let at = options.findIndex((option) => isSame(option.words, words));
      if (at < 0 && isFaithful(suggestion, sentence, this.kindOf))
        at = options.push(this.options.unlistedOption(suggestion, sentence.words, entry)) - 1;
      if (at >= 0) counts[at] = weight;
    }
    const total = TRAINED_WEIGHT + sum(counts);
    const { entries } = this.tables.phrases;
    const extracted = entry < 0 ? 0 : entries[entry + SOURCE_COUNT];
    const learnedWords = source.map((word) => this.learnedWord(word));
    const kept = options.filter((_, at) => at < KEPT_OPTIONS || counts[at] > 0);
    for (const option of kept) {
      const at = options.indexOf(option);
      const trained = option.pair < 0 ? 1 / (1 + extracted) : pairCount(entries, option.pair) / extracted;
      this.options.credit(option, LEARNED_PHRASES, Math.log((TRAINED_WEIGHT + counts[at] / trained) / total));
      this.options.credit(option, LEARNED_LENGTH, (source.length * counts[at]) / total);
      let agreement = 0;
      for (const [place, word] of option.words.entries())
        if (option.words.indexOf(word) === place)
          for (const { shares } of learnedWords) agreement += shares.get(word) ?? 0;
      this.options.credit(option, LEARNED_WORDS, agreement);
      this.options.credit(
        option,
        LEARNED_TERMS,
        learnedWords.reduce((count, { term }) => count + +option.words.includes(term), 0),
      );
      option.estimate += this.weights[LEARNED_MODEL] * this.gainOf(option.words);
    }
    return kept.sort(byEstimate);
  }

  private learnedWord(word: number): LearnedWord {
    const learned = this.words.get(word) ?? { shares: this.phrases.linkShares(word), term: this.termOf(word) };
    this.words.set(word, learned);
    return learned;
  }

  /**
   * The learned term for a word, or -1: a translation that training hardly saw. The trained models would never choose
   * it, so it gets a large bonus.
   */
  private termOf(word: number): number {
    const { meaning, phrases, units } = this.tables;
    const term = this.phrases.latestTerm(word);
    const isContent =
      meaning === undefined || Math.min(contentCost(meaning, 'source', word), contentCost(meaning, 'target', term)) > 0;
    if (term === UNKNOWN || !isContent) return -1;
    const { entries, entryStarts } = phrases;
    const node = extendPhrase(phrases, 0, word);
    let count = 0;
    for (let pair = entryStarts[node] + ENTRY_HEADER, at = 0; pair < entryStarts[node + 1]; pair = at) {
      const end = firstUnit(pair) + targetLength(entries, pair);
      for (at = firstUnit(pair); at < end; at++)
        if (units.target[entries[at]] === term) count += pairCount(entries, pair);
    }
    return count > MAX_TERM_SHARE * entries[entryStarts[node] + SOURCE_COUNT] ? -1 : term;
  }

  /** What the learned n-grams add for these words with no context. */
  private gainOf(words: number[]): number {
    const { model } = this;
    const trained = this.options.models[WORD_MODEL];
    let gain = 0;
    [model.next, trained.next] = [0, trained.emptyState];
    for (const word of words)
      gain += model.gain(
        model.next,
        word,
        trained.score(trained.next, word < this.tables.targetKinds.length ? word : UNKNOWN),
      );
    return gain;
  }
}

const byEstimate = (a: PhraseOption, b: PhraseOption): number => b.estimate - a.estimate;
