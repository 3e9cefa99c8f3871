import { beforeAll, expect, it } from 'vitest';
import { fingerprint } from '../../cli/models.js';
import { library, listener, modelCopies, open, TRAINING } from './models.js';

const { copy, path, write } = modelCopies();
const trained = path('phrase');
beforeAll(() => library.train({ ...TRAINING, model: trained, engine: 'phrase' }));

it.each([
  [
    'a known word',
    'Le chien dort dans la cuisine.',
    'The hound sleeps in the kitchen.',
    'Mon frère a un chien.',
    'hound',
  ],
  [
    'a new word',
    'Le blaireau est sous la table.',
    'The badger is under the table.',
    'Mon frère a un blaireau.',
    'badger',
  ],
])('uses the correction of %s in another sentence', async (_, source, target, other, term) => {
  const translator = await open(copy(trained));
  expect(translator.translate(other).text).not.toContain(term);
  translator.learn(source, target);
  expect(translator.translate(other).text).toBe(`My brother has a ${term}.`);
});

it('learns contexts, plurals and access keys from a catalog, but no fuzzy entry', async () => {
  const model = copy(trained);
  const catalog = String.raw`msgid ""
msgstr "Language: en\nX-Source-Language: fr\nPlural-Forms: nplurals=2; plural=n != 1;\n"

msgctxt "door"
msgid "Ouvert"
msgstr "Ajar"

msgctxt "shop"
msgid "Ouvert"
msgstr "Trading"

msgid "_Fermer"
msgstr "Sh_ut"

msgid "%d souris"
msgid_plural "%d souris grises"
msgstr[0] "%d mouse"
msgstr[1] "%d mice"

#, fuzzy
msgid "Brouillon"
msgstr "Draft"
`;
  await library.learn({ model, files: [write('app.po', catalog)] });
  const translator = await open(model);
  const plural = { singular: '%d souris', plural: '%d souris grises', forms: 2 };
  const messages = [
    { text: 'Ouvert', context: 'door' },
    { text: 'Ouvert', context: 'shop' },
    { text: '_Fermer' },
    { text: plural.singular, plural: { ...plural, form: 0 } },
    { text: plural.plural, plural: { ...plural, form: 1 } },
  ];
  const texts = messages.map((message) => translator.translate(message).text);
  expect(texts).toEqual(['Ajar', 'Trading', 'Sh_ut', '%d mouse', '%d mice']);
});

it('keeps learned pairs through training, and refuses a model that could not use them', async () => {
  const model = copy();
  (await open(model)).learn('Le blaireau dort.', 'The badger sleeps.');
  const before = fingerprint(model);
  for (const replace of [
    () => library.train({ ...TRAINING, model, engine: 'word' }),
    () => library.train({ ...TRAINING, model, to: 'de' }),
    () => library.trainLanguageModel({ files: [TRAINING.target], model }),
    () => library.trainPredictor({ ...TRAINING, model }),
    () => library.align({ ...TRAINING, save: model }).next(),
  ])
    await expect(replace()).rejects.toThrow(/has 1 learned pair.*--list.*--forget-all/);
  expect(fingerprint(model)).toEqual(before);

  const { heard, reporter } = listener();
  await library.train({ ...TRAINING, model, engine: 'phrase', reporter });
  expect(heard).toContain("Kept the folder's 1 learned pair");
  expect(fingerprint(model)['learned.json-seq']).not.toBe(before['learned.json-seq']);
  expect((await open(model)).translate('Le blaireau dort.').text).toBe('The badger sleeps.');
});
