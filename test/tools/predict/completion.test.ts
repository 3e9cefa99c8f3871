import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SENTENCE_END, Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { createPredictor } from '../../../src/tools/predict/text-predictor.js';
import { countKeystrokes } from '../../../src/tools/predict/typist.js';

/** A French bigram model that ignores its source. `^` and `$` are the ends of the sentence. */
const BIGRAMS: Record<string, Record<string, number>> = {
  '^': { le: 0.6, "l'": 0.2, est: 0.1, "aujourd'hui": 0.1 },
  le: { chat: 0.5, chien: 0.3, canada: 0.2 },
  "l'": { école: 1 },
  est: { '-ce': 1 },
  '-ce': { vrai: 1 },
  vrai: { '?': 1 },
  "aujourd'hui": { ',': 1 },
  ',': { le: 0.3, "l'": 0.3, est: 0.3 },
  chat: { dort: 1 },
  chien: { dort: 1 },
  canada: { dort: 1 },
  école: { dort: 1 },
  dort: { '.': 1 },
  '.': { $: 1 },
  '?': { $: 1 },
};
const vocabulary = new Vocabulary(Object.keys(BIGRAMS).slice(1));
const probability = (history: ArrayLike<number>, word: number) => {
  const previous = history.length === 0 ? '^' : vocabulary.word(history[history.length - 1]);
  return BIGRAMS[previous]?.[word === SENTENCE_END ? '$' : vocabulary.word(word)] ?? 1e-6;
};
const predictor = createPredictor({
  languages: { source: 'en', target: 'fr' },
  vocabularies: [new Vocabulary(['it', 'sleeps']), vocabulary],
  capitalized: ['Canada'],
  spacing: [],
  forSentence: () => ({
    probability: (_, history, word) => probability(history, word),
    probabilities: (history, words) => Float64Array.from(words, (word) => probability(history, word)),
  }),
});
const best = (prefix: string, source = 'It sleeps.') => predictor.complete(source, prefix)[0]?.text;

describe('a completion', () => {
  it.each([
    ['Le chi', 'en dort.'],
    ['Le chien', ' dort.'],
    ['Le chien ', 'dort.'],
    ['Le C', 'anada dort.'],
    ["L'", 'école dort.'],
    ['L’e\u0301', 'cole dort.'],
    ['Est-c', 'e vrai ?'],
    ["Aujourd'", 'hui, '],
    ['Le zz', undefined],
  ])('continues "%s" with "%s"', (prefix, text) => expect(best(prefix)).toBe(text));

  it('starts as the source does, and follows the case that is typed', () => {
    expect(best('')).toMatch(/^Le /);
    expect(best('', 'it sleeps')).toMatch(/^le /);
    expect(best('LE CHI')).toMatch(/^EN/);
  });

  it('copies names and numbers that the vocabulary lacks', () => {
    expect(best('Le chat Mc', 'It sleeps, McTavish 4071')).toMatch(/^Tavish ?$/);
    expect(best('Le chat 4', 'It sleeps, McTavish 4071')).toMatch(/^071 ?$/);
  });

  it('shares the probability among the words that fit', () => {
    const [cat, dog] = predictor.complete('It sleeps.', 'Le ch', 2);
    expect([cat.text, dog.text]).toEqual(['at dort.', 'ien dort.']);
    expect(cat.probability).toBeCloseTo(5 / 8, 2);
    expect(dog.probability).toBeCloseTo(3 / 8, 2);
  });

  it('is sound for any text', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[Llecha'" .-]{0,12}$/));
    const holds = fc.property(text, text, (source, prefix) =>
      predictor.complete(source, prefix).every((c) => c.text !== '' && c.probability > 0 && c.probability < 1 + 1e-9),
    );
    fc.assert(holds, { seed: 1, numRuns: 300 });
  });
});

describe('the typist', () => {
  it('is still offered the word that the keys match, without what follows it', () => {
    const suggest = predictor.suggester('It sleeps.');
    expect(['Le c', 'Le ch', 'Le c'].map(suggest)).toEqual(['hat dort.', 'at', 'hat dort.']);
  });

  it('pays one key for a right suggestion and one for each other code point', () => {
    expect(countKeystrokes('a😀b', () => '')).toBe(3);
    // Typed: "u", "n", " ". Accepted: "chat ". Typed: "c", "h", "a", "t", where the space is wrong.
    const suggest = () => 'chat ';
    expect(countKeystrokes('un chat chat', suggest)).toBe(8);
  });
});
