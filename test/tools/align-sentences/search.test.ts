import { expect, it } from 'vitest';
import { foldCase, sentenceAt, TextPacker } from '../../../src/text/packed-text.js';
import { type Band, bandAround, type Path, type Point } from '../../../src/tools/align-sentences/band.js';
import { buildPredictions, type Predictions } from '../../../src/tools/align-sentences/lexicon.js';
import { estimatePriors } from '../../../src/tools/align-sentences/priors.js';
import { bestPath, type GroupScorer, searchNear } from '../../../src/tools/align-sentences/search.js';
import { findSpellings, longestChain } from '../../../src/tools/align-sentences/spelling.js';
import { wordScorer } from '../../../src/tools/align-sentences/words.js';
import { Random } from '../../platform/collections/random.js';

const priors = estimatePriors([]);
const moves = [[1, 0], [0, 1], ...priors.shapes.map(({ sources, targets }) => [sources, targets])];
const holds = ({ start, low, high }: Band, [i, j]: Point) => j >= low[i - start[0]] && j <= high[i - start[0]];

function* allPaths(band: Band, path: Path = [band.start]): Generator<Path> {
  const [i, j] = path[path.length - 1];
  if (i === band.end[0] && j === band.end[1]) yield path;
  for (const [a, b] of moves) if (holds(band, [i + a, j + b])) yield* allPaths(band, [...path, [i + a, j + b]]);
}

function scoreOf(path: Path, scorer: GroupScorer) {
  let [total, previous] = [0, ''];
  for (const [step, [i, j]] of path.slice(1).entries()) {
    const [a, b] = [i - path[step][0], j - path[step][1]];
    const shape = priors.shapes.find(({ sources, targets }) => sources === a && targets === b);
    if (shape) total += shape.logPrior + scorer(i, j, a, b);
    else total += previous === `${a}-${b}` ? priors.logGapGoesOn : priors.logGapStart;
    previous = `${a}-${b}`;
  }
  return total;
}

it('finds the path that brute force finds, in whole grids and narrow bands', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 120; trial++) {
    const start: Point = [random.integer(0, 3), random.integer(0, 3)];
    const band = bandAround(
      [start, [start[0] + random.integer(0, 6), start[1] + random.integer(0, 6)]],
      random.pick([0, 1, 9]),
    );
    const scores = Array.from({ length: 10_000 }, () => random.between(-14, 6));
    const scorer: GroupScorer = (i, j, a, b) => scores[1000 * i + 100 * j + 10 * a + b];
    const best = [...allPaths(band)].reduce((most, path) => Math.max(most, scoreOf(path, scorer)), -Infinity);
    const found = bestPath(band, { priors, scorerFor: () => scorer });
    expect([found[0], found.at(-1)]).toEqual([band.start, band.end]);
    expect(scoreOf(found, scorer)).toBeCloseTo(best, 9);
  }
});

it('widens the band until it holds a path far from the guide', () => {
  const partner = (i: number) => (i <= 100 ? i : i + 150);
  const scorer: GroupScorer = (i, j, a, b) => (a === 1 && b === 1 && j === partner(i) ? 5 : -5);
  const path = searchNear(
    [
      [0, 0],
      [200, 350],
    ],
    { priors, scorerFor: () => scorer },
    3,
    1e6,
  );
  expect(path.filter(([i, j]) => j === partner(i))).toHaveLength(201);
});

it('chains the anchors that rise on both sides', () => {
  const points: Point[] = [
    [5, 6],
    [1, 1],
    [2, 9],
    [3, 2],
    [4, 4],
    [6, 0],
  ];
  expect(longestChain(points).join(' ')).toBe('1,1 3,2 4,4 5,6');
});

function slowWordScore(from: Predictions, givenEnd: number, end: number, givenCount: number, count: number) {
  const words = (side: 'given' | 'predicted', last: number, length: number) =>
    Array.from({ length }, (_, back) => [...sentenceAt(from[side], last - 1 - back)]).flat();
  const given = words('given', givenEnd, givenCount);
  let total = 0;
  for (const word of words('predicted', end, count)) {
    let ratio = 0;
    for (const origin of given) {
      ratio += from.rest[origin];
      for (let at = from.starts[origin]; at < from.starts[origin + 1]; at++)
        if (from.terms[at] === word) ratio += from.ratios[at];
    }
    total += Math.log(0.3 + (0.7 * ratio) / given.length);
  }
  return total;
}

it('scores the words of every group in a band as the plain formula does', () => {
  const random = new Random(2);
  const texts = [16, 22].map((count) => {
    const packer = new TextPacker();
    for (const sentence of random.text(count, 30, 40)) packer.add(sentence.map(String));
    return foldCase(packer.finish());
  });
  const predictions = buildPredictions(texts, findSpellings(texts));
  const band = bandAround(
    [
      [2, 1],
      [6, 5],
      [6, 14],
      [15, 20],
    ],
    2,
  );
  const scorer = wordScorer(predictions, band);
  let groups = 0;
  bestPath(band, {
    priors,
    scorerFor: () => (i, j, a, b) => {
      const expected = (slowWordScore(predictions[0], i, j, a, b) + slowWordScore(predictions[1], j, i, b, a)) / 2;
      expect(scorer(i, j, a, b)).toBeCloseTo(expected, 3);
      groups++;
      return 0;
    },
  });
  expect(groups).toBeGreaterThan(500);
});
