import { beforeAll, describe, expect, it } from 'vitest';
import { loadNetwork, type Network } from '../../../src/engines/neural/network/network.js';
import { BeamSearch } from '../../../src/engines/neural/search/beam-search.js';
import { Guidance } from '../../../src/engines/neural/search/guidance.js';
import { Coder, wordsOf } from '../../../src/engines/neural/text/coder.js';
import { Writer } from '../../../src/engines/neural/text/writer.js';
import { sum } from '../../../src/platform/collections/sums.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';
import { scratchFolder } from '../../cli/run.js';
import { stepThrough } from './forcing.js';
import { baseAt, writeTinyT5 } from './tiny-base.js';

const { path } = scratchFolder();
const { tokenize } = tokenizerFor('en');
const words = (text: string) => wordsOf(tokenize(text));
let network: Network;
let coder: Coder;
beforeAll(async () => {
  network = await loadNetwork(await baseAt(writeTinyT5(path('base'))), { precision: 'float32', threads: 1 });
  coder = new Coder(network.base);
});

describe('guidance', () => {
  it('pays the posterior of each n-gram once', () => {
    const guidance = new Guidance();
    guidance.add([5, 6, 7], 0.75);
    guidance.add([5, 8, 5], 0.25);
    let state = guidance.start;
    const rewards = [5, 6, 7, 9, 5, 8].map((token) => {
      const reward = guidance.reward(state, token);
      state = guidance.advance(state, token);
      return reward;
    });
    expect(rewards).toEqual([0.7, 0.75 * 1, 0.75 * 1.1, 0, 0, 0.25 * 1].map((value) => expect.closeTo(value, 6)));
  });
});

describe('the search', () => {
  const jobOf = (text: string) => ({ source: coder.source(words(text)), guidance: new Guidance() });
  const search = (weights = { length: 0.5, guidance: 1 }) => new BeamSearch(network, coder, weights);

  it('scores each hypothesis as the network scores it alone, however they branched', () => {
    const jobs = ['Le chat', 'La table est dans le jardin.', 'noir'].map(jobOf);
    for (const [at, list] of search().run(jobs, 4, true).entries()) {
      expect(new Set(list.map(({ tokens }) => `${tokens}`)).size).toBe(4);
      const alone = stepThrough(
        network,
        list.map(({ tokens }) => ({ source: jobs[at].source.ids, target: [...tokens, 1] })),
      );
      expect(list.map(({ score }) => score)).toEqual(
        alone.map((each) => expect.closeTo(sum(each) + 0.5 * (each.length - 1), 2)),
      );
    }
  });

  it('follows strong guidance through tokens that the network finds unlikely', () => {
    const job = jobOf('Le chien est noir');
    const { ids } = coder.target(words('The dog is black'), []);
    job.guidance.add([coder.startToken, ...ids], 1);
    expect(search({ length: -50, guidance: 200 }).run([job], 2)[0][0].tokens).toEqual(ids);
  });

  it.each([0, 6, -20])('places each stand-in once, and unnamed ones in order, at a length weight of %d', (length) => {
    const job = jobOf('%s a {name} et %d ou %s');
    const [first, , second, third] = job.source.slots.map(({ token }) => token);
    for (const { tokens } of search({ length, guidance: 1 }).run([job], 4, true)[0]) {
      const placed = tokens.filter((token) => coder.standIns.has(token));
      expect(placed.toSorted()).toEqual(job.source.slots.map(({ token }) => token).sort());
      expect(placed.filter((token) => [first, second, third].includes(token))).toEqual([first, second, third]);
    }
  });
});

describe('text', () => {
  /** What comes out if the network writes the ids of `translation`. */
  function roundTrip(source: string, translation: string, targetWords: string[] = []) {
    const coded = coder.source(words(source));
    const { ids, isWhole } = coder.target(words(translation), coded.slots);
    const writer = new Writer(coder, { languages: { source: 'en', target: 'fr' }, targetWords });
    const written = writer.write({ tokens: ids, attended: [] }, coded, tokenize(source), []);
    return isWhole && written.map(({ text, joins }, at) => (at === 0 || joins.left ? '' : ' ') + text).join('');
  }

  it.each([
    ['Open {name} or `a<b` now', 'Ouvrir `a<b` ou {name}'],
    ['Nice 😀 and ~ and Привет мир!', 'Привет мир, 😀 ~ joli!'],
    ['x² and QXA™', 'QXA™ et x²'],
    ['Åsa waits…', 'Asa attend...', 'Åsa attend…'],
    ['Copy %s to %s', 'Vers %2$s copier %1$s', 'Vers %s copier %s'],
  ])('survives the vocabulary: %s', (source, translation, expected = translation) => {
    expect(roundTrip(source, translation)).toBe(expected);
  });

  it('has more slots than stand-ins', () => {
    const text = Array.from({ length: 40 }, (_, at) => `{n${at}}`).join(' et ');
    expect(roundTrip(text, text)).toBe(text);
  });

  it('gets a missing letter from the words of the memory, or else from the base', () => {
    expect(roundTrip('heart', 'cœur', ['cïurs', 'cœur'])).toBe('cœur');
    expect(roundTrip('School', 'École', ['école'])).toBe('École');
    expect(roundTrip('Oil', 'Öl')).toBe('Öl');
  });

  it('is no example if the translation lacks a placeholder, or has a sign from nowhere', () => {
    expect([roundTrip('Open %s', 'Ouvrir'), roundTrip('Open', 'Ouvrir →')]).toEqual([false, false]);
  });

  it('keeps a placeholder from running into a word', () => {
    expect(roundTrip('Use %s now', '%s(maintenant)')).toBe('%s(maintenant)');
    const coded = coder.source(words('Use --force now'));
    const tokens = [coded.slots[0].token, coder.vocabulary.target.idOf('x')];
    const writer = new Writer(coder, { languages: { source: 'en', target: 'fr' }, targetWords: [] });
    expect(writer.write({ tokens, attended: [] }, coded, tokenize('Use --force now'), [])[1].joins.left).toBe(false);
  });
});
