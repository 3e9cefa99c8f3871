/** The forms in which links leave the aligner: Pharaoh lines, and objects with the tokens. */

import { roundTo } from '../../platform/report-numbers.js';
import type { AlignedShard } from '../../statistical/translation-model/links/aligned-shard.js';
import type { Bitext } from '../../text/packed-text.js';
import type { Token } from '../../text/tokenizer.js';
import type { TextPair, Tokenizers } from './corpus.js';

export interface WordLink {
  /** Token positions, from 0. */
  source: number;
  target: number;
  probability: number;
}

/** A pairing of words in the synchronized dependency trees. */
export interface TreeNode {
  /** Token positions, from 0: one, two for a compound, or none for the empty word. */
  source: number[];
  target: number[];
  /** The head's index in the tree; null for the root. */
  head: number | null;
  /** 0 at best. */
  cost: number;
}

export interface PairAlignment {
  source: string;
  target: string;
  sourceTokens: Token[];
  targetTokens: Token[];
  links: WordLink[];
  /**
   * Log-odds per token that the sides translate each other, or with `hierarchical` exp(−cost per token). It is 0 for a
   * pair that was not aligned.
   */
  score: number;
  /** Only with `hierarchical`. The root is last; a pair that was not aligned has no node. */
  tree?: TreeNode[];
}

export interface LinkedPairs {
  shard: AlignedShard;
  /** For each pair of the shard, if the alignment is hierarchical. */
  trees?: TreeNode[][];
}

export interface AlignedBatch extends LinkedPairs {
  /** The block of pairs that the shard's `from` and `to` index. */
  bitext: Bitext;
  /** The text of the shard's first pairs: as many as were asked for. */
  texts: TextPair[];
  tokenizers: Tokenizers;
}

export const rounded = (value: number): number => roundTo(value, 4);

/** A line of `i-j` links for each pair of the shard, with no break after the last. */
export function pharaohLines({ from, to, offsets, source, target }: AlignedShard): string {
  let text = '';
  for (let pair = 0; pair < to - from; pair++) {
    if (pair > 0) text += '\n';
    for (let at = offsets[pair]; at < offsets[pair + 1]; at++) {
      text += `${at > offsets[pair] ? ' ' : ''}${source[at]}-${target[at]}`;
    }
  }
  return text;
}

/** The links of the shard's pair number `pair`, from 0. */
export function linksOf({ offsets, source, target, probability }: AlignedShard, pair: number): WordLink[] {
  const links: WordLink[] = [];
  for (let at = offsets[pair]; at < offsets[pair + 1]; at++) {
    links.push({ source: source[at], target: target[at], probability: rounded(probability[at]) });
  }
  return links;
}

/** The pairs of the batch whose text was kept. */
export function alignmentsOf({ shard, trees, texts, tokenizers }: AlignedBatch): PairAlignment[] {
  return texts.map(({ source, target }, pair) => ({
    source,
    target,
    sourceTokens: tokenizers.source.tokenize(source),
    targetTokens: tokenizers.target.tokenize(target),
    links: linksOf(shard, pair),
    score: rounded(shard.score[pair]),
    ...(trees && { tree: trees[pair] }),
  }));
}
