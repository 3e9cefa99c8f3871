import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { readLabels } from '../../../src/formats/table/labels.js';
import {
  inspectWord,
  loadTranslator,
  pretranslate,
  type TrainOptions,
  type Translator,
  train,
  tune,
} from '../../../src/index.js';
import { fixtureLines } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';

const { path, write } = scratchFolder();
const corpus = { source: fixture('train.fr'), target: fixture('train.en'), threads: 1 };
const dev = { source: fixture('test.fr'), target: fixture('test.en') };
const csv = (rows: string[][]) => rows.map((row) => row.map((cell) => `"${cell}"`).join(',')).join('\n');

describe('the example engine as a translation memory', () => {
  const model = path('memory');
  const long = 'très '.repeat(120).trim();
  const stored = [
    ['Fermer  la fenêtre', 'CLOSE  window (x)'],
    ['Cliquez <b>ici</b>. Merci !', 'Thanks!Click <b>here</b>.'],
    ['Annuler', 'Undo'],
    ['Annuler', 'Cancel'],
    ['Annuler', 'Cancel'],
    ['annuler', 'abort'],
    ['Deux lignes', 'Two\nlines'],
    ['Bonjour {Nom}', 'Hello {Nom}'],
    ['Le chien mange 3 pommes dans le jardin.', 'The dog eats 3 apples in the garden.'],
    ['Le chat dort bien. Le chien mange bien.', 'The CAT sleeps well. The DOG eats well.'],
    [long, 'Very much indeed'],
    ['Il y a 5 mW.', 'There is 5 mW.'],
    ['%1$s a invité %2$s.', '%2$s was invited by %1$s.'],
    ['Il reste {count} fichiers dans {dir}.', '{dir} has {count} files left.'],
    ['Page 3 sur 10', 'Page 3 of 10'],
    ['OUVRIR LA PORTE', 'OPEN THE DOOR'],
  ];
  let translator: Translator;
  const text = (line: string) => translator.translate(line).text;

  beforeAll(async () => {
    await train({
      ...corpus,
      files: [write('memory.csv', csv([['fr', 'en'], ...stored]))],
      model,
      engine: 'example',
      tune: false,
    });
    translator = await loadTranslator(model, { threads: 1 });
  });

  it('gives a stored line its translation as stored', () => {
    for (const at of [0, 1, 10]) expect(text(stored[at][0])).toBe(stored[at][1]);
    expect(translator.translate('Fermer la fenêtre')).toMatchObject({
      text: 'CLOSE  window (x)',
      confidence: 1,
      examples: [{ source: 'Fermer  la fenêtre', distance: 0, edits: [], used: true, span: [0, 3] }],
    });
  });

  it('prefers the same case, and then the commonest translation', () => {
    expect(['Annuler', 'annuler', 'ANNULER'].map(text)).toEqual(['Cancel', 'abort', 'Cancel']);
    expect(translator.nBest('Annuler', 3).map((each) => each.text)).toEqual(['Cancel', 'Undo', 'abort']);
  });

  it('takes a placeholder in another case for another placeholder', () => {
    expect(text('Bonjour {nom}')).toBe('Hello {nom}');
  });

  it('does not ignore case where the stored translation depends on it', () => {
    expect(text('Il y a 5 MW.')).toContain('5 MW');
    expect(text('ouvrir la porte')).not.toContain('DOOR');
  });

  it('puts numbers and named placeholders where the example has its own', () => {
    expect(text('Page 4 sur 12')).toBe('Page 4 of 12');
    expect(text('%2$s a invité %1$s !')).toBe('%1$s was invited by %2$s!');
    expect(text('Il reste {n} fichiers dans {folder}.')).toBe('{folder} has {n} files left.');
    expect(text('%s a invité %d.').match(/%./g)).toEqual(['%s', '%d']);
  });

  it('fills a PO entry whose stored translation reorders its named codes', async () => {
    const po = write('invite.po', '#, c-format\nmsgid "%1$s a invité %2$s."\nmsgstr ""\n');
    expect(Buffer.from(await pretranslate(po, translator)).toString()).toContain('msgstr "%2$s was invited by %1$s."');
  });

  it('writes one line for one line', () => {
    expect(text('Deux lignes')).toBe('Two lines');
  });

  it('shows the example and the edits of each sentence', () => {
    const { text, examples } = translator.translate('Le chien mange bien. Le chien mange 12 pommes dans le jardin.');
    expect(text).toBe('The DOG eats well. The dog eats 12 apples in the garden.');
    expect(examples).toEqual([
      {
        source: 'Le chien mange bien.',
        target: 'The DOG eats well.',
        distance: 0,
        edits: [],
        used: true,
        span: [0, 5],
      },
      {
        source: stored[8][0],
        target: stored[8][1],
        distance: expect.closeTo(0.1 / 9, 6),
        edits: [{ operation: 'substitute', from: '3', to: '12', position: 8, cost: 0.1 }],
        used: true,
        span: [5, 14],
      },
    ]);
    expect(translator.translate('Zorg blip quux').examples).toEqual([]);
  });

  it("keeps the example's capitals in a repair", () => {
    expect(text('Le chat dort bien !')).toMatch(/^The CAT sleeps well/);
  });

  it('passes over a stored translation that lacks a term', async () => {
    const terms = write('terms.csv', 'fr,en\nannuler,undo\npommes,pippins\n');
    const bound = await loadTranslator(model, { terms, threads: 1 });
    expect(bound.translate('Annuler').text).toBe('Undo');
    expect(bound.translate(stored[8][0]).text).toBe('The dog eats 3 pippins in the garden.');
  });

  it("shows a word's translations", () => {
    expect(inspectWord(model, 'chien')[0].translations[0].word).toBe('dog');
  });
});

it('tunes the threshold, and remembers the pairs that it held out for that', async () => {
  const model = path('tuned');
  const pairs = Array.from({ length: 600 }, (_, n) => [`salle ${n}`, `ROOM #${n}`]);
  const files = [write('rooms.csv', csv([['fr', 'en'], ...pairs]))];
  const { statistics } = await train({ files, model, engine: 'example', threads: 1 });
  expect(statistics).toMatchObject({ pairs: 600, tuningPairs: 60 });
  const translator = await loadTranslator(model, { threads: 1 });
  expect(pairs.map(([source]) => translator.translate(source).text)).toEqual(pairs.map(([, target]) => target));
  const retuned = await tune({ ...dev, model, threads: 1 });
  expect(retuned.statistics.tuningPairs).toBe(fixtureLines('test.fr').length);
  expect(retuned.settings.threshold).toBeTypeOf('number');
  await expect(tune({ ...dev, model, without: ['distance'] })).rejects.toThrow(/drop --without/);
});

describe('the label column', () => {
  const table = write('labels.tsv', 'topic\tfr\ten\npets; Food\tchat\tcat\n\tpain\tbread\nfood\tchat gris\tgrey cat\n');
  const trainOn = (options: Partial<TrainOptions>) =>
    train({ files: [table], model: path('labels'), engine: 'example', threads: 1, ...options });

  it('may hold several labels in a cell, or none', () => {
    expect(readLabels(' Collect  call;billing | BILLING,')).toEqual(['collect call', 'billing']);
    expect(readLabels(' ')).toEqual([]);
  });

  it.each(['Topic', 1])('is found as %s', async (labelColumn) => {
    expect((await trainOn({ labelColumn })).settings.similarity).toBe('labels');
    const { rows } = JSON.parse(readFileSync(path('labels/word-labels.json'), 'utf8'));
    expect(rows).toEqual([
      ['chat', 1, 1],
      ['chat', 0, 2],
      ['gris', 0, 1],
    ]);
  });

  it('is not read unless asked for', async () => {
    expect((await trainOn({})).settings.similarity).toBe('neighbours');
  });

  it.each<[Partial<TrainOptions>, RegExp]>([
    [{ labelColumn: 'class' }, /--label-column class is none of its 3 columns; line 1 has "topic", "fr", "en"/],
    [{ labelColumn: 4 }, /is none of its 3 columns/],
    [{ labelColumn: 0 }, /its number from 1/],
    [{ labelColumn: 'fr' }, /is the column of the source text/],
    [{ labelColumn: 'topic', files: [write('bare.tsv', 'chat\tcat\tpets\n')] }, /no header was recognized/],
    [{ labelColumn: 3, files: [write('pairs.txt', 'chat ||| cat\n')] }, /pairs.txt: has no columns/],
    [{ labelColumn: 3, ...corpus }, /not to --source and --target/],
    [{ labelColumn: 1, engine: 'ibm' }, /--label-column is for the example engine; the ibm engine/],
  ])('is refused with a reason: %#', async (options, message) => {
    await expect(trainOn(options)).rejects.toThrow(message);
  });
});

describe('the word engine', () => {
  const model = path('word');

  it('replaces each word, in order, and copies the rest', async () => {
    const { statistics } = await train({ ...corpus, model, engine: 'word' });
    expect(statistics.tuningPairs).toBe(0);
    const translator = await loadTranslator(model, { threads: 1 });
    expect(translator.translate('Le chien noir, Zorg et 42 %s.').text).toBe('The dog black, Zorg and 42 %s.');
    expect(inspectWord(model, 'chien')[0].translations).toEqual([{ word: 'dog', probability: 1 }]);
    await expect(tune({ ...dev, model })).rejects.toThrow(/the word engine has nothing to tune/);
  });

  it.each<[Partial<TrainOptions>, RegExp]>([
    [{ devSource: dev.source, devTarget: dev.target }, /nothing to tune; drop the dev set/],
    [{ order: 3 }, /--order is for the .* engines; the word engine has no language model/],
    [{ distortion: 'absolute' }, /--distortion is for the ibm engine; the word engine/],
  ])('refuses options that it has no use for: %#', async (options, message) => {
    await expect(train({ ...corpus, model, engine: 'word', ...options })).rejects.toThrow(message);
  });
});
