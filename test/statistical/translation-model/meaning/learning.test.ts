import { describe, expect, it } from 'vitest';
import { type Vocabularies, Vocabulary } from '../../../../src/platform/collections/vocabulary.js';
import { learnNegations } from '../../../../src/statistical/translation-model/meaning/negation-learning.js';
import { learnNumberSwapCost } from '../../../../src/statistical/translation-model/meaning/number-learning.js';
import {
  learnDropContexts,
  learnUnlinkedCosts,
} from '../../../../src/statistical/translation-model/meaning/unlinked-learning.js';
import { NEGATES } from '../../../../src/text/languages/polarity.js';
import { packSentences } from '../../../../src/text/packed-text.js';
import { expectAllClose } from '../../../platform/collections/closeness.js';
import { range } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';

function corpusOf(pairs: string[][]) {
  const vocabularies: Vocabularies = [new Vocabulary(), new Vocabulary()];
  const [source, target] = vocabularies.map((vocabulary, side) =>
    packSentences(pairs.map((pair) => pair[side].split(' ').map((word) => vocabulary.add(word)))),
  );
  return { bitext: { source, target }, vocabularies };
}

describe('the cues of a language without seeds', () => {
  const STEMS = [...'bcdfghjklmpqrstvwz'].flatMap((first) => [...'aeiou'].map((vowel) => `${first}${vowel}lo`));

  /** `negate` makes a verb of the made-up language negative. Half of the negative sentences also have "ka", "any". */
  function learn(negate: (verb: string) => string, isSource: boolean): string[] {
    const random = new Random(1);
    const pairs = range(0, 900).map((at) => {
      const [noun, verb] = [random.pick(STEMS), random.pick(STEMS)];
      const any = at % 2 === 0 ? ['any ', 'ka '] : ['', ''];
      const pair =
        at % 3 === 0
          ? [`not ${verb} ${any[0]}${noun}`, `${any[1]}${noun} ${negate(verb)}`]
          : [`${verb} ${noun}`, `${noun} ${verb}`];
      return isSource ? pair.toReversed() : pair;
    });
    const { bitext, vocabularies } = corpusOf(pairs);
    const side = isSource ? 0 : 1;
    const languages = isSource ? { source: 'qaa', target: 'en' } : { source: 'en', target: 'qaa' };
    return learnNegations(bitext, vocabularies, languages)
      [side].filter(({ strength }) => strength === NEGATES)
      .map(({ words }) => words.map((word) => vocabularies[side].word(word)).join(' '));
  }

  it.each([true, false])('are its negating word, and not one that keeps it company (as the source: %s)', (isSource) => {
    expect(learn((verb) => `ei ${verb}`, isSource)).toEqual(['ei']);
  });

  it.each([
    ['ne', ''],
    ['', 'maz'],
  ])('are the forms with a negating affix, rare ones too: "%s", "%s"', (prefix, suffix) => {
    const cues = learn((verb) => prefix + verb + suffix, false);
    expect(cues.length).toBeGreaterThan(0.9 * STEMS.length);
    expect(cues.filter((cue) => !STEMS.some((stem) => cue === prefix + stem + suffix))).toEqual([]);
  });

  it('are a run of characters that mean nothing of the kind by themselves', () => {
    const pairs = range(0, 90).map(
      (at) =>
        [
          ['it is not', 'な い'],
          ['it is good', 'い い'],
          ['it is a name', 'な ま え'],
        ][at % 3],
    );
    const { bitext, vocabularies } = corpusOf(pairs);
    const [, cues] = learnNegations(bitext, vocabularies, { source: 'en', target: 'qaa' });
    expect(cues).toEqual([{ words: ['な', 'い'].map((word) => vocabularies[1].id(word)), strength: NEGATES }]);
  });
});

it('learns how seldom a word has no link, and how the next word shifts that', () => {
  // Word 3 is never linked before 4, and always before 5. Of all 16 tokens, 4 have no link.
  const text = packSentences(range(0, 8).map((at) => [3, at < 4 ? 4 : 5]));
  const isLinked = Uint8Array.from(range(0, 8).flatMap((at) => [at < 4 ? 0 : 1, 1]));
  const prior = 5 / 18;
  const [usual, rare] = [(4 + 2 * prior) / 10, (2 * prior) / 6];
  const costs = learnUnlinkedCosts(text, isLinked, 6);
  expectAllClose(
    [...costs.subarray(3)],
    [usual, rare, rare].map((share) => -Math.log(share)),
    1e-6,
  );
  const { word, next, shift } = learnDropContexts(text, isLinked, costs);
  expect([word, next]).toEqual([
    [3, 3],
    [4, 5],
  ]);
  const odds = usual / (1 - usual);
  expectAllClose(shift, [(4 + usual) / (1 - usual) / odds, usual / (5 - usual) / odds].map(Math.log), 1e-5);
});

it.each([
  [40, 0, Math.log(60)],
  [20, 9, Math.log(4)],
  [0, 40, 0],
])(
  'prices a swap of numbers by a corpus that keeps their order %i times and swaps them %i times',
  (kept, swapped, cost) => {
    const pairs = range(0, kept + swapped).map((at) => ['3 of 12', at < kept ? '3 sur 12' : '12 dont 3']);
    const { bitext, vocabularies } = corpusOf(pairs);
    const links = Int32Array.from(pairs.flatMap((_, at) => (at < kept ? [0, 1, 2] : [2, 1, 0])));
    expect(learnNumberSwapCost(bitext, vocabularies, links)).toBeCloseTo(cost, 9);
  },
);
