import { expect, it } from 'vitest';
import { TOKENIZERS } from '../../../src/evaluation/metrics/tokenizers.js';

// As sacreBLEU 2.6.0 cuts them.
it.each([
  ['我有3.5个GB，好。', '我 有 3.5 个 GB ， 好 。'],
  ['a“b”—c', 'a “ b ” — c'],
  ['a𠀀b のは', 'a𠀀b のは'],
  ['&amp; 5. ', '& amp ; 5.'],
])('cuts %s', (text, tokens) => {
  expect(TOKENIZERS.zh(text)).toEqual(tokens.split(' '));
});
