import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type EvaluateOptions, evaluate } from '../../../src/evaluation/evaluate.js';
import { sentenceScores } from '../../../src/evaluation/sentence-scores.js';

const near = (value: number) => expect.closeTo(value, 4);
const score = (output: string, reference: string, options?: EvaluateOptions) =>
  evaluate([output], [reference], options);

describe('as sacreBLEU 2.6.0 scores it', () => {
  const outputs = ['the dog ran home, 3.5 km.', 'Yesterday he saw (a) CAT &amp; mouse', '', '你好，世界 2020. '];
  const references = ['The dog ran 3.5 km home.', 'he saw a cat & mouse yesterday', 'Nothing here', '你好世界 2020.'];

  it.each([
    ['13a', 11.16107],
    ['intl', 8.00699],
    ['char', 54.51525],
    ['none', 9.75439],
  ] as const)('BLEU with %s tokens', (tokenize, bleu) => {
    expect(evaluate(outputs, references, { tokenize }).bleu).toEqual(near(bleu));
  });

  it('chrF and TER', () => {
    expect(evaluate(outputs, references)).toMatchObject({
      chrf: near(46.45953),
      chrfPlusPlus: near(45.26611),
      ter: near(52.94118),
    });
  });

  it('two references, lower-cased', () => {
    const furtherReferences = [['a dog ran home', 'He saw (a) cat', '', '世界']];
    expect(evaluate(outputs, references, { furtherReferences, lowercase: true })).toMatchObject({
      bleu: near(54.25232),
      chrf: near(57.32958),
      chrfPlusPlus: near(58.92917),
      ter: near(53.84615),
      signatures: { chrfPlusPlus: 'nrefs:2|case:lc|eff:yes|nc:6|nw:2|space:no' },
    });
  });

  it.each([
    ['Yes', '', 100],
    ['', '', 0],
    ['', 'Yes', 100],
  ])('"%s" against "%s"', (output, reference, ter) => {
    expect(score(output, reference)).toMatchObject({ chrf: 0, ter, simpleAccuracy: 100 - ter });
  });

  // These reach the limits on a run's length, on the distance of a shift, on the shifts tried, and on the band.
  it.each([
    [10, 40, 1],
    [11, 40, 2],
    [1, 120, 2],
    [20, 40, 40],
    [60, 120, 120],
  ])('TER when the first %i of 120 words move behind word %i', (length, end, edits) => {
    const words = Array.from({ length: 120 }, (_, index) => `w${index}`);
    const moved = [...words.slice(length, end), ...words.slice(0, length), ...words.slice(end)];
    expect(score(moved.join(' '), words.join(' '), { metrics: ['ter'] }).ter).toEqual(near(edits / 1.2));
  });
});

describe('accuracy', () => {
  it.each([
    ['a x c d', 75, 75],
    ['b a c d', 50, 75],
    ['b c d a', 50, 75],
    ['c d a b', 0, 50],
    ['b c y a', 25, 50],
    ['v w x y z', -25, -25],
  ])('of "%s" for "a b c d"', (output, simpleAccuracy, translationAccuracy) => {
    expect(score(output, 'a b c d')).toMatchObject({ simpleAccuracy, translationAccuracy });
  });

  it('counts code points without spaces', () => {
    expect(score('犬𠮷 と猫', '𠮷犬と猫', { accuracyBy: 'characters' })).toMatchObject({
      simpleAccuracy: 50,
      translationAccuracy: 75,
      signatures: { simpleAccuracy: 'nrefs:1|case:mixed|tok:char' },
    });
  });

  it('agrees with the definition of edit distance', () => {
    const distance = (a: string[], b: string[]): number =>
      a.length === 0 || b.length === 0
        ? a.length + b.length
        : Math.min(
            distance(a.slice(1), b) + 1,
            distance(a, b.slice(1)) + 1,
            distance(a.slice(1), b.slice(1)) + Number(a[0] !== b[0]),
          );
    const words = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 6 });
    const property = fc.property(words, words, (a, b) => {
      const { simpleAccuracy, translationAccuracy } = score(a.join(' '), b.join(' '));
      expect(simpleAccuracy).toEqual(near(100 * (1 - distance(a, b) / b.length)));
      expect(translationAccuracy).toBeGreaterThanOrEqual(simpleAccuracy);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('gives a short sentence a BLEU of its own, and only the metrics asked for', () => {
  expect(sentenceScores(['Thank you', 'No'], ['Thank you', 'Yes'], { metrics: ['bleu'] })).toEqual([
    { bleu: 100 },
    { bleu: 0 },
  ]);
});
