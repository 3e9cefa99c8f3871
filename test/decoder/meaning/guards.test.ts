import { expect, it } from 'vitest';
import { keepingMeaning } from '../../../src/decoder/meaning/guards.js';
import type { DescribedSpace, Option } from '../../../src/decoder/search-space.js';
import { StackSearch } from '../../../src/decoder/stack-search.js';
import { MAY_NEGATE, NEGATES } from '../../../src/translation-model/meaning/meaning.js';
import { Random } from '../../collections/random.js';
import { type CueRow, randomMeaning } from '../../translation-model/meaning/random-meaning.js';
import { ordinarySentence, UNPRUNED } from '../unpruned.js';

const [NOT, WEAK, PLAIN, SIZE] = [3, 4, 5, 6];
const CUES: CueRow[] = [
  [NEGATES, NOT],
  [MAY_NEGATE, WEAK],
];
const WEIGHT = 20;

/** Translates word for word and in order. Each position has its choices of a target word and a score, best first. */
function translate(source: number[], choices: [word: number, score: number][][], beam = UNPRUNED.beam) {
  const space: DescribedSpace<Option> = {
    length: source.length,
    spans: choices.map((list, start) => ({
      start,
      mask: 1,
      waits: true,
      options: list.map(([word, estimate]) => ({ words: [word], estimate })),
    })),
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
  const guarded = keepingMeaning(space, randomMeaning(new Random(1), SIZE, CUES, CUES), ordinarySentence(source), [
    WEIGHT,
    0,
  ]);
  const { words, features, score } = guarded.describe(new StackSearch({ ...UNPRUNED, beam }).search(guarded, 1)[0]);
  return { words, polarity: features[0], score };
}

it.each([
  ['a negation put as a weak cue', [NOT], [WEAK], 0],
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
