import { expect, it } from 'vitest';
import { keepingMeaning } from '../../../../src/statistical/decoder/meaning/guards.js';
import type { DescribedSpace, Option } from '../../../../src/statistical/decoder/search-space.js';
import { StackSearch } from '../../../../src/statistical/decoder/stack-search.js';
import { MAY_NEGATE, NEGATES } from '../../../../src/text/languages/polarity.js';
import { range, total } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';
import { type CueRow, randomMeaning } from '../../translation-model/meaning/random-meaning.js';
import { ordinarySentence, UNPRUNED } from '../unpruned.js';

const [NOT, WEAK, PLAIN, SIZE] = [3, 4, 5, 6];
const CUES: CueRow[] = [
  [NEGATES, NOT],
  [MAY_NEGATE, WEAK],
];
const WEIGHT = 20;

/** Scores each option by its estimate, wherever it stands. */
const INDIFFERENT: Omit<DescribedSpace<Option>, 'length' | 'spans'> = {
  ordered: [],
  stateSize: 0,
  begin: () => {},
  guessOrder: () => 0,
  guessReturn: () => 0,
  extend: (_states, _from, _to, _span, option) => option.estimate,
  finish: () => 0,
  describe: ({ steps, score }) => ({
    words: steps.flatMap(({ option }) => option.words),
    copiedFrom: [],
    links: [],
    features: [0, 0],
    score,
  }),
};

/** Translates word for word and in order. Each position has its choices of a target word and a score, best first. */
function translate(source: number[], choices: [word: number, score: number][][], beam = UNPRUNED.beam) {
  const space: DescribedSpace<Option> = {
    ...INDIFFERENT,
    length: source.length,
    spans: choices.map((list, start) => ({
      start,
      mask: 1,
      waits: true,
      options: list.map(([word, estimate]) => ({ words: [word], estimate })),
    })),
  };
  const guarded = keepingMeaning(space, randomMeaning(new Random(1), SIZE, CUES, CUES), ordinarySentence(source), [
    WEIGHT,
    0,
  ]);
  const { words, features, score } = guarded.describe(new StackSearch({ ...UNPRUNED, beam }).search(guarded, 1)[0]);
  return { words, polarity: features[0], score };
}

it.each([
  ['a negation put as a weak cue', [NOT], [WEAK], -0.2],
  ['a negation lost beside a weak cue', [NOT, WEAK], [PLAIN, WEAK], -1],
  ['a negation moved to another word', [NOT, PLAIN], [PLAIN, NOT], 0],
  ['a negation invented', [PLAIN], [NOT], -1],
  ['a weak cue put as a negation', [WEAK], [NOT], -0.2],
  ['a weak cue invented', [PLAIN], [WEAK], -0.2],
])('prices %s', (_, source, target, polarity) => {
  expect(
    translate(
      source,
      target.map((word) => [[word, 0]]),
    ),
  ).toEqual({ words: target, polarity, score: polarity * WEIGHT });
});

it('keeps a less likely negation in a beam of one', () => {
  expect(
    translate(
      [NOT, PLAIN],
      [
        [
          [PLAIN, 0],
          [NOT, -5],
        ],
        [[PLAIN, 0]],
      ],
      1,
    ),
  ).toEqual({ words: [NOT, PLAIN], polarity: 0, score: -5 });
});

it.each([1, 2, 3, 4])('prices every order of three numbers and a word by its swaps (word %i)', (seed) => {
  const random = new Random(seed);
  const positions = range(0, 4);
  const numbers = positions.map((at) => at !== seed - 1);
  const scores = positions.map(() => random.between(-5, 0));
  const space: DescribedSpace<Option> = {
    ...INDIFFERENT,
    length: positions.length,
    spans: positions.map((start) => ({
      start,
      mask: 1,
      waits: false,
      options: [{ words: [PLAIN + start], estimate: scores[start] }],
    })),
  };
  const meaning = randomMeaning(random, PLAIN + positions.length, CUES, CUES);
  const sentence = { ...ordinarySentence(positions.map(() => PLAIN)), numbers };
  const guarded = keepingMeaning(space, meaning, sentence, [0, WEIGHT]);
  const found = new StackSearch(UNPRUNED).search(guarded, 100).map((path) => guarded.describe(path));
  expect(new Set(found.map(({ words }) => `${words}`)).size).toBe(24);
  const inSource = positions.filter((at) => numbers[at]);
  for (const { words, features, score } of found) {
    const places = inSource.map((at) => words.indexOf(PLAIN + at));
    const cost = meaning.numberSwapCost * places.filter((place, at) => place < places[at - 1]).length;
    expect(features[1]).toBeCloseTo(-cost, 9);
    expect(score).toBeCloseTo(total(scores) - WEIGHT * cost, 4);
  }
});
