import { expect, it } from 'vitest';
import { PairPhrases } from '../../../src/engines/phrase/guidance/aligned-pairs.js';
import { NearGuide } from '../../../src/engines/phrase/guidance/near-guide.js';
import { NearMatches } from '../../../src/memory/near-matches.js';

const crossed = {
  source: [3, 4, 5],
  target: [13, 15, 14],
  links: [
    [0, 0],
    [1, 2],
    [2, 1],
  ],
};

it('ranks the matches, and of equal ones puts the latest first', () => {
  const matches = new NearMatches();
  for (const words of [
    [3, 4, 5],
    [6, 7, 8],
    [3, 4, 9],
    [5, 4, 3],
    [3, 4, 5],
  ])
    matches.add(words);
  const found = matches.find([3, 4, 5]);
  expect(found.slice(0, 2)).toEqual([
    { pair: 4, similarity: 1 },
    { pair: 0, similarity: 1 },
  ]);
  // The same words with no neighbour in common get half the credit.
  expect(found.find(({ pair }) => pair === 3).similarity).toBeCloseTo(0.5);
  expect(found.map(({ pair }) => pair)).not.toContain(1);
});

it('suggests the phrases of a pair that the input has too', () => {
  expect(new PairPhrases(crossed).at(1, [9, 9, 4, 5], 2)).toEqual([
    { start: 2, end: 3, words: [14], origins: [0] },
    { start: 2, end: 4, words: [15, 14], origins: [1, 0] },
  ]);
  expect(new PairPhrases(crossed).at(1, [4, 9], 0)).toHaveLength(1);
});

it('prefers no word that translates something the input lacks', () => {
  const guide = new NearGuide([3, 9, 5], [{ pair: crossed, similarity: 0.5 }]);
  expect([13, 15, 14].map((word) => guide.similarityOf(word))).toEqual([0.5, 0.5, 0]);
  expect([guide.score(13, 15), guide.score(15, 14), guide.score(15, 13)]).toEqual([0.5, 0, 0]);
});
