import { expect, it } from 'vitest';
import { TermIndex } from '../../src/text/terms.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';

it('finds a term of 10,000 tokens, and a shorter one that begins it', () => {
  const tokenizer = tokenizerFor('en');
  const long = Array.from({ length: 10_000 }, (_, at) => `word${at}`).join(' ');
  const index = new TermIndex(
    [long, 'word0 word1'].map((source) => ({ source, target: 'mot' })),
    tokenizer,
  );
  const found = index.find(tokenizer.tokenize(`word0 word1 and ${long}`));
  expect(Object.fromEntries([...found].map(([start, { length }]) => [start, length]))).toEqual({ 0: 2, 3: 10_000 });
});
