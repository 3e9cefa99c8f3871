import { expect, it } from 'vitest';
import * as extraction from '../../../src/engines/phrase/extraction.js';
import { JUMP, MAX_PHRASE_LENGTH, MONOTONE, SWAP, UNIT_COLUMNS } from '../../../src/engines/phrase/files.js';
import { extractPhraseRows } from '../../../src/engines/phrase/table-training.js';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { Random } from '../../platform/collections/random.js';
import { corpusOf, type LinkedPair, randomLinkedPairs, slowBoxes, vocabulariesOf } from './slow-phrases.js';

function boxesOf(linked: LinkedPair) {
  const corpus = corpusOf([linked]);
  const phrase = { pair: 0, sourceStart: 0, sourceEnd: 0, targetStart: 0, targetEnd: 0 };
  const found = new Map<string, { before: number; after: number; isComposed: boolean }>();
  for (const start of linked.pair[0].keys()) {
    extraction.extractPhrases(corpus, 0, start, phrase, () =>
      found.set(`${[start, phrase.sourceEnd, phrase.targetStart, phrase.targetEnd]}`, {
        before: extraction.orientationBefore(corpus, phrase),
        after: extraction.orientationAfter(corpus, phrase),
        isComposed: extraction.isComposed(corpus, phrase),
      }),
    );
  }
  return found;
}

async function rowsOf(
  pairs: LinkedPair[],
  maxRareLength: number,
  vocabularies = vocabulariesOf(7),
  minUsefulness?: number,
) {
  const corpus = corpusOf(pairs);
  const { sources, pairs: table } = await extractPhraseRows(
    corpus,
    vocabularies,
    { composed: maxRareLength, other: maxRareLength + 1, minUsefulness },
    new WorkerPool(1),
    silentReporter,
  );
  const spell = (node: number): number[] =>
    node === 0 ? [] : [...spell(sources.prefix[node - 1]), sources.word[node - 1]];
  return Array.from(table.source, (node, row) => ({
    source: `${spell(node)}`,
    target: `${UNIT_COLUMNS.map((name) => corpus.units.target[table[name][row]]).filter((word) => word !== 0)}`,
    counts: [table.count[row], sources.count[node - 1], table.targetCount[row]],
    lexical: [table.lexicalDirect[row], table.lexicalInverse[row]],
  }));
}

it('extracts the boxes that brute force does, and knows which are two in a row', () => {
  for (const linked of randomLinkedPairs(new Random(1), 150, 10, 7)) {
    const boxes = slowBoxes(linked);
    const found = boxesOf(linked);
    expect([...found.keys()].sort()).toEqual(boxes.map(String).sort());
    for (const [s, e, t, u] of boxes) {
      const splits = boxes.some(
        (left) => left[0] === s && left[2] === t && found.has(`${[left[1] + 1, e, left[3] + 1, u]}`),
      );
      expect(found.get(`${[s, e, t, u]}`)?.isComposed).toBe(splits);
    }
  }
});

it('finds the orientations of "la voiture de sport rouge" and "the red sports car"', () => {
  const found = boxesOf({
    pair: [
      [3, 3, 3, 3, 3],
      [3, 3, 3, 3],
    ],
    links: [
      [0, 0],
      [1, 3],
      [3, 2],
      [4, 1],
    ],
  });
  expect(['0,0,0,0', '4,4,1,1', '3,3,2,2', '1,2,3,3', '1,4,1,3'].map((box) => found.get(box))).toMatchObject([
    { before: MONOTONE, after: JUMP },
    { before: JUMP, after: SWAP },
    { before: SWAP, after: SWAP },
    { before: SWAP, after: JUMP },
    { before: MONOTONE, after: MONOTONE },
  ]);
});

it('counts pairs, source phrases and target phrases as brute force does, pruned or not', async () => {
  const pairs = randomLinkedPairs(new Random(2), 60, 6, 7);
  const all = pairs.flatMap((linked) =>
    slowBoxes(linked).map(([s, e, t, u]) => [`${linked.pair[0].slice(s, e + 1)}`, `${linked.pair[1].slice(t, u + 1)}`]),
  );
  const [whole, pruned] = [await rowsOf(pairs, MAX_PHRASE_LENGTH), await rowsOf(pairs, 2)];
  for (const { source, target, counts } of [...whole, ...pruned]) {
    const withSource = all.filter((pair) => pair[0] === source);
    const withTarget = all.filter((pair) => pair[1] === target);
    expect(counts).toEqual([
      withSource.filter((pair) => pair[1] === target).length,
      withSource.length,
      withTarget.length,
    ]);
  }
  for (const source of new Set(all.map(([phrase]) => phrase))) {
    const translations = new Set(all.filter((pair) => pair[0] === source).map(([, target]) => target));
    expect(whole.filter((row) => row.source === source)).toHaveLength(Math.min(20, translations.size));
  }
  expect(pruned.length).toBeLessThan(whole.length);
  expect(pruned.filter(({ counts }) => counts[0] > 1)).toEqual(whole.filter(({ counts }) => counts[0] > 1));
});

it('prunes by usefulness with the counts unchanged, and leaves each word its best translation', async () => {
  const pairs = randomLinkedPairs(new Random(2), 60, 6, 7);
  const prunedAt = (bar?: number) => rowsOf(pairs, MAX_PHRASE_LENGTH, undefined, bar);
  const [whole, some, fewest] = [await prunedAt(), await prunedAt(-1.5), await prunedAt(99)];
  expect(fewest).toEqual(whole.filter(({ source }, at) => !source.includes(',') && source !== whole[at - 1]?.source));
  expect(some.length).toBeGreaterThan(fewest.length);
  expect(some.length).toBeLessThan(whole.length);
  const common = whole.filter(({ source, target }) =>
    some.some((row) => row.source === source && row.target === target),
  );
  expect(common.length).toBeGreaterThan(some.length / 2);
  expect(some).toEqual(expect.arrayContaining(common));
});

it('gives the lexical weights worked out on paper', async () => {
  const rows = await rowsOf(
    [
      {
        pair: [[3, 4], [5]],
        links: [
          [0, 0],
          [1, 0],
        ],
      },
      { pair: [[3], [6]], links: [[0, 0]] },
    ],
    MAX_PHRASE_LENGTH,
  );
  // 5 is the mean of 1/2 from word 3 and 1 from word 4; each of those is 1/2 from 5.
  const [direct, inverse] = rows.find(({ source }) => source === '3,4')?.lexical.map(Math.exp) ?? [];
  expect(direct).toBeCloseTo(0.75);
  expect(inverse).toBeCloseTo(0.25);
});

it('keeps no pair that changes, drops or invents a number or a placeholder', async () => {
  const words = () => new Vocabulary(['word', '12', '13', '%s']);
  const links = [[0, 0]];
  const pairs = [
    [4, 4],
    [4, 5],
    [4, 3],
    [3, 6],
    [3, 6],
    [6, 6],
  ].map(([f, e]): LinkedPair => ({ pair: [[f], [e]], links }));
  const rows = await rowsOf(pairs, MAX_PHRASE_LENGTH, [words(), words()]);
  expect(rows.map(({ source, target }) => `${source}>${target}`)).toEqual(['4>4', '6>6']);
});
