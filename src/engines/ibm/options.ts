/** The steps open to the ibm engine: a target word, the source words that it produces, and any words inserted beside it. */

import { MaxHeap } from '../../platform/collections/max-heap.js';
import { dot } from '../../platform/collections/sums.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { GUARD_FEATURES } from '../../statistical/decoder/meaning/guards.js';
import type { Option, Span } from '../../statistical/decoder/search-space.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import type { LanguageModel } from '../../statistical/language-model/language-model.js';
import { type FertilityModel, scoreFertility } from '../../statistical/translation-model/fertility/model.js';
import { SOURCE, TARGET } from '../../statistical/translation-model/lexicon.js';
import type { Meaning } from '../../statistical/translation-model/meaning/meaning.js';
import { contentCost, dropShift } from '../../statistical/translation-model/meaning/meaning.js';
import { findSlot } from '../../statistical/translation-model/word-pairs.js';
import { COPIED, ORDINARY } from '../../text/token-kinds.js';
import { type Insertions, surroundingsOf } from './insertions.js';

/** The features. The first five are the factors of the model of Brown et al. 1990, where the others have weight 0. */
export const IBM_FEATURES = [
  'languageModel',
  'translation',
  'fertility',
  'distortion',
  'null',
  'inverseTranslation',
  'length',
  'insertions',
  'inverseNull',
  'nullWords',
  'dropContext',
  'droppedContent',
  'insertedContent',
  ...GUARD_FEATURES,
] as const;
export const [
  LANGUAGE_MODEL,
  TRANSLATION,
  FERTILITY,
  DISTORTION,
  NULL,
  INVERSE,
  LENGTH,
  INSERTIONS,
  INVERSE_NULL,
  NULL_WORDS,
  DROP_CONTEXT,
  DROPPED_CONTENT,
  INSERTED_CONTENT,
] = IBM_FEATURES.keys();

export interface IbmOption extends Option {
  /** The index in `words` of the one that produces the span, or -1 if the null word does. */
  head: number;
  isCopy: boolean;
  /** The features that do not depend on context: all but the language model and the distortion. */
  linkFeatures: number[];
  insertionFeatures: number[];
  score: number;
}

export interface IbmTables {
  model: FertilityModel;
  insertions: Insertions;
  nullShares: Float32Array;
  meaning?: Meaning;
  /** `ORDINARY`, `COPIED` or `PLACEHOLDER`, by target word. */
  targetKinds: Int32Array;
}

export interface OptionLimits {
  /** Target words tried for a source word. */
  translations: number;
  /** Options kept for a span, with their insertions. */
  options: number;
  /** The most source words that one target word produces, and how many positions they may spread over. */
  fertility: number;
  width: number;
  /** A target word is not tried for several source words if that is this much worse than translating them apart. */
  groupMargin: number;
}

/** A target word and what it scores for the source words that it produces. */
interface Head {
  word: number;
  fertility: number;
  translation: number;
  inverse: number;
}

/** A target word with the words inserted around it. */
interface Variant {
  words: number[];
  head: number;
  features: number[];
  score: number;
  estimate: number;
}

/** What is cached for several source words that one target word may produce. */
interface Group {
  /** Of each head, without context. */
  estimates: number[];
  /** By the number of heads that are tried, which are always the best ones. */
  options: IbmOption[][];
}

const noFeatures = (): number[] => IBM_FEATURES.map(() => 0);

/** The least probability at which a word may be translated as digits. It is high, as a wrong figure does real harm. */
const MIN_PROBABILITY_OF_DIGITS = 0.2;
const MIN_PROBABILITY = 1e-7;
/** The most option lists cached, which bounds the memory of a long-running decoder. */
const MAX_CACHED = 20_000;

const byEstimate = (a: Option, b: Option): number => b.estimate - a.estimate;

export class IbmOptions {
  private readonly heads = new Map<number, Head[]>();
  private readonly variants = new Map<number, Variant[]>();
  private readonly options = new Map<string, IbmOption[]>();
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly tables: IbmTables,
    private readonly languageModel: LanguageModel,
    private readonly weights: number[],
    private readonly limits: OptionLimits,
  ) {}

  spans({ words, copies, kinds }: SourceSentence): Span<IbmOption>[] {
    if (this.options.size + this.groups.size > MAX_CACHED) {
      this.options.clear();
      this.groups.clear();
    }
    const heads = words.map((word, at) => (kinds[at] === ORDINARY && word !== UNKNOWN ? this.headsOf(word) : []));
    const spans = words.map((word, start): Span<IbmOption> => {
      const copy = { word: copies[start], fertility: 1, translation: 0, inverse: 0 };
      const options =
        heads[start].length === 0
          ? this.cached(`copy ${copy.word}`, () => this.surround([copy], true))
          : this.cached(`${word}`, () => this.surround(heads[start], false));
      return { start, mask: 1, options, waits: false };
    });
    const dropped = words.map((word, at) => this.nullOption(word, dropShift(this.tables.meaning, words, at)));
    const apart = spans.map(({ options }, at) => Math.max(options[0].estimate, dropped[at].estimate));
    // The word that is hardest to drop stays, so that no sentence is translated as nothing.
    const losses = dropped.map(({ estimate }, at) => (heads[at].length === 0 ? Infinity : apart[at] - estimate));
    const kept = losses.indexOf(Math.max(...losses));
    for (let start = 0; start < words.length; start++) {
      // The null word's words take no place in the target, so one order of taking them is enough.
      if (heads[start].length > 0 && start !== kept)
        spans.push({ start, mask: 1, options: [dropped[start]], waits: true });
    }
    const grow = (positions: number[], shared: Head[]): void => {
      const [start] = positions;
      const end = Math.min(words.length, start + this.limits.width);
      for (let next = positions[positions.length - 1] + 1; next < end; next++) {
        const joined = heads[next].length === 0 ? [] : this.alsoProducing(shared, words[next]);
        if (joined.length === 0) continue;
        const group = [...positions, next];
        const floor = group.reduce((total, at) => total + apart[at], -this.limits.groupMargin);
        const options = this.groupOptions(`${group.map((at) => words[at])}`, joined, floor);
        const mask = group.reduce((bits, at) => bits | (1 << (at - start)), 0);
        if (options.length > 0) spans.push({ start, mask, options, waits: false });
        if (group.length < this.limits.fertility) grow(group, joined);
      }
    };
    for (let start = 0; start < words.length; start++) grow([start], heads[start]);
    return spans;
  }

  private cached(key: string, build: () => IbmOption[]): IbmOption[] {
    const options = this.options.get(key) ?? build();
    this.options.set(key, options);
    return options;
  }

  /** The options of the heads that reach `floor`. The floor depends on the words around, so `key` alone can't name them. */
  private groupOptions(key: string, heads: Head[], floor: number): IbmOption[] {
    let group = this.groups.get(key);
    if (group === undefined) {
      group = { estimates: heads.map((head) => this.estimateAlone(head)), options: [] };
      this.groups.set(key, group);
    }
    const { estimates, options } = group;
    const tried = heads.filter((_, at) => estimates[at] >= floor);
    options[tried.length] ??= this.surround(tried, false);
    return options[tried.length];
  }

  private headsOf(source: number): Head[] {
    const known = this.heads.get(source);
    if (known !== undefined) return known;
    const { pairs, probability } = this.tables.model.lexicon;
    const slots: number[] = [];
    for (let slot = pairs.rowStarts[source]; slot < pairs.rowStarts[source + 1]; slot++) {
      const kind = this.tables.targetKinds[pairs.targets[slot]];
      const isSafe =
        kind === ORDINARY || (kind === COPIED && probability[2 * slot + TARGET] >= MIN_PROBABILITY_OF_DIGITS);
      if (isSafe && pairs.targets[slot] !== UNKNOWN) slots.push(slot);
    }
    const heads = slots
      .sort((a, b) => probability[2 * b + TARGET] - probability[2 * a + TARGET])
      .slice(0, this.limits.translations)
      .map((slot) => this.withLink({ word: pairs.targets[slot], fertility: 0, translation: 0, inverse: 0 }, slot));
    this.heads.set(source, heads);
    return heads;
  }

  private alsoProducing(heads: Head[], source: number): Head[] {
    const joined: Head[] = [];
    for (const head of heads) {
      const slot = findSlot(this.tables.model.lexicon.pairs, source, head.word);
      if (slot >= 0) joined.push(this.withLink(head, slot));
    }
    return joined;
  }

  private withLink({ word, fertility, translation, inverse }: Head, slot: number): Head {
    const { probability } = this.tables.model.lexicon;
    return {
      word,
      fertility: fertility + 1,
      translation: translation + Math.log(Math.max(MIN_PROBABILITY, probability[2 * slot + SOURCE])),
      inverse: inverse + Math.log(Math.max(MIN_PROBABILITY, probability[2 * slot + TARGET])),
    };
  }

  private estimateAlone(head: Head): number {
    return dot(this.weights, this.linkFeatures(head)) + this.variantsOf(head.word)[0].estimate;
  }

  private surround(heads: Head[], isCopy: boolean): IbmOption[] {
    const options: IbmOption[] = [];
    // Each head's variants are sorted already, so a merge finds the best without making the rest.
    const sources = heads.map((head) => {
      const features = this.linkFeatures(head);
      return { features, score: dot(this.weights, features), variants: this.variantsOf(head.word), used: 0 };
    });
    const queue = new MaxHeap();
    for (const [at, { score, variants }] of sources.entries()) queue.push(at, score + variants[0].estimate);
    while (queue.size > 0 && options.length < this.limits.options) {
      const source = sources[queue.top];
      const { words, head, features, score } = source.variants[source.used++];
      options.push({
        words,
        estimate: queue.topPriority,
        head,
        isCopy,
        linkFeatures: source.features,
        insertionFeatures: features,
        score: source.score + score,
      });
      if (source.used === source.variants.length) queue.pop();
      else queue.replaceTop(queue.top, source.score + source.variants[source.used].estimate);
    }
    return options;
  }

  private linkFeatures({ word, fertility, translation, inverse }: Head): number[] {
    const { model } = this.tables;
    const features = noFeatures();
    features[TRANSLATION] = translation;
    features[INVERSE] = inverse;
    features[FERTILITY] = scoreFertility(model, word, fertility);
    features[NULL] = fertility * Math.log(1 - model.nullRate);
    return features;
  }

  private variantsOf(host: number): Variant[] {
    const known = this.variants.get(host);
    if (known !== undefined) return known;
    const { languageModel, weights, tables } = this;
    const variants: Variant[] = [];
    for (const { before, after } of surroundingsOf(tables.insertions, host)) {
      const inserted = [...before, ...after];
      if (inserted.some((word) => tables.targetKinds[word] !== ORDINARY)) continue;
      const words = [...before, host, ...after];
      const features = noFeatures();
      for (const word of inserted) {
        features[FERTILITY] += scoreFertility(tables.model, word, 0);
        features[INSERTED_CONTENT] -= contentCost(tables.meaning, 'target', word);
      }
      features[LENGTH] = words.length;
      features[INSERTIONS] = inserted.length;
      const score = dot(weights, features);
      const estimate = score + weights[LANGUAGE_MODEL] * languageModel.scoreWords(languageModel.emptyState, words);
      variants.push({ words, head: before.length, features, score, estimate });
    }
    this.variants.set(host, variants.sort(byEstimate));
    return variants;
  }

  private nullOption(source: number, shift: number): IbmOption {
    const { meaning } = this.tables;
    const { nullRate, lexicon } = this.tables.model;
    const linkFeatures = noFeatures();
    linkFeatures[NULL] = Math.log(nullRate * lexicon.fromNull[SOURCE][source]);
    linkFeatures[INVERSE_NULL] = Math.log(this.tables.nullShares[2 * source]);
    linkFeatures[NULL_WORDS] = 1;
    linkFeatures[DROP_CONTEXT] = shift;
    linkFeatures[DROPPED_CONTENT] -= contentCost(meaning, 'source', source);
    const score = dot(this.weights, linkFeatures);
    return {
      words: [],
      estimate: score,
      head: -1,
      isCopy: false,
      linkFeatures,
      insertionFeatures: noFeatures(),
      score,
    };
  }
}
