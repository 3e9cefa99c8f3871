import { expect, it } from 'vitest';
import { UNIT_COLUMNS } from '../../../src/engines/phrase/files.js';
import { pruningFor, roundLowWeights } from '../../../src/engines/phrase/pruning.js';
import { keepUsedUnits } from '../../../src/engines/phrase/used-units.js';
import { dropRepeats } from '../../../src/training/repeats.js';

const ofTokens = (length: number) => pruningFor({ source: { words: { length } } } as never);

it('prunes nothing of a tiny corpus, and more of a larger one', () => {
  expect(ofTokens(90_000)).toEqual({ phrases: { composed: 7, other: 7 } });
  expect(ofTokens(900_000).phrases).toEqual({ composed: 1, other: 4 });
  const [middle, large] = [ofTokens(3e6), ofTokens(3e7)];
  expect(large.phrases.minUsefulness).toBeGreaterThan(middle.phrases.minUsefulness);
  expect(large.words.minGain).toBeGreaterThan(middle.words.minGain);
});

it('rounds only low lexical weights', () => {
  const pairs = { lexicalDirect: Float32Array.of(-0.5, -7.25), lexicalInverse: Float32Array.of(-4.75, -3.5) };
  roundLowWeights({ pairs } as never);
  expect([...pairs.lexicalDirect, ...pairs.lexicalInverse]).toEqual([-0.5, -7, -5, -3.5]);
});

it('keeps the units of phrases and one for each word', () => {
  const units = { target: Int32Array.of(0, 1, 2, 3, 3, 4, 3), source: Int32Array.of(0, 0, 0, 7, 8, 9, 9) };
  const pairs = Object.fromEntries(UNIT_COLUMNS.map((name, at) => [name, Int32Array.of(at === 0 ? 6 : 0)]));
  const kept = keepUsedUnits(units, { pairs } as never);
  expect([[...kept.target], [...kept.source]]).toEqual([
    [0, 1, 2, 3, 4, 3],
    [0, 0, 0, 7, 9, 9],
  ]);
  expect([pairs.unit1[0], pairs.unit2[0]]).toEqual([5, 0]);
});

/** Each sentence is one word, `length` times over. */
const textOf = (words: number[], length: number) => ({
  sentences: {
    words: Int32Array.from({ length: words.length * length }, (_, at) => words[Math.floor(at / length)]),
    offsets: Int32Array.from({ length: words.length + 1 }, (_, at) => at * length),
  },
});
const firstWords = ({ sentences: { words, offsets } }) => Array.from(offsets.subarray(0, -1), (at) => words[at]);

it('drops the repeated pairs of a large corpus, but no other translation and no target-only text', () => {
  const corpus = { source: textOf([3, 4, 3, 3], 300_000), target: textOf([5, 6, 5, 7, 5], 2) };
  expect(dropRepeats(corpus as never)).toEqual({ pairs: 1, sourceTokens: 300_000, targetTokens: 2 });
  expect([firstWords(corpus.source), firstWords(corpus.target)]).toEqual([
    [3, 4, 3],
    [5, 6, 7, 5],
  ]);
  expect(dropRepeats({ source: textOf([3, 3], 9), target: textOf([5, 5], 9) } as never).pairs).toBe(0);
});
