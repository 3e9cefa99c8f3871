/** The chart search against a list of every derivation. */

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createForcedChart } from '../../../src/engines/transducer/chart/forced.js';
import { countTransducers } from '../../../src/engines/transducer/count-training.js';
import { COPY, listPairings } from '../../../src/engines/transducer/counts.js';
import { createLatticeDecoder } from '../../../src/engines/transducer/decoder.js';
import { dependentScore, moveScore, rootScore } from '../../../src/engines/transducer/head-transducers.js';
import * as M from '../../../src/engines/transducer/moves.js';
import {
  DROPPED_CONTENT,
  INSERTED_CONTENT,
  POLARITY,
  TransducerScorer,
} from '../../../src/engines/transducer/score.js';
import { layOutTransducers } from '../../../src/engines/transducer/tables.js';
import { FIRST_WORD, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import { onePath } from '../../../src/statistical/decoder/lattice-decoder.js';
import { estimateKneserNey } from '../../../src/statistical/language-model/kneser-ney.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { NEGATES } from '../../../src/text/languages/polarity.js';
import { ORDINARY, PLACEHOLDER, tokenKinds } from '../../../src/text/token-kinds.js';
import { Random } from '../../platform/collections/random.js';
import { randomMeaning } from '../../statistical/translation-model/meaning/random-meaning.js';
import { alignedCorpus } from '../../statistical/translation-model/trees/corpus.js';

const { bitext, vocabularies, alignment } = await alignedCorpus(
  [
    'le chat noir | the black cat',
    'le chien noir | the dark dog',
    'le chat | the cat',
    'le chien dort | the dog is asleep',
    'chat noir | black cat',
    'chien | a dog',
    'le chat dort | cat sleeps',
    'dort | sleeps',
    'dort bien | sleeps well',
    'noir | black',
    'petit pain | bun',
    'le petit pain | the bun',
    'petit pain noir | dark bun',
    'petit chien | small dog',
    'pain | bread',
    'le pain | bread',
    'le chien | dog',
  ].map((line) => line.split(' | ')),
);
const [source, target] = vocabularies;
const counts = countTransducers(bitext, vocabularies, alignment);
const tables = layOutTransducers(counts, tokenKinds(target));
const { transducers } = tables;
const ORDER = 3;
const languageModel = LanguageModel.fromTable(estimateKneserNey(bitext.target, target.size, ORDER), target.size);
const pairings = [...listPairings(counts.pairings)].map((pairing, at) => ({ ...pairing, id: at + 1 }));

// The parts that are a sum over pairings are checked through the parts of each candidate.
const [LM, MOVES, DEPENDENTS, PIECES, LENGTH, SWAPS] = [0.7, 1.1, 0.9, -1.5, 2, 0.4];
const weights = [LM, MOVES, DEPENDENTS, PIECES, 0, 0, 0, LENGTH, 0, 0, 0, 0, SWAPS, 0, 0, 0];
const UNPRUNED = { beam: 1e9, steps: 1e9, margin: Infinity, heads: 1e9, span: 3 };
const scorerWith = (values: number[]) => new TransducerScorer(tables, languageModel, values);
const decode = createLatticeDecoder(scorerWith(weights), UNPRUNED, ORDER);

type Tree = { head: number; state: number; words: number[]; score: number; isBare: boolean };

const step = (tree: Tree, move: number, dependent: number, words: number[], extra = 0): Tree => ({
  head: tree.head,
  state: move,
  words,
  isBare: tree.isBare && move < M.KEEP_LEFT,
  score:
    tree.score +
    extra +
    MOVES * moveScore(transducers, tree.head, tree.state, move) +
    DEPENDENTS * dependentScore(transducers, tree.head, move, dependent),
});
const stopped = ({ head, state, score }: Tree) => score + MOVES * moveScore(transducers, head, state, M.STOP);

function insertionsInto(tree: Tree): Tree[] {
  const { head, move, dependent } = counts.transitions;
  return [...head.keys()]
    .filter((row) => head[row] === tree.head && move[row] <= M.INSERT_RIGHT)
    .map((row) => {
      const inserted = pairings[dependent[row] - 1].target;
      const words = move[row] === M.INSERT_LEFT ? [...inserted, ...tree.words] : [...tree.words, ...inserted];
      return step(tree, move[row], dependent[row], words);
    });
}

function treesOver(words: number[]): Tree[] {
  const own = (unit: number[]) => pairings.filter((pairing) => `${pairing.source}` === `${unit}`);
  const bare = own(words)
    .filter((pairing) => pairing.target.length > 0)
    .map(({ id, target }): Tree => ({ head: id, state: M.START, words: target, score: 0, isBare: true }));
  if (words.length === 1 && bare.length === 0)
    return [
      {
        head: COPY,
        state: M.START,
        words: [UNKNOWN],
        score: -DEPENDENTS * Math.log(pairings.length + 1),
        isBare: true,
      },
    ];
  const once = bare.flatMap(insertionsInto);
  const trees = [...bare, ...once, ...once.flatMap(insertionsInto)];
  if (words.length === 1) return trees;
  for (const [move, word, rest] of [
    [M.DELETE_LEFT, words.slice(0, 1), words.slice(1)],
    [M.DELETE_RIGHT, words.slice(-1), words.slice(0, -1)],
  ] as const) {
    for (const { id } of own(word).filter(({ target, count }) => target.length === 0 && count > 1))
      for (const tree of treesOver(rest)) if (tree.isBare) trees.push(step(tree, move, id, tree.words));
  }
  for (let cut = 1; cut < words.length; cut++) {
    for (const left of treesOver(words.slice(0, cut))) {
      for (const right of treesOver(words.slice(cut))) {
        const leftHeads = counts.pairings.correlation[left.head] >= counts.pairings.correlation[right.head];
        const [head, dependent] = leftHeads ? [left, right] : [right, left];
        const [keep, swap] = leftHeads ? [M.KEEP_RIGHT, M.SWAP_RIGHT] : [M.KEEP_LEFT, M.SWAP_LEFT];
        trees.push(step(head, keep, dependent.head, [...left.words, ...right.words], stopped(dependent)));
        trees.push(step(head, swap, dependent.head, [...right.words, ...left.words], stopped(dependent) + SWAPS));
      }
    }
  }
  return trees;
}

function chainsOver(words: number[]): { words: number[]; score: number }[] {
  if (words.length === 0) return [{ words: [], score: 0 }];
  return [...words.keys()].slice(0, UNPRUNED.span).flatMap((last) => {
    const rests = chainsOver(words.slice(last + 1));
    return treesOver(words.slice(0, last + 1)).flatMap((tree) =>
      rests.map((rest) => ({
        words: [...tree.words, ...rest.words],
        score: stopped(tree) + DEPENDENTS * rootScore(transducers, tree.head) + PIECES + rest.score,
      })),
    );
  });
}

/** Every translation with its best score, best first. */
function enumerate(words: number[]) {
  const best = new Map<string, { words: number[]; score: number }>();
  for (const chain of chainsOver(words)) {
    const score = chain.score + LM * languageModel.scoreSentence(chain.words) + LENGTH * chain.words.length;
    if (score > (best.get(`${chain.words}`)?.score ?? -Infinity)) best.set(`${chain.words}`, { ...chain, score });
  }
  return [...best.values()].sort((a, b) => b.score - a.score);
}

const sentenceOf = (words: number[]) => ({ words, copies: words.map(() => UNKNOWN), kinds: words.map(() => ORDINARY) });
const anyWord = fc.oneof(
  { arbitrary: fc.integer({ min: FIRST_WORD, max: source.size - 1 }), weight: 8 },
  fc.constant(UNKNOWN),
);
const sentences = fc.array(anyWord, { minLength: 1, maxLength: 4, size: 'max' });
const examples: [number[]][] = [[['le', 'petit', 'pain', 'noir'].map((word) => source.id(word))]];

it('has a model with every kind of pairing', () => {
  const shapes = pairings
    .filter(({ source, count }) => count > 1 || source.length === 0)
    .map((pairing) => `${pairing.source.length}:${pairing.target.length}`);
  expect(shapes).toEqual(expect.arrayContaining(['0:1', '1:0', '1:1', '2:1']));
});

describe('the chart search, unpruned', () => {
  it('ranks the translations as enumeration does', () => {
    const property = fc.property(sentences, (words) => {
      const all = enumerate(words);
      const found = decode(onePath(sentenceOf(words)), 30);
      expect(found.map(({ score }) => score)).toEqual(all.slice(0, 30).map(({ score }) => expect.closeTo(score, 6)));
      for (const candidate of found)
        expect(all.find((other) => `${other.words}` === `${candidate.words}`)?.score).toBeCloseTo(candidate.score, 6);
    });
    fc.assert(property, { seed: 1, numRuns: 60, examples });
  });

  it('gives a forced translation its best score, and none to one out of reach', () => {
    const force = createForcedChart(scorerWith(weights), UNPRUNED, ORDER);
    const spelled = (words: number[]) => ({ ...sentenceOf(words), spellings: words.map(() => UNKNOWN) });
    const property = fc.property(sentences, fc.nat(), (words, pick) => {
      const all = enumerate(words);
      const wanted = all[pick % all.length];
      const wording = wanted.words.map((word) => [word]);
      expect(force([spelled(words)], wording)).toBeCloseTo(wanted.score, 6);
      expect(force([spelled(words)], [...wording, [-1]])).toBe(-Infinity);
      expect(force([spelled(words), spelled(words)], [...wording, ...wording])).toBeGreaterThan(
        2 * wanted.score - 1e-6,
      );
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('finds the best translation over all the paths of a lattice', () => {
    const arc = fc.record({ from: fc.nat(3), jump: fc.integer({ min: 1, max: 3 }), word: anyWord, cost: fc.nat(40) });
    const property = fc.property(fc.array(arc, { minLength: 2, maxLength: 5 }), anyWord, (drawn, word) => {
      const arcs = [...drawn, ...[0, 1, 2, 3].map((from) => ({ from, jump: 1, word, cost: 0 }))].map((each) => ({
        ...each,
        to: Math.min(4, each.from + each.jump),
        copy: UNKNOWN,
        kind: ORDINARY,
        score: -each.cost / 10,
      }));
      const pathsFrom = (node: number): (typeof arcs)[] =>
        node === 4
          ? [[]]
          : arcs
              .filter(({ from }) => from === node)
              .flatMap((first) => pathsFrom(first.to).map((rest) => [first, ...rest]));
      const wide = createLatticeDecoder(scorerWith(weights), { ...UNPRUNED, span: 4 }, ORDER);
      const scores = pathsFrom(0).map(
        (path) =>
          wide(onePath(sentenceOf(path.map((each) => each.word))), 1)[0].score +
          path.reduce((sum, each) => sum + each.score, 0),
      );
      const [best] = wide({ nodes: 5, arcs }, 1);
      expect(best.score).toBeCloseTo(Math.max(...scores), 6);
      expect(pathsFrom(0)).toContainEqual(best.path);
    });
    fc.assert(property, { seed: 3, numRuns: 25 });
  });
});

describe('a candidate', () => {
  const allWeights = weights.map((weight, at) => weight || 0.1 * at - 0.75);
  const pruned = createLatticeDecoder(
    scorerWith(allWeights),
    { beam: 3, steps: 6, margin: 5, heads: 4, span: 4 },
    ORDER,
  );

  it('scores the weighted sum of its parts', () => {
    const property = fc.property(fc.array(anyWord, { minLength: 1, maxLength: 12 }), (words) => {
      for (const { features, score } of pruned(onePath(sentenceOf(words)), 10))
        expect(features.reduce((sum, part, at) => sum + part * allWeights[at], 0)).toBeCloseTo(score, 6);
    });
    fc.assert(property, { seed: 4 });
  });

  it('links each word to its translation, across a swap and a compound', () => {
    const found = decode(onePath(sentenceOf(['petit', 'pain', 'noir'].map((word) => source.id(word)))), 100);
    const darkBun = found.find(({ words }) => words.map((word) => target.word(word)).join(' ') === 'dark bun');
    expect(`${darkBun?.links.join(' ')}`).toBe('2,0 0,1 1,1');
  });

  it('prefers the best derivation that keeps the polarity, and charges for words without a link', () => {
    // Here "noir" and "dark" negate, and "black" does not.
    const size = Math.max(source.size, target.size);
    const meaning = randomMeaning(new Random(1), size, [[NEGATES, source.id('noir')]], [[NEGATES, target.id('dark')]]);
    meaning.source.unlinkedCosts.fill(Math.log(5) + 2);
    meaning.target.unlinkedCosts.fill(Math.log(5) + 3);
    const scorer = new TransducerScorer({ ...tables, meaning }, languageModel, weights.with(POLARITY, 100));
    const guarded = createLatticeDecoder(scorer, UNPRUNED, ORDER);
    const lattice = onePath(sentenceOf(['le', 'chat', 'noir', 'dort'].map((word) => source.id(word))));
    const isNegative = ({ words }: { words: number[] }) => words.includes(target.id('dark'));
    const plain = decode(lattice, 50);
    expect(isNegative(plain[0])).toBe(false);
    expect(guarded(lattice, 1)[0].words).toEqual(plain.find(isNegative)?.words);
    const found = guarded(lattice, 1000);
    for (const candidate of found) {
      const { words, links, features } = candidate;
      const linked = (side: number) => new Set(links.map((link) => link[side])).size;
      expect(features[POLARITY]).toBe(isNegative(candidate) ? 0 : -1);
      expect(features[DROPPED_CONTENT]).toBeCloseTo(-2 * (4 - linked(0)), 4);
      expect(features[INSERTED_CONTENT]).toBeCloseTo(-3 * (words.length - linked(1)), 4);
    }
    for (const part of [POLARITY, DROPPED_CONTENT, INSERTED_CONTENT])
      expect(
        found.some(({ features }) => features[part] < 0),
        `part ${part}`,
      ).toBe(true);
  });

  it('keeps placeholders in order, however much swaps are favoured', () => {
    const swapping = createLatticeDecoder(scorerWith(weights.with(weights.lastIndexOf(SWAPS), 50)), UNPRUNED, ORDER);
    const sentence = {
      words: [0, source.id('chat'), 0],
      copies: [-1, 0, -2],
      kinds: [PLACEHOLDER, ORDINARY, PLACEHOLDER],
    };
    const orders = swapping(onePath(sentence), 50).map(({ copiedFrom }) => `${copiedFrom.filter((at) => at >= 0)}`);
    expect(new Set(orders)).toEqual(new Set(['0,2']));
  });
});
