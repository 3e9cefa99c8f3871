import { expect, it } from 'vitest';
import { ExampleDecoder } from '../../../src/engines/example/decoder.js';
import { indexExamples } from '../../../src/engines/example/index.js';
import { countNeighbours } from '../../../src/engines/example/label-training.js';
import { estimateLexicon } from '../../../src/engines/example/lexicon.js';
import { estimateSimilarity } from '../../../src/engines/example/similarity.js';
import { Vocabulary } from '../../../src/platform/collections/vocabulary.js';
import { estimateKneserNey } from '../../../src/statistical/language-model/kneser-ney.js';
import { LanguageModel } from '../../../src/statistical/language-model/language-model.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { tokenKind, tokenKinds } from '../../../src/text/token-kinds.js';

/** Each target word is followed by the position of its source word. */
function translatorOf(pairs: [string, string][], table: Record<string, string> = {}) {
  const [from, to] = [new Vocabulary(), new Vocabulary()];
  const linked = pairs.map(([, text]) => text.split(' ').map((token) => token.split('/')));
  const source = packSentences(pairs.map(([text]) => text.split(' ').map((word) => from.add(word))));
  const target = packSentences(linked.map((tokens) => tokens.map(([word]) => to.add(word))));
  const origins = Int32Array.from(linked.flat(), ([, origin]) => Number(origin));
  const examples = { source, target, origins, linked: origins.map(() => 1) };
  const sourceKinds = tokenKinds(from);
  const tables = {
    examples,
    sourceKinds,
    targetKinds: tokenKinds(to),
    copies: sourceKinds.map((_, id) => to.id(from.word(id))),
    translations: sourceKinds.map((_, id) => to.id(table[from.word(id)] ?? '')),
    similarity: estimateSimilarity(countNeighbours(source, from.size), from.size),
    lexicon: estimateLexicon(examples, sourceKinds),
    postings: indexExamples(source, sourceKinds),
    languageModel: LanguageModel.fromTable(estimateKneserNey(target, to.size, 3), to.size).index,
  };
  const decoder = new ExampleDecoder(tables, 10);
  return (line: string, threshold = 0.5, count = 1) => {
    const tokens = line.split(' ');
    const input = {
      words: tokens.map((word) => from.id(word)),
      copies: tokens.map((word) => to.id(word)),
      kinds: tokens.map(tokenKind),
    };
    return decoder
      .translate(input, count, threshold, -1)
      .map(({ words, copiedFrom }) => words.map((word, at) => tokens[copiedFrom[at]] ?? to.word(word)).join(' '))
      .join(' | ');
  };
}

const translate = translatorOf([
  ['demain je vois le chat noir', 'i/1 see/2 the/3 black/5 cat/4 tomorrow/0'],
  ['chien', 'dog/0'],
  ['aussi', 'also/0'],
  ['%s doit donc 5 euros à %d', '%d/6 is/1 owed/1 5/3 euros/4 by/5 %s/0'],
  ['donc', 'so/0'],
  ['se', 'himself/0'],
]);

it('puts a new word where the old one had its translation', () => {
  expect(translate('demain je vois le chien noir')).toBe('i see the black dog tomorrow');
  expect(translate('demain je vois le zorg noir')).toBe('i see the black zorg tomorrow');
});

it('deletes the translation of a deleted word', () => {
  expect(translate('demain je vois le chat')).toBe('i see the cat tomorrow');
});

it('inserts after the translation of the word before', () => {
  expect(translate('demain je vois aussi le chat noir')).toBe('i see also the black cat tomorrow');
});

it('goes word for word past the threshold', () => {
  expect(translate('demain je vois le chien', 0.1)).toBe('tomorrow i see the dog');
});

it("copies the input's numbers, and keeps its placeholders in order", () => {
  expect(translate('{a} doit donc 12 euros à {b}')).toBe('{a} is owed 12 euros by {b}');
});

it("drops the example's name or number even where it was linked to the wrong word", () => {
  const misled = translatorOf(
    [
      ['je vais à londres', 'i/0 go/1 to/2 london/2'],
      ['il attend le bus 7', 'he/0 awaits/1 the/2 bus/3 7/3'],
      ['à', 'to/0'],
      ['bus', 'bus/0'],
    ],
    { londres: 'london' },
  );
  expect(misled('je vais à nantes')).toBe('i go to nantes');
  expect(misled('il attend le bus 9')).toBe('he awaits the bus 9');
});

it("drops the example's name even where it is also a kept word's best translation", () => {
  const misled = translatorOf([['il appelle vite allan', 'he/0 calls/1 allan/2 quickly/3']], { vite: 'allan' });
  expect(misled('il appelle vite zorg')).not.toContain('allan');
});

it('translates once what two words share', () => {
  const shared = translatorOf([
    ...Array(500).fill(['ne pas', 'not/0']),
    ...Array(500).fill(['ne pas', 'not/1']),
    ...Array(1000).fill(['non non', 'not/0 not/1']),
  ]);
  expect(shared('ne pas', -1)).toBe('not');
});

it("keeps a near example's own choice of words against the lexicon's", () => {
  const usual: [string, string] = ['le dossier est', 'the/0 folder/1 is/2'];
  const legal = translatorOf([
    ['le dossier est clos depuis 3 jours', 'the/0 case/1 is/2 closed/3 for/4 3/5 days/6'],
    ...Array(30).fill(usual),
  ]);
  expect(legal('le dossier est clos depuis 8 jours')).toBe('the case is closed for 8 days');
});

it('lists the repairs of the next nearest examples', () => {
  const two = translatorOf([
    ['ouvre la porte 1 vite', 'open/0 the/1 door/2 3/3 quickly/4'],
    ['ouvre la porte 1 vite !', 'quickly/4 open/0 the/1 door/2 1/3 !/5'],
  ]);
  expect(two('ouvre la porte 2 vite', 0.5, 2)).toBe('open the door 2 quickly | quickly open the door 2');
});
