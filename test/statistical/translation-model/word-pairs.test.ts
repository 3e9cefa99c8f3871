import { expect, it } from 'vitest';
import {
  CellSlots,
  findLinkedPairs,
  findSlot,
  NO_SLOT,
  sortPairs,
} from '../../../src/statistical/translation-model/word-pairs.js';
import { choices, range } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { allWordPairs, bitextOf, noisyCorpus, type Pair, wordPairsOf } from './models.js';

it('numbers the pairs that are linked by source word, then target word', () => {
  const bitext = bitextOf([
    [
      [5, 3, 4],
      [6, 4],
    ],
    [
      [3, 5],
      [3, 6],
    ],
  ]);
  const pairs = findLinkedPairs(bitext, Int32Array.of(0, 1, -1, 0, 1), 6, 7);
  expect([...pairs.rowStarts]).toEqual([0, 0, 0, 0, 2, 2, 3]);
  expect([...pairs.targets]).toEqual([3, 4, 6]);
});

it('sorts pairs and tells where each came from', () => {
  const { pairs, rowOfSlot } = sortPairs(Int32Array.of(4, 3, 4, 3), Int32Array.of(5, 6, 3, 4), 5, 7);
  expect([...pairs.rowStarts]).toEqual([0, 0, 0, 0, 2, 4]);
  expect([...pairs.targets]).toEqual([4, 6, 3, 5]);
  expect([...rowOfSlot]).toEqual([3, 1, 2, 0]);
});

it.each([
  ['short rows', 10],
  ['rows too long to spread for a rare word', 150],
])('gives each cell the slot that findSlot does, run after run, with %s', (_, size) => {
  const random = new Random(size);
  const rows = allWordPairs(size).filter(() => random.between(0, 1) < 0.7);
  const pairs = wordPairsOf(rows, size);
  const corpus: Pair[] = [[[], [3]], [[3], []], ...noisyCorpus(random, 58, size)];
  const bitext = bitextOf(corpus);
  const cells = new CellSlots(pairs);
  const expected = corpus.map((pair) => choices(pair).map(([source, target]) => findSlot(pairs, source, target)));
  expect(expected.flat()).toContain(NO_SLOT);
  for (const [from, to] of [
    [0, 2],
    [2, 3],
    [3, 60],
    [10, 20],
    [0, 60],
  ]) {
    cells.fill(bitext, from, to);
    const found = range(from, to).map((at) => [...cells.slots.subarray(cells.start(at)).slice(0, expected[at].length)]);
    expect(found).toEqual(expected.slice(from, to));
  }
});
