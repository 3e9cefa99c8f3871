import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bleuFromStatistics, bleuStatistics, createBleuScorer } from '../../../src/evaluation/metrics/bleu.js';

const words = (text: string) => text.split(' ');

function ngrams(sentence: number[], n: number) {
  return sentence.slice(n - 1).map((_, start) => sentence.slice(start, start + n).join(' '));
}

function slowStatistics(output: number[], references: number[][]) {
  const count = (ngram: string, sentence: number[], n: number) => ngrams(sentence, n).filter((g) => g === ngram).length;
  const matches = (n: number) =>
    [...new Set(ngrams(output, n))]
      .map((ngram) => Math.min(count(ngram, output, n), Math.max(...references.map((r) => count(ngram, r, n)))))
      .reduce((a, b) => a + b, 0);
  const gap = (length: number) => Math.abs(length - output.length);
  const [closest] = references.map((r) => r.length).sort((a, b) => gap(a) - gap(b) || a - b);
  const orders = [1, 2, 3, 4];
  return [output.length, closest, ...orders.map(matches), ...orders.map((n) => ngrams(output, n).length)];
}

describe('BLEU statistics', () => {
  it('clips a word at its highest count in any one reference', () => {
    const references = [words('we eat and we drink'), words('we dine')];
    expect(bleuStatistics(words('we we we we'), references)).toEqual([4, 5, 2, 0, 0, 0, 4, 3, 2, 1]);
  });

  it('takes the shorter of two equally close references', () => {
    expect(bleuStatistics(words('a b c'), [words('a b c d'), words('a b')])[1]).toBe(2);
  });

  it('treats the names of object members as words', () => {
    expect(bleuStatistics(words('constructor __proto__'), [words('__proto__ toString')])[2]).toBe(1);
  });

  it('equals plain counting, however often a scorer is reused', () => {
    const sentence = fc.array(fc.constantFrom(-1, 0, 1, 2 ** 31 - 1), { maxLength: 40, size: 'max' });
    const sentences = fc.array(sentence, { minLength: 1, maxLength: 4 });
    const property = fc.property(sentences, sentences, (outputs, references) => {
      const score = createBleuScorer(references.map((reference) => Int32Array.from(reference)));
      for (const output of outputs) expect(score(Int32Array.from(output))).toEqual(slowStatistics(output, references));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('BLEU', () => {
  it('is the geometric mean of the precisions', () => {
    // 8/10 * 6/9 * 4/8 * 2/7 = 8/105
    expect(bleuFromStatistics([10, 7, 8, 6, 4, 2, 10, 9, 8, 7])).toBeCloseTo(100 * (8 / 105) ** 0.25, 10);
  });

  it('penalizes an output that is too short', () => {
    expect(bleuFromStatistics([4, 8, 4, 3, 2, 1, 4, 3, 2, 1])).toBeCloseTo(100 / Math.E, 10);
  });

  it('gives a half, then a quarter of a match to lengths that have none', () => {
    // 3/4 * 1/3 * (1/2)/2 * (1/4)/1 = 1/64
    expect(bleuFromStatistics([4, 4, 3, 1, 0, 0, 4, 3, 2, 1])).toBeCloseTo(100 / Math.sqrt(8), 10);
  });

  it.each([
    ['nothing in common', [4, 4, 0, 0, 0, 0, 4, 3, 2, 1]],
    ['no output', [0, 4, 0, 0, 0, 0, 0, 0, 0, 0]],
    ['no reference', [4, 0, 0, 0, 0, 0, 4, 3, 2, 1]],
    ['no 4-grams', [3, 3, 3, 2, 1, 0, 3, 2, 1, 0]],
  ])('is 0 with %s', (_, sums) => {
    expect(bleuFromStatistics(sums)).toBe(0);
  });
});
