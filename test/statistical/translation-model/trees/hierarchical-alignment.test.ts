import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WorkerPool } from '../../../../src/platform/parallel/pool.js';
import { assembleTrees } from '../../../../src/statistical/translation-model/trees/assembly.js';
import { attachPairings } from '../../../../src/statistical/translation-model/trees/builder.js';
import { correlate, phi } from '../../../../src/statistical/translation-model/trees/correlation.js';
import {
  distortionOf,
  EMPTY_COST,
  pairingCost,
} from '../../../../src/statistical/translation-model/trees/pairing-costs.js';
import { PairingSearch } from '../../../../src/statistical/translation-model/trees/pairing-search.js';
import { NO_HEAD } from '../../../../src/statistical/translation-model/trees/trees.js';
import { findUnits } from '../../../../src/statistical/translation-model/trees/units.js';
import { findSlot } from '../../../../src/statistical/translation-model/word-pairs.js';
import { packSentences, sentenceAt, sentenceCount } from '../../../../src/text/packed-text.js';
import { alignedCorpus, samplePairs } from './corpus.js';

describe('phi', () => {
  it('is (ad - bc) over the root of the margins', () => {
    // a = 3, b = 1, c = 2, d = 4: (12 - 2) / sqrt(4 * 6 * 5 * 5).
    expect(phi(3, 4, 5, 10)).toBeCloseTo(0.408248, 6);
    expect([phi(2, 2, 2, 9), phi(0, 4, 5, 9), phi(2, 4, 5, 10), phi(0, 0, 3, 9)]).toEqual([1, -1, 0, 0]);
  });

  it('counts pairs, not tokens, for words and for compounds', async () => {
    const unitsOf = (sentences: number[][]) => findUnits(packSentences(sentences), 6, () => true);
    const source = unitsOf([[3, 4, 3], [3, 4], [3, 4], [3], [5]]);
    const target = unitsOf([[3, 3], [3], [3, 4], [4], [5]]);
    const { pairs, phi: values } = await correlate(source, target, [6, 6], new WorkerPool(1));
    // Over 5 pairs and a blank one: a = 3, b = 1, c = 0, d = 2.
    expect(values[findSlot(pairs, 3, 3)]).toBeCloseTo(6 / Math.sqrt(4 * 2 * 3 * 3), 6);
    const compound = source.text.words[1];
    expect([compound, values[findSlot(pairs, compound, 3)]]).toEqual([6, 1]);
    expect(findSlot(pairs, 5, 3)).toBe(-1);
  });
});

it('costs 1 - phi and a share of the distortion for two words', () => {
  expect(distortionOf(1.5, 3, 2.5, 5)).toBe(0);
  expect(pairingCost(0.75, 2, distortionOf(0.5, 2, 3.5, 4))).toBeCloseTo(0.25 + 0.0625);
  expect(pairingCost(0, 2, 0)).toBe(2 * EMPTY_COST);
});

type Offer = { i: number; j: number; k: number; l: number; gain: number };

/** Whether the order can be made by joining neighbours, straight or swapped. */
function isSynchronized(order: number[]): boolean {
  if (order.length < 2) return true;
  return order.slice(1).some((_, at) => {
    const [left, right] = [order.slice(0, at + 1), order.slice(at + 1)];
    const isCut = Math.max(...left) < Math.min(...right) || Math.min(...left) > Math.max(...right);
    return isCut && isSynchronized(left) && isSynchronized(right);
  });
}

const canFollow = (chosen: Offer[], { i, k, l }: Offer) =>
  chosen.every((other) => other.j <= i && (other.l <= k || l <= other.k));
const gainOf = (chosen: Offer[]) => chosen.reduce((sum, { gain }) => sum + gain, 0);

function bestByEnumeration(offers: Offer[], chosen: Offer[] = []): number {
  if (!isSynchronized(chosen.map(({ k }) => k))) return -Infinity;
  const longer = offers.filter((offer) => canFollow(chosen, offer));
  return Math.max(gainOf(chosen), ...longer.map((offer) => bestByEnumeration(longer, [...chosen, offer])));
}

function searched(search: PairingSearch, offers: Offer[], height: number, width: number) {
  search.clear();
  for (const { i, j, k, l, gain } of offers) search.offer(i, j, k, l, gain);
  const chosen = search.search(height, width).map((at) => offers[at]);
  expect(chosen.every((offer, at) => canFollow(chosen.slice(0, at), offer))).toBe(true);
  expect(isSynchronized(chosen.map(({ k }) => k))).toBe(true);
  return gainOf(chosen);
}

describe('the bottom-up search', () => {
  const LENGTH = 6;
  const span = fc
    .tuple(fc.nat(LENGTH - 1), fc.constantFrom(1, 1, 1, 2))
    .map(([start, length]) => [start, Math.min(LENGTH, start + length)]);
  const offers = fc
    .array(fc.tuple(span, span, fc.integer({ min: 1, max: 100 })), { maxLength: 24, size: 'max' })
    .map((all) => all.map(([[i, j], [k, l], gain]) => ({ i, j, k, l, gain: gain / 100 })).sort((a, b) => a.i - b.i));

  it('finds the best synchronized set that enumeration finds, when nothing is pruned', () => {
    const search = new PairingSearch({ beam: Infinity, margin: Infinity, span: Infinity });
    const property = fc.property(offers, (all) => {
      expect(searched(search, all, LENGTH, LENGTH)).toBeCloseTo(bestByEnumeration(all), 6);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('loses under 1% of the gain to its usual pruning, even on random costs', () => {
    const search = new PairingSearch();
    let [found, best] = [0, 0];
    for (const all of fc.sample(offers, { seed: 2, numRuns: 300 })) {
      found += searched(search, all, LENGTH, LENGTH);
      best += bestByEnumeration(all);
    }
    expect(found / best).toBeGreaterThan(0.99);
  });

  it('links a long pair from end to end, with swaps and unpaired words along the way', () => {
    const long = Array.from({ length: 90 }, (_, i) => ({ i: 20 + i, j: 21 + i, k: i ^ 1, l: (i ^ 1) + 1, gain: 0.5 }));
    expect(searched(new PairingSearch(), long, 130, 90)).toBeCloseTo(45);
  });

  it('gives up the weakest link of an order that no tree has', () => {
    const crossing = [1, 3, 0, 2].map((k, i) => ({ i, j: i + 1, k, l: k + 1, gain: [0.9, 0.8, 0.5, 0.7][i] }));
    expect(searched(new PairingSearch(), crossing, 4, 4)).toBeCloseTo(2.4);
  });
});

describe('the trees of the sample corpus', async () => {
  const { bitext, vocabularies, alignment } = await alignedCorpus(samplePairs());
  const { trees, mostCorrelated } = alignment;
  const range = (start: number, length: number) => Array.from({ length }, (_, at) => start + at);
  const treeOf = (pair: number) =>
    range(trees.offsets[pair], trees.offsets[pair + 1] - trees.offsets[pair]).map((node) => ({
      source: range(trees.sourceStart[node], trees.sourceLength[node]),
      target: range(trees.targetStart[node], trees.targetLength[node]),
      head: trees.head[node],
      correlation: trees.correlation[node],
    }));
  const pairs = range(0, sentenceCount(bitext.source));

  it('grow from their heads outwards, on both sides at once, until they hold every token', () => {
    for (const pair of pairs) {
      const nodes = treeOf(pair);
      for (const side of ['source', 'target'] as const) {
        const yields = nodes.map((node) => node[side]);
        for (const [at, { head }] of nodes.slice(0, -1).entries()) {
          expect(head).toBeGreaterThan(at);
          yields[head] = [...yields[head], ...yields[at]].sort((a, b) => a - b);
          expect(yields[head]).toEqual(range(yields[head][0], yields[head].length));
        }
        expect(yields.at(-1)).toEqual(range(0, sentenceAt(bitext[side], pair).length));
      }
      expect(nodes.at(-1)?.head).toBe(NO_HEAD);
    }
  });

  it('have heads with words on both sides, which correlate at least as well as their dependents', () => {
    const faults = pairs
      .map(treeOf)
      .flatMap((nodes) => nodes.slice(0, -1).map((node) => [node, nodes[node.head]]))
      .filter(([node, head]) => !head.source.length || !head.target.length || head.correlation < node.correlation);
    expect(faults).toEqual([]);
  });

  it('pair words and compounds with their translations', () => {
    const spell = (side: 0 | 1, pair: number, positions: number[]) =>
      positions.map((at) => vocabularies[side].word(sentenceAt(side ? bitext.target : bitext.source, pair)[at]));
    const pairings = pairs.flatMap((pair) =>
      treeOf(pair).map(({ source, target }) =>
        [spell(0, pair, source).join(' '), spell(1, pair, target).join(' ')].join('/'),
      ),
    );
    expect(pairings).toEqual(expect.arrayContaining(['chien/dog', 'rouge/red', 'y a/there', 'de/']));
    const [source, target] = vocabularies;
    const best = ['maison', 'voiture', 'noir', 'pas'].map((word) => target.word(mostCorrelated[source.id(word)]));
    expect(best).toEqual(['house', 'car', 'black', 'not']);
  });
});

it('attaches the weakest pairing first, to the better of its neighbours', () => {
  const pairings = [0.9, 0.2, 0.5, 0.7].map((correlation, at) => ({ targetStart: at, correlation }));
  const attachments = attachPairings(pairings as never).map((pair) =>
    pair.map((node) => node?.correlation).join(' under '),
  );
  expect(attachments).toEqual(['0.2 under 0.9', '0.5 under 0.9', '0.7 under 0.9', '0.9 under ']);
});

it('gives an unpaired word to the neighbour that it comes with', () => {
  // Word 4 always follows word 3, and word 7 always precedes word 8.
  const sentences = [
    [3, 4, 5],
    [3, 4, 6],
    [3, 4, 9],
    [5, 7, 8],
    [6, 7, 8],
    [9, 7, 8],
  ];
  const unitsOf = (text: number[][]) => findUnits(packSentences(text), 10, () => true);
  const pairings = Int32Array.from(sentences.flatMap(() => [0, 1, 0, 1, -1, 2, 3, 1, 2, -1]));
  const shard = { sizes: Int32Array.from(sentences, () => 2), pairings };
  const trees = assembleTrees([shard], new Float32Array(), [unitsOf(sentences), unitsOf(sentences.map(() => [3, 4]))]);
  const heads = sentences.map((_, pair) => trees.sourceStart[3 * pair + trees.head[3 * pair]]);
  expect(heads).toEqual([0, 0, 0, 2, 2, 2]);
});

it('makes a tree of a corpus of one pair', async () => {
  const { trees } = (await alignedCorpus([['un deux', 'one two']])).alignment;
  expect([...trees.sourceStart]).toEqual([...trees.targetStart]);
  expect([...trees.sourceLength, ...trees.targetLength]).toEqual([1, 1, 1, 1]);
});
