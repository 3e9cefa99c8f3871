/** Where each run of source words occurs in the learned pairs. Its translations are extracted when they are asked for. */

import { IntList } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import type { AlignedPair } from '../../../statistical/decoder/sentence-decoder.js';
import { MAX_PHRASE_LENGTH } from '../files.js';
import type { Suggestion } from '../guidance/aligned-pairs.js';
import { isSame, PairPhrases } from '../guidance/aligned-pairs.js';

/** How many of a phrase's latest occurrences count, so that a look-up takes no longer as more is learned. */
const MAX_OCCURRENCES = 8;
const DECAY = 0.8;
/** All that training saw of a phrase counts for this many learned occurrences. */
export const TRAINED_WEIGHT = 1;

export interface WeightedSuggestion extends Pick<Suggestion, 'words' | 'origins'> {
  weight: number;
}

export class LearnedPhrases {
  private readonly pairs: AlignedPair[] = [];
  private readonly phrases: PairPhrases[] = [];
  private readonly trie = new PairIndex();
  /** By node, less one: its latest occurrence. */
  private readonly latest = new IntList();
  /** By occurrence: its pair, its position there, and the occurrence before it or -1. */
  private readonly occurrences = new IntList();

  get size(): number {
    return this.pairs.length;
  }

  add(pair: AlignedPair): void {
    const { source } = pair;
    const { latest, occurrences } = this;
    for (let start = 0; start < source.length; start++) {
      for (let at = start, node = 0; at < Math.min(source.length, start + MAX_PHRASE_LENGTH); at++) {
        node = this.trie.add(node, source[at]) + 1;
        if (node > latest.length) latest.push(-1);
        const earlier = latest.values[node - 1];
        latest.values[node - 1] = occurrences.length;
        occurrences.push(this.pairs.length);
        occurrences.push(start);
        occurrences.push(earlier);
      }
    }
    this.pairs.push(pair);
  }

  /** The node of `prefix` followed by `word`, or 0. The empty phrase is node 0. */
  extend(prefix: number, word: number): number {
    return this.trie.find(prefix, word) + 1;
  }

  /** The translations of the node's `words`. Each occurrence weighs less than the one after it, and the last weighs 1. */
  translations(node: number, words: number[]): WeightedSuggestion[] {
    const found: WeightedSuggestion[] = [];
    this.visit(node, (pair, position, weight) => {
      this.phrases[pair] ??= new PairPhrases(this.pairs[pair]);
      const suggestions = this.phrases[pair].at(position, words, 0, words.length);
      for (const suggestion of suggestions) {
        const known = found.find((each) => isSame(each.words, suggestion.words));
        if (known === undefined)
          found.push({ words: suggestion.words, origins: suggestion.origins, weight: weight / suggestions.length });
        else known.weight += weight / suggestions.length;
      }
    });
    return found;
  }

  /** By target word, the share of a source word's occurrences in which the two are linked. */
  linkShares(word: number): Map<number, number> {
    const shares = new Map<number, number>();
    let total = TRAINED_WEIGHT;
    this.visit(this.extend(0, word), (pair, position, weight) => {
      const { links, target } = this.pairs[pair];
      const own = links.filter(([from]) => from === position);
      for (const [, to] of own) shares.set(target[to], (shares.get(target[to]) ?? 0) + weight / own.length);
      total += weight;
    });
    for (const [target, weight] of shares) shares.set(target, weight / total);
    return shares;
  }

  /**
   * The word's latest translation, if that is beyond doubt: one word for one, with the neighbours of both accounted
   * for. Otherwise the unknown word.
   */
  latestTerm(word: number): number {
    const node = this.extend(0, word);
    if (node === 0) return UNKNOWN;
    const [pair, position] = this.occurrences.values.subarray(this.latest.values[node - 1]);
    const { source, target, links } = this.pairs[pair];
    const own = links.find(([from]) => from === position);
    const isClear = (side: 0 | 1, at: number): boolean => {
      const linksAt = (place: number): number => links.filter((link) => link[side] === place).length;
      return (
        linksAt(at) === 1 && [at - 1, at + 1].every((place) => !(place in [source, target][side]) || linksAt(place) > 0)
      );
    };
    return own !== undefined && isClear(0, own[0]) && isClear(1, own[1]) ? target[own[1]] : UNKNOWN;
  }

  private visit(node: number, use: (pair: number, position: number, weight: number) => void): void {
    const { values } = this.occurrences;
    for (
      let at = node === 0 ? -1 : this.latest.values[node - 1], rank = 0;
      at >= 0 && rank < MAX_OCCURRENCES;
      at = values[at + 2]
    )
      use(values[at], values[at + 1], DECAY ** rank++);
  }
}
