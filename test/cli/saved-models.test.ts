/** Models saved by released versions must keep opening. These folders are never regenerated. */
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadLanguageModel } from '../../src/index.js';
import { fixture, smt } from './run.js';

it.each(readdirSync(fixture('models')))('%s opens and translates', (name) => {
  const { stdout, status } = smt(['decode', '--model', fixture(`models/${name}`)], 'Le chien est noir.\n');
  expect({ stdout, status }).toEqual({ stdout: 'The dog is black.\n', status: 0 });
});

it.each(readdirSync(fixture('aligners')))('the aligner %s opens and links words', (name) => {
  const pairs =
    'Mon frère a un chien noir. ||| My brother has a black dog.\nLe chat est dans la maison. ||| In the house is the cat.\n';
  const { stdout, status } = smt(['align', '--model', fixture(`aligners/${name}`)], pairs);
  // The released version's links. So small a corpus can't teach it that adjectives follow their nouns.
  expect({ stdout, status }).toEqual({ stdout: '0-0 1-1 2-2 3-3 4-4 5-5 6-6\n3-0 4-1 5-2 6-6\n', status: 0 });
});

it.each(readdirSync(fixture('language-models')))('the language model %s opens and scores as it did', async (name) => {
  const model = await loadLanguageModel(fixture(`language-models/${name}`));
  expect(model.unscramble('small is house the .')).toBe('the house is small.');
  expect(model.perplexity(['The house is small.', 'The zebra sleeps.'])).toMatchObject({
    tokens: 11,
    unknownWords: 1,
    perplexity: expect.closeTo(7.4634, 4),
  });
});

it('keeps the adapter and the correction of a neural model', () => {
  const flags = ['--model', fixture('models/v4-neural'), '--json'];
  expect(JSON.parse(smt(['decode', ...flags], 'Le zèbre dort.').stdout).text).toBe('The zebra naps.');
  // The score of the network's own best candidate, which shows that the adapter was read as it was saved.
  const { parts } = JSON.parse(smt(['decode', ...flags, '--no-recall'], 'Le chien est noir.').stdout);
  expect(Math.abs(parts.network - -17)).toBeLessThan(1);
});
