/** Synchronized dependency trees in the forms of `smt align`: links for every pair, and nodes for a reader. */

import { IntList } from '../../platform/collections/int-list.js';
import type { AlignedShard } from '../../statistical/translation-model/links/aligned-shard.js';
import { NO_HEAD, type Trees } from '../../statistical/translation-model/trees/trees.js';
import { sentenceCount } from '../../text/packed-text.js';
import { type AlignerTraining, fitPairs, fitTest, type PackedPairs } from './corpus.js';
import { type LinkedPairs, rounded, type TreeNode } from './output.js';

const PAIRS_PER_SHARD = 1000;

const positions = (start: number, length: number): number[] => Array.from({ length }, (_, at) => start + at);

function nodesOf(trees: Trees, tree: number): TreeNode[] {
  const first = trees.offsets[tree];
  return positions(first, trees.offsets[tree + 1] - first).map((node) => ({
    source: positions(trees.sourceStart[node], trees.sourceLength[node]),
    target: positions(trees.targetStart[node], trees.targetLength[node]),
    head: trees.head[node] === NO_HEAD ? null : trees.head[node],
    cost: rounded(trees.cost[node]),
  }));
}

/** exp(−cost per token), so that higher is better and 0 is left for a pair with no tree, as in plain alignment. */
function scoreOf(tree: TreeNode[]): number {
  let [cost, tokens] = [0, 0];
  for (const node of tree) {
    cost += node.cost;
    tokens += node.source.length + node.target.length;
  }
  return tokens === 0 ? 0 : Math.exp(-cost / tokens);
}

/** Each source word of a node is linked to each of its target words. */
function shardOf(trees: TreeNode[][], from: number): AlignedShard {
  const offsets = new Int32Array(trees.length + 1);
  const [sources, targets] = [new IntList(), new IntList()];
  for (const [pair, tree] of trees.entries()) {
    const linked = tree.filter(({ source }) => source.length > 0).sort((a, b) => a.source[0] - b.source[0]);
    for (const node of linked) {
      for (const source of node.source) {
        for (const target of node.target) {
          sources.push(source);
          targets.push(target);
        }
      }
    }
    offsets[pair + 1] = sources.length;
  }
  return {
    from,
    to: from + trees.length,
    offsets,
    source: sources.view(),
    target: targets.view(),
    // Every link has probability 1, since the search gives one tree and no distribution.
    probability: new Float32Array(sources.length).fill(1),
    score: Float32Array.from(trees, scoreOf),
  };
}

/** Every one of `total` pairs, in order. `trees` holds those that pass `hasTree`; the others get no node and no link. */
export function* unpackTrees(trees: Trees, total: number, hasTree: (pair: number) => boolean): Generator<LinkedPairs> {
  let next = 0;
  for (let from = 0; from < total; from += PAIRS_PER_SHARD) {
    const pairs = positions(from, Math.min(PAIRS_PER_SHARD, total - from));
    const nodes = pairs.map((pair) => (hasTree(pair) ? nodesOf(trees, next++) : []));
    yield { shard: shardOf(nodes, from), trees: nodes };
  }
}

/** Learns from and aligns the pairs that are fit for training, of which there must be one. */
export async function* alignAsTrees(
  { blocks, vocabularies }: PackedPairs,
  { maxLength, pool, reporter }: AlignerTraining,
): AsyncGenerator<LinkedPairs> {
  const { alignHierarchically } = await import('../../statistical/translation-model/trees/hierarchical-alignment.js');
  const bitext = blocks.whole();
  const { trees } = await alignHierarchically(fitPairs(bitext, maxLength), vocabularies, pool, reporter);
  yield* unpackTrees(trees, sentenceCount(bitext.source), fitTest(bitext, maxLength));
}
