import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EDIT_COST, ExampleDistance, substitutionCost } from '../../../src/engines/example/distance.js';
import { ExampleIndex, indexExamples } from '../../../src/engines/example/index.js';
import { countLabels, countNeighbours } from '../../../src/engines/example/label-training.js';
import { divergence, estimateSimilarity } from '../../../src/engines/example/similarity.js';
import { bestThreshold } from '../../../src/engines/example/threshold.js';
import { UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import type { SourceSentence } from '../../../src/statistical/decoder/sentence-decoder.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { COPIED, ORDINARY, PLACEHOLDER } from '../../../src/text/token-kinds.js';

describe('the similarity of words', () => {
  const similarityOf = (sentences: number[][], labels: string[][]) =>
    estimateSimilarity(countLabels(packSentences(sentences), labels), 8);

  it('is the mean of the two divergences of the smoothed label distributions', () => {
    // Each label has half of all counts. Word 3 has (1 + 1/2, 1/2) / 2, word 4 the reverse, and word 5 (1/2, 1/2).
    const similarity = similarityOf(
      [
        [3, 5],
        [4, 5],
      ],
      [['a'], ['b']],
    );
    // Both ways, 3/4 ln 3 + 1/4 ln 1/3.
    expect(divergence(similarity, 3, 4)).toBeCloseTo(0.549306, 5);
    // The mean of 3/4 ln 3/2 + 1/4 ln 1/2 = 0.130812 and 1/2 ln 2/3 + 1/2 ln 2 = 0.143841.
    expect(divergence(similarity, 3, 5)).toBeCloseTo(0.137327, 5);
    expect(divergence(similarity, 5, 3)).toBe(divergence(similarity, 3, 5));
    expect(divergence(similarity, 3, 3)).toBe(0);
  });

  it('counts a word once in a sentence, for each of its labels', () => {
    const { word, label, count } = countLabels(packSentences([[3, 3], [3], [4]]), [['a', 'b'], ['b'], []]);
    expect([[...word], [...label], [...count]]).toEqual([
      [3, 3],
      [1, 0],
      [1, 2],
    ]);
  });

  it('comes from the neighbours when there are no labels', () => {
    const similarity = estimateSimilarity(
      countNeighbours(
        packSentences([
          [3, 5, 4],
          [3, 6, 4],
        ]),
        7,
      ),
      7,
    );
    expect(divergence(similarity, 5, 6)).toBe(0);
    expect(divergence(similarity, 5, 4)).toBeGreaterThan(1);
  });
});

describe('matching', () => {
  // Words 3 to 8 are ordinary, 9 and 10 are numbers, and 11 is a placeholder.
  const sourceKinds = Int32Array.from({ length: 12 }, (_, id) =>
    id === 11 ? PLACEHOLDER : id > 8 ? COPIED : ORDINARY,
  );
  const text = packSentences([[3, 4], [3, 4, 5], [5, 6], [7], [7, 8]]);
  const tables = {
    sourceKinds,
    similarity: estimateSimilarity(countLabels(text, [['a'], ['a'], ['b'], ['c'], ['c']]), 12),
  };
  const word = fc.constantFrom(UNKNOWN, 3, 4, 5, 6, 7, 8, 9, 10, 11);
  const token = fc.oneof(
    { weight: 9, arbitrary: word.map((id) => [id, sourceKinds[id]]) },
    { weight: 1, arbitrary: fc.constant([UNKNOWN, COPIED]) },
  );
  const input = (maxLength: number) =>
    fc.array(token, { minLength: 1, maxLength }).map(
      (tokens): SourceSentence => ({
        words: tokens.map(([id]) => id),
        kinds: tokens.map(([, kind]) => kind),
        copies: [],
      }),
    );

  function bruteForce(sentence: SourceSentence, example: number[], i = 0, j = 0): number {
    const { words, kinds } = sentence;
    if (i === words.length || j === example.length) return EDIT_COST * (words.length - i + example.length - j);
    return Math.min(
      substitutionCost(tables, words[i], kinds[i], example[j]) + bruteForce(sentence, example, i + 1, j + 1),
      EDIT_COST + bruteForce(sentence, example, i + 1, j),
      EDIT_COST + bruteForce(sentence, example, i, j + 1),
    );
  }

  it('charges less for a word of the same labels, and least for another number', () => {
    const cost = (id: number, other: number) => substitutionCost(tables, id, sourceKinds[id], other);
    expect(cost(3, 3)).toBe(0);
    expect(cost(9, 10)).toBeLessThan(cost(3, 4));
    expect(cost(3, 4)).toBeLessThan(cost(3, 7));
    expect(cost(UNKNOWN, UNKNOWN)).toBeGreaterThan(0);
  });

  it('finds the cheapest edits, as trying all of them does', () => {
    const property = fc.property(input(5), fc.array(word, { minLength: 1, maxLength: 5 }), (sentence, example) => {
      const distance = new ExampleDistance(tables, packSentences([example]));
      distance.setInput(sentence);
      const cheapest = bruteForce(sentence, example);
      expect(distance.to(0, cheapest)).toBe(cheapest);
      expect(distance.to(0, cheapest - 1)).toBeGreaterThanOrEqual(cheapest);
      const edits = distance.edits(0);
      expect(EDIT_COST * edits.reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(cheapest);
      expect(edits.map((edit) => edit.input).filter((at) => at >= 0)).toEqual([...sentence.words.keys()]);
      expect(edits.map((edit) => edit.example).filter((at) => at >= 0)).toEqual([...example.keys()]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('finds through the index what a full scan finds, ties included', () => {
    const memory = fc.array(fc.array(word, { maxLength: 8 }), { minLength: 1, maxLength: 80, size: 'max' });
    const query = fc.tuple(input(8), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 0, max: 900 }));
    const property = fc.property(memory, fc.array(query, { minLength: 4, maxLength: 4 }), (sentences, queries) => {
      const examples = packSentences(sentences);
      const index = new ExampleIndex(
        indexExamples(examples, sourceKinds),
        examples,
        new ExampleDistance(tables, examples),
      );
      for (const [sentence, count, radius] of queries) {
        const scan = new ExampleDistance(tables, examples);
        scan.setInput(sentence);
        const all = sentences.flatMap(({ length }, example) =>
          length === 0 ? [] : [{ example, cost: scan.to(example, Infinity) }],
        );
        const nearest = all.filter(({ cost }) => cost <= radius).sort((a, b) => a.cost - b.cost);
        expect(index.nearest(sentence, count, radius)).toEqual(nearest.slice(0, count));
      }
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

describe('the threshold', () => {
  it('takes in the distances that gain, and stays as near the usual one as it can', () => {
    const trials = [
      { distance: 0.1, gain: 2 },
      { distance: 0.2, gain: -1 },
      { distance: 0.25, gain: 3 },
      { distance: 0.3, gain: -2 },
    ];
    expect(bestThreshold(trials, 0.5, 0.6)).toEqual({ threshold: 0.29, gain: 4 });
    expect(bestThreshold([], 0.5, 0.6)).toEqual({ threshold: 0.5, gain: 0 });
  });
});
