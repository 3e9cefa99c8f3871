import { expect, it } from 'vitest';
import { SENTENCE_END as END, SENTENCE_START as START } from '../../../src/platform/collections/vocabulary.js';
import {
  countNgrams,
  findNgram,
  type NgramCounts,
  ROOT,
} from '../../../src/statistical/language-model/ngram-counts.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { range } from '../../platform/collections/enumeration.js';
import { Random } from '../../platform/collections/random.js';
import { slowCounts } from './slow-ngrams.js';

const wordsOf = (counts: NgramCounts, node: number): number[] =>
  node === ROOT ? [] : [...wordsOf(counts, counts.context[node]), counts.word[node]];

function listed(counts: NgramCounts, spell: (words: number[]) => string): Record<string, number> {
  const nodes = range(1, counts.word.length).filter((node) => counts.count[node] > 0);
  return Object.fromEntries(nodes.map((node) => [spell(wordsOf(counts, node)), counts.count[node]]));
}

it('counts "a b a b", "b" and an empty sentence, and nothing across their ends', () => {
  const [a, b] = [3, 4];
  const names = { [START]: '<', [END]: '>', [a]: 'a', [b]: 'b' };
  const counts = countNgrams(packSentences([[a, b, a, b], [b], []]), 6, 3);
  expect(listed(counts, (words) => words.map((word) => names[word]).join(''))).toEqual({
    ...{ a: 2, b: 3, '>': 3 },
    ...{ '<a': 1, '<b': 1, '<>': 1, ab: 2, ba: 1, 'b>': 2 },
    ...{ '<ab': 1, '<b>': 1, aba: 1, bab: 1, 'ab>': 1 },
  });
  expect(findNgram(counts, findNgram(counts, ROOT, a), a)).toBe(-1);
});

it.each([1, 2, 3, 4])('equals a count by hash table at order %i, and links each n-gram to its parts', (order) => {
  const text = new Random(order).text(60, 7, 9);
  const counts = countNgrams(packSentences(text), 9, order);
  const expected = [...slowCounts(text, order)].flatMap(([context, followers]) =>
    [...followers].map(([word, count]) => [`${context} ${word}`, count]),
  );
  expect(listed(counts, (words) => `${words.slice(0, -1)} ${words.at(-1)}`)).toEqual(Object.fromEntries(expected));
  for (const node of range(1, counts.word.length)) {
    expect(wordsOf(counts, counts.suffix[node])).toEqual(wordsOf(counts, node).slice(1));
    expect(findNgram(counts, counts.context[node], counts.word[node])).toBe(node);
  }
});
