import { describe, expect, it } from 'vitest';
import { WordAdapter } from '../../../src/engines/words/adapter.js';
import { indexRows } from '../../../src/platform/collections/pair-index.js';
import { FIRST_WORD, UNKNOWN } from '../../../src/platform/collections/vocabulary.js';
import type { SentenceDecoder } from '../../../src/statistical/decoder/sentence-decoder.js';
import type { Link } from '../../../src/text/link.js';
import { parseSegment } from '../../../src/text/message/parse.js';
import { TermIndex } from '../../../src/text/terms.js';
import { tokenizerFor } from '../../../src/text/tokenizer.js';

const COEFFICIENTS = { bias: -1, certainty: 2, unknown: -3 };
const logistic = (odds: number) => 1 / (1 + Math.exp(-odds));

/** Translates word for word. Its certainty is 1 for a sentence of two tokens and 0.5 for any other. */
function translatorOf(dictionary: Record<string, string>, terms: Record<string, string> = {}, target = 'en') {
  const sourceWords = Object.keys(dictionary);
  const targetWords = [...new Set(Object.values(dictionary))];
  const translate = (word: number) => FIRST_WORD + targetWords.indexOf(dictionary[sourceWords[word - FIRST_WORD]]);
  const decode: SentenceDecoder = ({ words, copies }) => [
    {
      words: words.map((word, at) => (word === UNKNOWN ? copies[at] : translate(word))),
      copiedFrom: words.map((word, at) => (word === UNKNOWN ? at : -1)),
      links: words.map((_, at): Link => [at, at]),
      features: [],
      score: 0,
      confidence: words.length === 2 ? 1 : 0.5,
    },
  ];
  const cues = { cueIndex: indexRows(new Int32Array(0), new Int32Array(0)), cueWeights: new Float32Array(0) };
  const casing = { sourceCapitalized: [], targetCapitalized: [], startsWithCapital: true, ...cues };
  const text = { languages: { source: 'fr', target }, sourceWords, targetWords, casing, spacing: [], conventions: {} };
  const entries = Object.entries(terms).map(([source, target]) => ({ source, target }));
  const adapter = new WordAdapter(text, decode, [], { confidence: COEFFICIENTS });
  const tokenizer = tokenizerFor('fr');
  return (line: string) => {
    const segment = parseSegment(line, { tokenizer });
    return adapter.translateNow({ segment, terms: new TermIndex(entries, tokenizer).findIn(segment), count: 1 })[0];
  };
}

describe('terms', () => {
  const translate = translatorOf(
    { la: 'the', une: 'a', ma: 'my', de: 'of', carte: 'chart', voir: 'see' },
    {
      carte: 'map',
      'ma carte': 'my map',
      'carte de crédit': 'credit card',
      téléphone: 'iPhone',
      Haye: 'the Hague',
      SNCF: 'French railways',
      langage: 'C++ (v2)',
      'M. Un': 'Mr One',
      MA: 'Massachusetts',
    },
  );

  it.each([
    ['la carte', 'the map'],
    ['ma carte de crédit', 'my credit card'],
    ['la Carte  de Cre\u0301dit', 'the credit card'],
    ['Carte de crédit. Carte.', 'Credit card. Map.'],
    ['LA CARTE DE CRÉDIT', 'THE CREDIT CARD'],
    ['la CARTE', 'the map'],
    ['Téléphone', 'iPhone'],
    ['une téléphone', 'an iPhone'],
    ['SNCF', 'French railways'],
    ['voir MA', 'see Massachusetts'],
    ['Ma langage, ma langage', 'My C++ (v2), my C++ (v2)'],
    ['voir langage.', 'see C++ (v2).'],
    ['voir M. Un', 'see Mr One'],
    ['La Haye', 'The Hague'],
    ['carte carte', 'map map'],
    ['la <b>carte de crédit</b> %s', 'the <b>credit card</b> %s'],
    ['<td>carte</td><td>de crédit</td>', '<td>map</td><td>of crédit</td>'],
  ])('%s gives %s', (line, expected) => expect(translate(line).text).toBe(expected));

  it('keeps the tokens of the line, and links those of a term to those of its translation', () => {
    const { sourceTokens, targetTokens, links, warnings } = translate('carte de crédit voir');
    expect(sourceTokens).toEqual(['carte', 'de', 'crédit', 'voir']);
    expect(targetTokens).toEqual(['credit', 'card', 'see']);
    expect(links.join(' ')).toBe('0,0 0,1 1,0 1,1 2,0 2,1 3,2');
    expect(warnings).toEqual([]);
  });
});

describe('unknown words', () => {
  const nouns = { chien: 'dog', table: 'table', livre: 'book', arbre: 'tree', fleur: 'flower' };
  const plurals = Object.fromEntries(Object.entries(nouns).map(([word, meaning]) => [`${word}s`, `${meaning}s`]));
  const others = { très: 'very', sœur: 'sister', a: 'has', loup: 'wolf', canari: 'canary', eric: 'eric', x: 'x' };
  const translate = translatorOf({ ...nouns, ...plurals, ...others });

  it.each([
    ['tres soeur à', 'very sister has'],
    ['Tres chien', 'Very dog'],
    ['TRES CHIEN', 'VERY DOG'],
    ['chien-loup', 'dog wolf'],
    ['canaris', 'canary'],
  ])('reads %s as %s', (line, expected) => expect(translate(line).text).toBe(expected));

  it.each([
    'Canaris',
    'x Tres',
    'x Chien-Loup',
    'Éric',
    'chien-zorg',
    'x-chien',
    'canari2',
    'canari_s',
    'canarix',
    'trees',
  ])('copies %s', (line) => expect(translate(line).text).toBe(line));

  it('links the parts of a compound to its one token', () => {
    const { sourceTokens, links } = translate('chien-loup très');
    expect(sourceTokens).toEqual(['chien-loup', 'très']);
    expect(links.join(' ')).toBe('0,0 0,1 1,2');
  });

  it.each([
    ['', 1],
    ['chien 12', logistic(1)],
    // Four of the seven letters are copied unknown.
    ['chien zorg', logistic(1 - (3 * 4) / 7)],
    ['zorg zorg', logistic(-2)],
    // So is each full stop.
    ['Chien. Loup très chien.', (2 * logistic(1 - 3 / 4) + 4 * logistic(-3 / 12)) / 6],
  ])('has in "%s" a confidence of %d', (line, expected) => expect(translate(line).confidence).toBeCloseTo(expected));
});

describe('sound rules', () => {
  const repair = (tokens: string, language: string) => {
    const words = tokens.toLowerCase().split(' ');
    const line = tokens.split(' ').map((token, at) => (token === words[at] ? `w${at}` : `W${at}`));
    return translatorOf(Object.fromEntries(words.map((word, at) => [`w${at}`, word])), {}, language)(line.join(' '));
  };

  it.each([
    ['fr', 'Je aime la eau !', "J'aime l'eau !"],
    ['fr', 'si il ne y a que un ami', "s'il n'y a qu'un ami"],
    ['fr', 'si elle sait ce à quoi ce est dû', "si elle sait ce à quoi c'est dû"],
    ['fr', 'ma amie du école', "mon amie de l'école"],
    ['fr', "j' vois l' maison de l' chat", 'je vois la maison du chat'],
    ['fr', "s' vous venez de l' faire", 'si vous venez de le faire'],
    ['fr', "le héros , l' homme , le onze , la une , le yaourt", "le héros, l'homme, le onze, la une, le yaourt"],
    ['en', 'A apple and an pear', 'An apple and a pear'],
    ['en', 'a euro a one a unit an hour an mp3 a or b', 'a euro a one a unit an hour an mp3 a or b'],
    ['de', 'a apple le eau', 'a apple le eau'],
  ])('in %s, %s gives %s', (language, tokens, expected) => expect(repair(tokens, language).text).toBe(expected));

  it('keeps tokens and links in step', () => {
    const { targetTokens, links } = repair("du eau à l' chat", 'fr');
    expect(targetTokens).toEqual(['de', "l'", 'eau', 'au', 'chat']);
    expect(links.join(' ')).toBe('0,0 0,1 1,2 2,3 3,3 4,4');
  });

  it('elides before a term but not inside it', () => {
    const translate = translatorOf({ the: 'le' }, { tool: 'outil de ouf' }, 'fr');
    expect(translate('the tool').text).toBe("l'outil de ouf");
    expect(translate('THE TOOL').text).toBe("L'OUTIL DE OUF");
  });
});
