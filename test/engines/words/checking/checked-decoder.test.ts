import { describe, expect, it } from 'vitest';
import { FIRST_WORD } from '../../../../src/platform/collections/vocabulary.js';
import { Random } from '../../../platform/collections/random.js';
import { randomMeaning } from '../../../statistical/translation-model/meaning/random-meaning.js';
import { type Script, translateAs } from './scripted.js';

const FRENCH: Script = { languages: 'fr en' };

describe('warnings', () => {
  it.each<[string, string, string[], Script?]>([
    ['I do not know', 'je:0 ne sais:3 pas:2', []],
    ['I do not know', 'je:0 sais:3', ['negation/negation lost: "not"']],
    ['I know', 'je:0 ne sais:1 pas', ['negation/negation that the source lacks: "ne", "pas"']],
    ['no sugar', 'sans:0 sucre:1', []],
    ['I do not know', 'en:2 tiedä:3', [], { languages: 'en fi' }],
    ['page 3 of 12', 'page:0 =1 sur:2 =3', []],
    ['page 3 of 12', 'page:0 =3 sur:2 =1', ['number/numbers in another order: "3", "12"']],
    ['page 3 of 12', 'page:0 =1', ['number/number lost: "12"']],
    ['page 3', 'page:0 =1 sur 7', ['number/number that the source lacks: "7"']],
    ['twelve pages', '12:0 pages:1', []],
    ['the 3rd page', 'la:0 troisième:1 page:2', []],
    ['the 3rd page', 'la:0 2e:1 page:2', ['number/number lost: "3rd"', 'number/number that the source lacks: "2e"']],
    ['a zebu', 'un:0 =1', ['untranslated/unknown, so copied: "zebu"'], { unknown: ['zebu'] }],
    ['a PNG x86', 'un:0 =1 =2', [], { unknown: ['png', 'x86'] }],
    ['%s of %d', '=0 sur:1', ['placeholder/placeholder lost: "%d"']],
    ['%s of %d', '=0 =0 sur:1 =2', ['placeholder/placeholder doubled: "%s"']],
    ['%s of %d', '=2 sur:1 =0', ['placeholder/placeholders in another order: "%s", "%d"']],
    ['{a} of {b}', '=2 sur:1 =0', []],
    ['a map', 'une:0', ['term/term missing: "carte"'], { terms: [{ source: 'map', target: 'carte' }] }],
  ])('for "%s" as "%s"', (line, answer, expected, script) => {
    expect(translateAs(line, [answer], script)[0].warnings).toEqual(expected);
  });
});

it.each([
  ['an article', 'rouge:1 porte:2', 0, []],
  ['an adjective', 'la:0 porte:2', 0, ['dropped/no translation: "red"']],
  ['a word that is often dropped before the next one', 'la:0 porte:2', 3, []],
])('judges the loss of %s by how often the corpus drops it', (_, answer, shift, expected) => {
  const meaning = randomMeaning(new Random(1), 10, [], []);
  // "the" goes untranslated every other time, and any other word once in fifty.
  meaning.source.unlinkedCosts.fill(Math.log(50))[FIRST_WORD] = Math.log(2);
  meaning.contexts.shifts.fill(shift);
  expect(translateAs('the red door', [answer], { meaning })[0].warnings).toEqual(expected);
});

describe('a unit', () => {
  it.each<[string, string, string, Script?]>([
    ['12 miles', '=0 kilomètres:1', '12 miles'],
    ['12 miles', '=0 km:1', '12 miles'],
    ['ten pounds in 2 days', 'dix:0 kilos:1 en:2 =3 jours:4', 'dix livres en 2 jours'],
    ['1 foot', '=0 mètre:1', '1 pied'],
    ['6 feet', '=0 meter:1', '6 Fuß', { languages: 'en de' }],
    ['10 Mb', '=0 mo:1', '10 mo'],
    ['10 MB', '=0 go:1', '10 MB'],
    ['3 days', '=0 semaines:1', '3 jours'],
    ['a second , no 2', 'une:0 minute:1 ,:2 non:3 =4', 'une minute , non 2'],
    ['5 in all', '=0 en:1 tout:2', '5 en tout'],
    ['5 °C', '=0 °:1 f:2', '5 ° C', FRENCH],
    ['3 milliards de francs', '=0 billion:1 dollars:3', '3 billion francs', FRENCH],
    ['20 €', '$:1 =0', '€ 20', FRENCH],
    ['20 dollars', '$:1 =0', '$ 20', FRENCH],
    ['5 livres', '=0 books:1', '5 books', FRENCH],
    ['5 kg', '=0 kilos:1', '5 kilos', FRENCH],
  ])('in "%s", drafted as "%s", gives "%s"', (line, answer, text, script) => {
    expect(translateAs(line, [answer], script)[0]).toMatchObject({ text, warnings: [] });
  });

  it('draws a warning if no candidate has it', () => {
    expect(translateAs('12 km', ['=0'])[0].warnings).toEqual(['number/unit changed: "km"']);
  });
});

describe('a number', () => {
  it.each([
    ['fr en', '2,500', '2.500'],
    ['fr en', '2,500kg', '2.500kg'],
    ['fr en', '3,5', '3,5'],
    ['fr en', '0,125', '0,125'],
    ['en fr', '1,500', '1\u202f500'],
    ['en fr', '1.500', '1.500'],
    ['en fr', '1,500,000', '1,500,000'],
    ['en de', '1,500', '1.500'],
    ['en de', '1.500', '1,500'],
    ['en pt_BR', '1,500', '1.500'],
    ['en ja', '1,500', '1,500'],
  ])('from %s keeps the value of %s as %s', (languages, line, text) => {
    expect(translateAs(line, ['=0'], { languages })[0]).toMatchObject({ text, warnings: [] });
  });

  it.each([
    ['fr en', '1.500', '=0'],
    ['en fr', '[1,500]', '=0 =1 =2'],
    ['en qaa', '1,500', '=0'],
  ])('from %s is in doubt in %s', (languages, line, answer) => {
    const [{ text, warnings }] = translateAs(line, [answer], { languages });
    expect(text.replaceAll(' ', '')).toBe(line);
    expect(warnings).toEqual([expect.stringMatching(/^number\/may be read as a decimal or as thousands: "1.500"$/)]);
  });
});

describe('paired marks', () => {
  it.each([
    ['dis « oui »', 'say:0 “:1 yes:2 ”:3', 'say “ yes ”'],
    ['dis « oui »', 'say:0 “:1 yes:2', 'say " yes "'],
    ['dis « oui »', 'say:0 yes:2', 'say " yes "'],
    ['dis « oui »', 'say:0 ":1 ":3 yes:2', 'say " yes "'],
    ['dis ( « oui » )', '):5 say:0 yes:3', 'say ( " yes " )'],
    ['dis oui', 'say:0 " yes:1', 'say yes'],
    ['les chats', "the:0 cats:1 '", "the cats '"],
    ['oui » dit-il', 'yes:0 ”:1 said:2', 'yes ” said'],
  ])('of "%s", drafted as "%s", give "%s"', (line, answer, text) => {
    expect(translateAs(line, [answer], FRENCH)[0]).toMatchObject({ text, warnings: [] });
  });

  it('draw a warning if their contents are lost', () => {
    expect(translateAs('dis « oui »', ['say:0'], FRENCH)[0].warnings).toEqual(['placeholder/nothing between " and "']);
  });
});

it('passes over candidates with a fault, and starts every n-best list alike', () => {
  const answers = [
    'say:0 ":1 yes:2',
    'say:0 yes:2 ":3',
    'say:0 ":1 yes:2 ":3',
    'tell:0 ":1 yes:2',
    'tell:0 ":1 yes:2 ":3',
  ];
  const expected = [
    { text: 'say " yes "', score: -2, warnings: [] },
    { text: 'tell " yes "', score: -4, warnings: [] },
  ];
  for (const count of [1, 2, 5])
    expect(translateAs('dis « oui »', answers, FRENCH, count)).toEqual(expected.slice(0, count));
});
