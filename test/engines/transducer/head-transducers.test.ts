import { expect, it } from 'vitest';
import { countTransducers } from '../../../src/engines/transducer/count-training.js';
import { listPairings } from '../../../src/engines/transducer/counts.js';
import {
  dependentScore,
  estimateHeadTransducers,
  moveScore,
  rootScore,
} from '../../../src/engines/transducer/head-transducers.js';
import {
  INSERT_LEFT,
  KEEP_LEFT,
  KEEP_RIGHT,
  MOVES,
  START,
  STOP,
  SWAP_RIGHT,
} from '../../../src/engines/transducer/moves.js';
import { layOutTransducers } from '../../../src/engines/transducer/tables.js';
import { alignedCorpus, samplePairs } from '../../statistical/translation-model/trees/corpus.js';

const { bitext, vocabularies, alignment } = await alignedCorpus(samplePairs());
const counts = countTransducers(bitext, vocabularies, alignment);
const model = estimateHeadTransducers(counts);
const range = (length: number) => [...Array(length).keys()];
const total = (length: number, score: (at: number) => number) =>
  range(length).reduce((sum, at) => sum + Math.exp(score(at)), 0);

it('has distributions that sum to 1, for seen and unseen contexts', () => {
  const size = counts.pairings.count.length;
  expect(total(size, (head) => rootScore(model, head))).toBeCloseTo(1, 4);
  for (const head of range(size).filter((at) => at < 20 || at % 97 === 0)) {
    for (const state of range(MOVES))
      expect(total(MOVES, (move) => moveScore(model, head, state, move))).toBeCloseTo(1, 4);
    for (const move of range(STOP))
      expect(total(size, (dependent) => dependentScore(model, head, move, dependent))).toBeCloseTo(1, 4);
  }
});

it('backs off as worked out on paper', () => {
  const column = (...values: number[]) => Int32Array.from(values);
  // Pairing 1 takes 2 on its right three times out of four. Pairing 0 is seen once, as a leaf.
  const tiny = estimateHeadTransducers({
    pairings: {
      sourceLength: column(1, 1, 1),
      targetLength: column(1, 1, 1),
      count: column(1, 4, 3),
      roots: column(1, 4, 0),
    },
    transitions: {
      head: column(1, 1, 1, 2, 0),
      state: column(START, START, KEEP_RIGHT, START, START),
      move: column(KEEP_RIGHT, STOP, STOP, STOP, STOP),
      dependent: column(2, 0, 0, 0, 0),
      count: column(3, 1, 3, 3, 1),
    },
  } as never);
  // (3 + 4 / 9) / (8 + 4) for any head, then (3 + 4 of those) / (4 + 4).
  expect(Math.exp(moveScore(tiny, 1, START, KEEP_RIGHT))).toBeCloseTo((3 + (4 * 31) / 108) / 8, 6);
  expect(Math.exp(moveScore(tiny, 2, KEEP_LEFT, STOP))).toBeCloseTo(1 / 9, 6);
  // (3 + 2 * 3 / 8) / 5 = 0.75 for any head, then (3 + 2 * 0.75) / 5.
  expect(Math.exp(dependentScore(tiny, 1, KEEP_RIGHT, 2))).toBeCloseTo(0.9, 6);
  expect(Math.exp(dependentScore(tiny, 0, KEEP_RIGHT, 2))).toBeCloseTo(0.75, 6);
  expect(Math.exp(dependentScore(tiny, 1, KEEP_RIGHT, 0))).toBeCloseTo((2 / 5) * (2 / 5) * (1 / 8), 6);
});

it('shares out each unit among its pairings, in both directions', () => {
  const column = (...values: number[]) => Int32Array.from(values);
  const [ones, none] = [column(1, 1, 1, 1), column()];
  const words = { source1: column(0, 3, 3, 4), target1: column(0, 3, 4, 4), sourceLength: ones, targetLength: ones };
  const pairings = { ...words, count: column(1, 5, 2, 1), roots: ones };
  const transitions = { head: none, state: none, move: none, dependent: none, count: none };
  const { direct, inverse } = layOutTransducers({ pairings, transitions } as never, none);
  const near = (shares: number[]) => shares.map((share) => expect.closeTo(Math.log(share), 6));
  expect([...direct]).toEqual(near([1, 5 / 8, 2 / 8, 1 / 2]));
  expect([...inverse]).toEqual(near([1, 5 / 6, 2 / 4, 1 / 4]));
});

it('reads the moves off a tree', async () => {
  const corpus = await alignedCorpus([['chat noir', 'a black cat']]);
  const columns = { sourceStart: [0, 1, 0], sourceLength: [0, 1, 1], targetStart: [0, 1, 2], targetLength: [1, 1, 1] };
  const trees = { ...columns, offsets: [0, 3], head: [1, 2, -1], correlation: [0, 0.5, 1] };
  const { pairings, transitions } = countTransducers(corpus.bitext, corpus.vocabularies, {
    ...corpus.alignment,
    trees,
  } as never);
  const names = ['', ...Array.from(listPairings(pairings), ({ target }) => corpus.vocabularies[1].word(target[0]))];
  const { head, state, move, dependent } = transitions;
  expect(range(head.length).map((at) => [names[head[at]], state[at], move[at], names[dependent[at]]])).toEqual([
    ['black', START, INSERT_LEFT, 'a'],
    ['black', INSERT_LEFT, STOP, ''],
    ['cat', START, SWAP_RIGHT, 'black'],
    ['cat', SWAP_RIGHT, STOP, ''],
  ]);
  expect([...pairings.roots]).toEqual([0, 0, 0, 1]);
});
