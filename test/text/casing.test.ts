import { describe, expect, it } from 'vitest';
import { indexRows } from '../../src/platform/collections/pair-index.js';
import { UNKNOWN } from '../../src/platform/collections/vocabulary.js';
import { CAPITAL, CUE_KINDS, LOWER, NO_EVIDENCE } from '../../src/text/casing/cues.js';
import {
  capitalizedForms,
  learnCasingCues,
  observeCase,
  usuallyStartsWithCapital,
} from '../../src/text/casing/learning.js';
import { Recaser } from '../../src/text/casing/recaser.js';
import { foldCase, TextPacker } from '../../src/text/packed-text.js';

function pack(lines: string[]) {
  const packer = new TextPacker();
  for (const line of lines) packer.add(line.split(' '));
  return packer.finish();
}

it('takes no evidence from the start of a sentence or from shouting', () => {
  expect([...observeCase(pack(['See Paris now . Go', 'SEE PARIS']))]).toEqual([
    NO_EVIDENCE,
    CAPITAL,
    LOWER,
    ...Array(4).fill(NO_EVIDENCE),
  ]);
});

it('folds the forms of a word together, and keeps the most frequent words', () => {
  const { vocabulary, sentences } = foldCase(pack(['rare BONJOUR bonjour Bonjour', 'été e\u0301te\u0301']), 2);
  expect(vocabulary.words).toEqual(['bonjour', 'été']);
  expect(sentences.words[0]).toBe(UNKNOWN);
});

describe('recasing', () => {
  // Word for word, so that each token is linked to the one in its own position.
  const pairs = Array.from({ length: 30 }, () => [
    ['Nous aimons lundi .', 'We like Monday .'],
    ['Nous aimons la Chambre .', 'We like the House .'],
    ['Nous aimons la maison .', 'We like the house .'],
    ['La ONU aime iPhone .', 'The UN likes iPhone .'],
  ]).flat();
  const [sourceText, targetText] = [0, 1].map((side) => pack(pairs.map((pair) => pair[side])));
  const [source, target] = [foldCase(sourceText), foldCase(targetText)];
  const [sourceCases, targetCases] = [observeCase(sourceText), observeCase(targetText)];
  const targetCapitalized = capitalizedForms(targetText, targetCases, 0);
  const links = Int32Array.from(pairs.flatMap(([line]) => [...line.split(' ').keys()]));
  const cues = learnCasingCues(
    {
      source: source.sentences,
      target: target.sentences,
      sourceCases,
      targetCases,
      targetVocabulary: target.vocabulary,
      links,
    },
    targetCapitalized,
  );
  const model = {
    sourceCapitalized: capitalizedForms(sourceText, sourceCases, 0.5),
    targetCapitalized,
    startsWithCapital: usuallyStartsWithCapital(targetText),
    cueIndex: indexRows(
      Int32Array.from(cues.word, (word, row) => word * CUE_KINDS + cues.cue[row]),
      Int32Array.from(cues.value),
    ),
    cueWeights: Float32Array.from(cues.weight),
  };

  it.each([
    ['Nous aimons lundi .', 'We like Monday .'],
    ['nous aimons lundi .', 'we like Monday .'],
    ['NOUS AIMONS LUNDI .', 'WE LIKE MONDAY .'],
    ['Nous AIMONS la maison .', 'We LIKE the house .'],
    ['Nous aimons la Chambre .', 'We like the House .'],
    ['La ONU aime iphone .', 'The UN likes iPhone .'],
    ['" Nous aimons McZorg "', '" We like McZorg "'],
    ['NOUS AIMONS %s', 'WE LIKE %s'],
    ['eZorg aime la maison .', 'eZorg likes the house .'],
  ])('%s gives %s', (input, expected) => {
    const sourceTokens = input.split(' ');
    const words = expected.split(' ').map((token) => target.vocabulary.id(token.toLowerCase()));
    const tokens = new Recaser(model, target.vocabulary).recase({
      sourceTokens,
      sourceWords: sourceTokens.map((token) => source.vocabulary.id(token.toLowerCase())),
      words,
      copiedFrom: words.map((word, at) => (word === UNKNOWN ? at : -1)),
      links: [...words.keys()],
    });
    expect(tokens.join(' ')).toBe(expected);
  });
});
