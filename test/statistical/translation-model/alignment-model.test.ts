import { describe, expect, it } from 'vitest';
import {
  type AlignmentModel,
  type Iteration,
  improveAlignmentModel,
  NULL_WORD,
} from '../../../src/statistical/translation-model/alignment-model.js';
import {
  Hmm,
  initialJumps,
  JUMP_TABLE_SIZE,
  jumpTable,
  MAX_JUMP,
  NO_JUMP,
  NULL_RATE,
} from '../../../src/statistical/translation-model/hmm.js';
import {
  DIRECTIONS,
  type Direction,
  SOURCE,
  TARGET,
  uniformLexicon,
} from '../../../src/statistical/translation-model/lexicon.js';
import { inferModel1, Lattice } from '../../../src/statistical/translation-model/possible-links.js';
import { expectAllClose, expectRising } from '../../platform/collections/closeness.js';
import { range, total } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import {
  allWordPairs,
  bitextOf,
  driverOf,
  linkProbability,
  noisyCorpus,
  type Pair,
  randomLexicon,
  slotsOf,
  wordPairsOf,
} from './models.js';
import { allAlignments } from './slow-alignments.js';

type Name = Iteration['model'];
const SIZE = 8;
const exactStep = (model: Name): Iteration => ({ model, agreement: false, beam: 0, minCount: 0 });

function randomModel(random: Random, rows: number[][]): AlignmentModel {
  const jumps = () => jumpTable(random.distribution(2 * MAX_JUMP + 1));
  return { lexicon: randomLexicon(random, wordPairsOf(rows, SIZE)), jumps: [jumps(), jumps()] };
}

function randomCase(seed: number) {
  const random = new Random(seed);
  const rows = allWordPairs(SIZE).filter(() => random.between(0, 1) < 0.85);
  // The last pair has jumps longer than MAX_JUMP.
  const lengths = [1, 3, 4, 2, 4, 1];
  const pairs = [1, 2, 4, 5, 1, 25].map(
    (length, at): Pair => [random.sentence(lengths[at], SIZE), random.sentence(length, SIZE)],
  );
  return { model: randomModel(random, rows), rows, pairs };
}

/** Too many alignments to list are left out. */
const listable = (pairs: Pair[], direction: Direction): Pair[] =>
  pairs.filter((pair) => (pair[1 - direction].length + 1) ** pair[direction].length < 1000);

function latticeOf({ lexicon }: AlignmentModel, pair: Pair): Lattice {
  const lattice = new Lattice();
  lattice.load(lexicon, bitextOf([pair]), 0, slotsOf(lexicon.pairs, pair), 0);
  return lattice;
}

const infer = (name: Name, model: AlignmentModel, direction: Direction, lattice: Lattice): number =>
  name === 'HMM' ? new Hmm(direction, model.jumps[direction], 0).infer(lattice) : inferModel1(lattice, direction);

/** The places that an alignment visits, from the start to the end. */
const placesOf = (origins: number[], length: number): number[] => [
  0,
  ...origins.filter((origin) => origin !== NULL_WORD).map((origin) => origin + 1),
  length + 1,
];

function hmmPrior(jumps: Float64Array, origins: number[], length: number): number {
  const places = placesOf(origins, length);
  let probability = NULL_RATE ** origins.filter((origin) => origin === NULL_WORD).length;
  for (let at = 1; at < places.length; at++) {
    const weightOf = (place: number) => jumps[NO_JUMP + place - places[at - 1]];
    probability *= ((1 - NULL_RATE) * weightOf(places[at])) / total(range(1, length + 2).map(weightOf));
  }
  return probability;
}

function enumerate(name: Name, { lexicon, jumps }: AlignmentModel, direction: Direction, pair: Pair) {
  const words = pair[direction];
  const others = pair[1 - direction];
  const emission = (at: number, origin: number) => {
    if (origin === NULL_WORD) return lexicon.fromNull[direction][words[at]];
    const [source, target] = direction === SOURCE ? [words[at], others[origin]] : [others[origin], words[at]];
    return linkProbability(lexicon, direction, source, target);
  };
  const alignments = allAlignments(words.length, others.length);
  const joint = alignments.map((origins) =>
    origins.reduce(
      (product, origin, at) => product * emission(at, origin),
      name === 'HMM' ? hmmPrior(jumps[direction], origins, others.length) : 1 / alignments.length,
    ),
  );
  const likelihood = total(joint);
  const expectation = (value: (origins: number[]) => number) =>
    total(alignments.map((origins, index) => joint[index] * value(origins))) / likelihood;
  const posterior = (at: number, origin: number) => expectation((origins) => +(origins[at] === origin));
  return { likelihood, expectation, posterior };
}

describe.each<Name>(['Model 1', 'HMM'])('%s', (name) => {
  it.each(DIRECTIONS)('has the likelihood of all alignments together, in direction %i', (direction) => {
    const { model, pairs } = randomCase(1);
    for (const pair of listable(pairs, direction)) {
      const { likelihood } = enumerate(name, model, direction, pair);
      expect(infer(name, model, direction, latticeOf(model, pair))).toBeCloseTo(Math.log(likelihood), 6);
    }
  });

  it.each(DIRECTIONS)('has the posteriors found by enumeration, in direction %i', (direction) => {
    const { model, pairs } = randomCase(2);
    for (const pair of listable(pairs, direction)) {
      const { posterior } = enumerate(name, model, direction, pair);
      const lattice = latticeOf(model, pair);
      infer(name, model, direction, lattice);
      const side = lattice.sides[direction];
      const other = lattice.opposite(direction);
      const links = range(0, lattice.size).map((link) => posterior(side.position[link], other.position[link]));
      const nulls = pair[direction].map((_, at) => posterior(at, NULL_WORD));
      expectAllClose(side.posterior.subarray(0, links.length), links, 1e-6);
      expectAllClose(side.nullPosterior.subarray(0, nulls.length), nulls, 1e-6);
    }
  });

  it.each([false, true])('re-estimates the lexicon from those posteriors (agreement: %s)', async (agreement) => {
    const { model, rows, pairs: all } = randomCase(3);
    const pairs = listable(all, TARGET);
    const counts = rows.map(() => [0, 0]);
    for (const pair of pairs) {
      const [forward, backward] = DIRECTIONS.map((direction) => enumerate(name, model, direction, pair));
      for (const [i, source] of pair[SOURCE].entries()) {
        for (const [j, target] of pair[TARGET].entries()) {
          const row = rows.findIndex((words) => words[SOURCE] === source && words[TARGET] === target);
          if (row < 0) continue;
          const both = [forward.posterior(i, j), backward.posterior(j, i)];
          for (const side of DIRECTIONS) counts[row][side] += agreement ? both[SOURCE] * both[TARGET] : both[side];
        }
      }
    }
    await improveAlignmentModel(driverOf(pairs), { model, iteration: { ...exactStep(name), agreement } });
    for (const side of DIRECTIONS) {
      const given = (word: number) => total(rows.map((row, at) => (row[1 - side] === word ? counts[at][side] : 0)));
      expectAllClose(
        rows.map(([source, target]) => linkProbability(model.lexicon, side, source, target)),
        rows.map((row, at) => counts[at][side] / (given(row[1 - side]) || 1)),
        1e-5,
      );
    }
  });

  it.each([1, 2, 3])('never lowers the likelihood by an exact EM step (seed %i)', async (seed) => {
    const driver = driverOf(noisyCorpus(new Random(seed), 60, 15));
    const lexicon = uniformLexicon(wordPairsOf(allWordPairs(15), 15));
    const model: AlignmentModel = { lexicon, jumps: [initialJumps(), initialJumps()] };
    const steps: number[][] = [];
    while (steps.length < 20) steps.push(await improveAlignmentModel(driver, { model, iteration: exactStep(name) }));
    for (const direction of DIRECTIONS) {
      const likelihoods = steps.map((step) => step[direction]);
      expectRising(likelihoods, 1e-4);
    }
  });
});

describe('HMM jumps', () => {
  it.each(DIRECTIONS)('are counted as often as enumeration expects them, in direction %i', (direction) => {
    const { model, pairs } = randomCase(4);
    const counts = new Float64Array(2 * JUMP_TABLE_SIZE);
    const hmm = new Hmm(direction, model.jumps[direction], 0, counts);
    const expected = new Float64Array(JUMP_TABLE_SIZE);
    for (const pair of listable(pairs, direction)) {
      hmm.infer(latticeOf(model, pair));
      const { expectation } = enumerate('HMM', model, direction, pair);
      const { length } = pair[1 - direction];
      for (const jump of range(-length, length + 2)) {
        expected[NO_JUMP + jump] += expectation(
          (origins) => placesOf(origins, length).filter((place, at, all) => place - all[at - 1] === jump).length,
        );
      }
    }
    expectAllClose(counts.subarray(0, JUMP_TABLE_SIZE), expected, 1e-5);
  });

  it.each([1, 3])('sum to 1 with the null word and the end, among %i words', (length) => {
    // With one word to emit, a sentence is its length, and all lengths together have what the transitions sum to.
    const model = randomModel(new Random(length), [[3, 3]]);
    model.lexicon.probability.fill(1);
    model.lexicon.fromNull[SOURCE].fill(1);
    const repeated = (times: number) => range(0, times).map(() => 3);
    const likelihoods = range(0, 200).map((words) =>
      Math.exp(infer('HMM', model, SOURCE, latticeOf(model, [repeated(words), repeated(length)]))),
    );
    expect(total(likelihoods)).toBeCloseTo(1, 5);
  });
});
